export interface Lines {
  /** With `\n` line ends. */
  readonly text: string;
  /** Gives a later version of the text the line ends of this one. */
  readonly restore: (text: string) => string;
}

const LINE_END = /\r\n|\r|\n/g;

export function normaliseLineEnds(raw: string): Lines {
  if (!raw.includes("\r")) return { text: raw, restore: (text) => text };
  return { text: raw.replace(/\r\n?/g, "\n"), restore: (text) => withLineEndsOf(raw, text) };
}

/** The line, counted from 1, that holds the character at `index`. */
export function lineAt(text: string, index: number): number {
  return (text.slice(0, index).match(LINE_END)?.length ?? 0) + 1;
}

function withLineEndsOf(raw: string, text: string): string {
  const ends = raw.match(LINE_END) ?? [];
  const usual = commonest(ends);
  const lines = text.split(LINE_END);
  if (ends.every((end) => end === usual)) return lines.join(usual);

  const old = raw.split(LINE_END);
  const kept = new Map<number, string | undefined>();
  let head = 0;
  for (; head < old.length && old[head] === lines[head]; head++) kept.set(head, ends[head]);
  for (let a = old.length - 1, b = lines.length - 1; a >= head && b >= head && old[a] === lines[b]; a--, b--)
    kept.set(b, ends[a]);
  return lines.map((line, index) => (index === lines.length - 1 ? line : line + (kept.get(index) ?? usual))).join("");
}

function commonest(ends: readonly string[]): string {
  const count = (wanted: string): number => ends.reduce((sum, end) => sum + Number(end === wanted), 0);
  return ["\n", "\r\n", "\r"].reduce((best, end) => (count(end) > count(best) ? end : best));
}
