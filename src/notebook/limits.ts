// Far above real use, and low enough that a file beyond them is refused before it fills the memory.
import { Problem } from "./problem.ts";

export const LIMITS = {
  cells: 200_000,
  lines: 5_000_000,
  "values outside its outputs": 5_000_000,
  "values in one cell's outputs": 20_000_000,
} as const;

export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw new Problem(`holds more than ${LIMITS[what].toLocaleString("en")} ${what}, the most that nbpair reads`, {
    advice: "Split it or move its data to a file of its own, or exclude it in nbpair.toml.",
  });
}

/** Each of `\n`, `\r\n` and `\r` ends a line. A text too short to break the limit is not searched. */
export function checkLines(texts: readonly string[]): void {
  if (texts.reduce((sum, { length }) => sum + length, 0) <= LIMITS.lines) return;
  let count = 0;
  for (const text of texts) {
    for (const end = /\r\n?|\n/g; count <= LIMITS.lines && end.test(text);) count++;
  }
  checkLimit("lines", count);
}
