import { commonPairs } from "../merge/sequence-diff.ts";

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
  const before = text.slice(0, index);
  let line = 1;
  for (const end = new RegExp(LINE_END); end.test(before);) line++;
  return line;
}

function withLineEndsOf(raw: string, text: string): string {
  const ends = raw.match(LINE_END) ?? [];
  const usual = commonest(ends);
  const lines = text.split(LINE_END);
  if (ends.every((end) => end === usual)) return lines.join(usual);

  const old = raw.split(LINE_END);
  const chosen = lines.map(() => usual);
  let [before, now] = [0, 0];
  for (const [nextBefore, nextNow] of [...commonPairs(old, lines), [old.length, lines.length] as const]) {
    // An edited line takes the end of the line in whose place it stands.
    while (before < nextBefore && now < nextNow) chosen[now++] = ends[before++] ?? usual;
    chosen[nextNow] = ends[nextBefore] ?? usual;
    [before, now] = [nextBefore + 1, nextNow + 1];
  }
  chosen[lines.length - 1] = "";
  // A carriage return and then an empty line's line feed would read as one line end.
  for (let index = lines.length - 2; index >= 0; index--) {
    if (chosen[index] === "\r" && lines[index + 1] === "" && chosen[index + 1] === "\n") chosen[index] = "\r\n";
  }
  return lines.map((line, index) => line + (chosen[index] ?? "")).join("");
}

function commonest(ends: readonly string[]): string {
  const count = (wanted: string): number => ends.reduce((sum, end) => sum + Number(end === wanted), 0);
  return ["\n", "\r\n", "\r"].reduce((best, end) => (count(end) > count(best) ? end : best));
}
