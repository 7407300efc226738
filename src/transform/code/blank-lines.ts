/** A text cut into the blank lines that open it, what they hold, and the blank lines that close it. */
export function betweenBlankLines(text: string): [before: string, body: string, after: string] {
  const first = text.length - text.trimStart().length;
  if (first === text.length) return [text, "", ""];
  const start = text.lastIndexOf("\n", first) + 1;
  const next = text.indexOf("\n", text.trimEnd().length);
  const end = next < 0 ? text.length : next;
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}

export const trimBlankLines = (text: string): string => betweenBlankLines(text)[1];
