import { lineEdits, shifted } from "../merge/line-edits.ts";
import {
  ascending,
  between,
  commonPairs,
  type Hunk,
  type Pair,
  placesOf,
  uniquePairs,
} from "../merge/sequence-diff.ts";
import { commonEnds } from "../merge/similarity.ts";

export interface EditedLine {
  readonly text: string;
  /** The line of `onto` that it is, or that it replaces. */
  readonly kept?: number | undefined;
  /** The line of `to` that it was taken from. */
  readonly taken?: number | undefined;
}

/** What `onto` has in the place of one line of `from`, and the lines of its own just above. */
interface Slot {
  readonly above: EditedLine[];
  line: EditedLine | undefined;
}

/**
 * Makes the edits that lead from `from` to `to` in `onto`, which says what `from` says but spells it another way.
 * Unlike a merge it has no conflicts: where the spellings differ too much, the edit wins.
 */
export function transferEdits(from: readonly string[], to: readonly string[], onto: readonly string[]): EditedLine[] {
  const edits = lineEdits(from, to);
  const slots = slotsOf(from, onto, edits);
  const lines: EditedLine[] = [];
  const flushAbove = (i: number): void => {
    for (const line of slots[i]?.above.splice(0) ?? []) lines.push(line);
  };
  let at = 0;
  const keepUpTo = (end: number): void => {
    for (; at < end; at++) {
      flushAbove(at);
      const line = slots[at]?.line;
      if (line) lines.push(line);
    }
  };
  for (const { aStart, aEnd, bStart, bEnd } of edits) {
    keepUpTo(aStart);
    // New lines join the line above them, so that outer blank lines stay outermost.
    if (aStart < aEnd || aStart === 0) flushAbove(aStart);
    const old = aEnd - aStart === 1 && bEnd - bStart === 1 ? slots[aStart]?.line : undefined;
    to.slice(bStart, bEnd).forEach((text, k) => {
      lines.push({
        text: old ? respelled(from[aStart] ?? "", text, old.text) : text,
        kept: old?.kept,
        taken: bStart + k,
      });
    });
    for (; at < aEnd; at++) flushAbove(at);
  }
  keepUpTo(slots.length);
  return lines;
}

export function transferLines(
  from: readonly string[],
  to: readonly string[],
  onto: readonly string[],
): readonly string[] {
  const same = (a: readonly string[]): boolean => a.length === from.length && a.every((line, i) => line === from[i]);
  if (same(to)) return onto;
  return same(onto) ? to : transferEdits(from, to, onto).map(({ text }) => text);
}

function slotsOf(from: readonly string[], onto: readonly string[], edits: readonly Hunk[]): Slot[] {
  const isEdited = new Uint8Array(from.length);
  for (const { aStart, aEnd } of edits) isEdited.fill(1, aStart, aEnd);
  const slots = Array.from({ length: from.length + 1 }, (): Slot => ({ above: [], line: undefined }));
  const put = (i: number, line: EditedLine): void => {
    if (slots[i]) slots[i].line = line;
  };
  const ownLine = (kept: number): EditedLine => ({ text: onto[kept] ?? "", kept });
  let i = 0;
  let k = 0;
  const end = { aStart: from.length, aEnd: from.length, bStart: onto.length, bEnd: onto.length };
  for (const { aStart, aEnd, bStart, bEnd } of [...spellingDifferences(from, onto, isEdited), end]) {
    while (i < aStart) put(i++, ownLine(k++));
    if (aEnd - aStart === 1 && bEnd - bStart === 1) put(i, ownLine(k));
    else if (bStart < bEnd && isEdited.subarray(aStart, aEnd).includes(1)) {
      for (; i < aEnd; i++) put(i, { text: from[i] ?? "" });
    } else for (; k < bEnd; k++) slots[aStart]?.above.push(ownLine(k));
    i = aEnd;
    k = bEnd;
  }
  return slots;
}

/** Lines are paired by their words first, so that neither a comment sign nor a blank line can lead astray. */
function spellingDifferences(from: readonly string[], onto: readonly string[], isEdited: Uint8Array): Hunk[] {
  const words = (lines: readonly string[], side: string): string[] =>
    lines.map((line, i) => (line.startsWith("\n") ? "" : line.replace(/^\W+| \*\)$/g, "")) || `\n${side}${i}`);
  const a = words(from, "from");
  const b = words(onto, "onto");
  // Where two pairings cross, the one that places an edit matters most.
  const pinned = ascending(uniquePairs(placesOf(a), placesOf(b)).filter(([i]) => isEdited[i]));
  const others = between(pinned, a.length, b.length).flatMap(({ aStart, aEnd, bStart, bEnd }) =>
    commonPairs(a.slice(aStart, aEnd), b.slice(bStart, bEnd)).map(([i, k]): Pair => [aStart + i, bStart + k]),
  );
  const pairs = [...pinned, ...others].sort((x, y) => x[0] - y[0]);
  return between(pairs, from.length, onto.length).flatMap((gap) =>
    lineEdits(from.slice(gap.aStart, gap.aEnd), onto.slice(gap.bStart, gap.bEnd)).map((hunk) => shifted(hunk, gap)),
  );
}

/** The edit of one line, made in another spelling of it if the edit falls in a part that the two have in common. */
function respelled(from: string, to: string, onto: string): string {
  if (from === onto) return to;
  const edit = commonEnds(from, to);
  const shared = commonEnds(from, onto);
  const start = edit.head;
  const end = from.length - edit.tail;
  const fresh = to.slice(edit.head, to.length - edit.tail);
  const shiftedBy = (shift: number): string => onto.slice(0, start + shift) + fresh + onto.slice(end + shift);
  if (shared.tail > 0 && start >= from.length - shared.tail) return shiftedBy(onto.length - from.length);
  if (shared.head > 0 && end <= shared.head) return shiftedBy(0);
  // Some comments have a sign at each end.
  const inOnto = from === "" ? -1 : onto.indexOf(from);
  const inFrom = onto === "" ? -1 : from.indexOf(onto);
  if (inOnto >= 0) return shiftedBy(inOnto);
  return inFrom >= 0 && start >= inFrom && end <= inFrom + onto.length ? shiftedBy(-inFrom) : to;
}
