// Where a cell ends in the scripts whose cells need no marker.
import { findLine, isBlank, pastGap } from "../lines.ts";
import { StringTracker } from "./strings.ts";

export interface Extent {
  /** The line after the source. */
  readonly end: number;
  readonly next: number;
  readonly endedBy: "closing" | "opening" | "space";
}

export interface Limits {
  readonly language: string | undefined;
  readonly opens: (line: string) => boolean;
  /** Without it, a blank line ends the code unless what follows is indented. */
  readonly closes?: ((line: string) => boolean) | undefined;
}

/** `start` is the cell's first line, and `from` the first that is not its marker. */
export function codeExtent(lines: readonly string[], start: number, from: number, limits: Limits): Extent {
  const strings = new StringTracker(limits.language);
  let indentedAt = -1;
  for (let at = from; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const skipped = strings.inString;
    strings.read(line);
    if (skipped) continue;
    if (at > start && limits.opens(line)) {
      const gap = at > start + 1 && isBlank(lines[at - 2]) ? 2 : 1;
      return { end: isBlank(lines[at - 1]) ? at - gap : at, next: at, endedBy: "opening" };
    }
    if (limits.closes?.(line)) return { end: at, next: pastGap(lines, at + 1, 2), endedBy: "closing" };
    if (limits.closes || !isBlank(line) || at < indentedAt) continue;
    indentedAt = pastBlanks(lines, at);
    if (/^\s/.test(lines[indentedAt] ?? "")) continue;
    if (at > start) return { end: at, next: pastGap(lines, at + 1, 1), endedBy: "space" };
    // A blank line where a cell should start is an empty cell.
    const next = indentedAt === at + 1 && indentedAt < lines.length ? at + 1 : pastGap(lines, at + 2, 1);
    return { end: at + 1, next, endedBy: "space" };
  }
  return { end: lines.length, next: lines.length, endedBy: "space" };
}

// A long run of blank lines is many empty cells, and each asks where the run ends.
const lastRun = new WeakMap<readonly string[], { readonly start: number; readonly end: number }>();

function pastBlanks(lines: readonly string[], start: number): number {
  const run = lastRun.get(lines);
  if (run && run.start <= start && start < run.end) return run.end;
  const end = findLine(lines, start, (line) => !isBlank(line));
  lastRun.set(lines, { start, end });
  return end;
}

/** The lines from `start` on that `belongs` accepts. */
export function proseExtent(lines: readonly string[], start: number, belongs: (line: string) => boolean): Extent {
  const end = findLine(lines, start, (line) => !belongs(line));
  return { end, next: isBlank(lines[end]) ? pastGap(lines, end + 1, 1) : end, endedBy: "space" };
}
