// A write can be taken back behind nbpair's back: by pre-commit, by `git restore`, by Jupyter saving a stale tab.
// The file then looks as if its user had removed the edit that was carried to it.
import type { Notebook } from "../notebook/model.ts";
import { cellChanges } from "../merge/changes.ts";
import { hunks } from "../merge/sequence-diff.ts";
import { likeness } from "../merge/similarity.ts";
import { difference, type Marks, marksOf, neighboursOf, sameSources, typedLines } from "./marks.ts";
import { type Carry, covers, type SyncRecord } from "./record.ts";
import type { Sides } from "./side.ts";

/** A line that is at least this much like the one whose place it took is an edit of that line. */
const ALIKE = 0.6;

type Change = Pick<Carry, "before" | "after">;

/** What became, in one file, of the marks that a change made and that the base still shows. */
interface Fate {
  readonly undone: number;
  /** Whether a line that it added is gone, with nothing typed in its place. */
  readonly hasGap: boolean;
  readonly keptAdditions: readonly string[];
  readonly keptRemovals: readonly string[];
}

/**
 * The file's carries from the oldest one that it has lost; none if it descends from its last write.
 * `restorable` is the file as `git restore` would have left it, which may be older than all of them.
 */
export function lostCarries(
  carries: readonly Carry[],
  base: Notebook,
  now: Notebook,
  restorable?: Notebook,
): readonly Carry[] {
  const removedLater: string[] = [];
  let [oldest, end] = [carries.length, 0];
  for (const [at, { before, after }] of [...carries.entries()].reverse()) {
    const earlier = carries.slice(0, at);
    // A file that had gone back to `before` would hold what later writes removed from it.
    if (
      removedLater.some((mark) => marksOf(before).has(mark)) ||
      holdsNewCell([before, ...earlier.map((each) => each.before)], after, now)
    )
      break;
    const fate = fateOf({ before, after }, base, now, restorable);
    if (fate.undone + fate.keptAdditions.length + fate.keptRemovals.length > 0) end ||= at + 1;
    // What this write took back of an earlier one proves nothing: a file that went back further looks the same.
    const additions = fate.keptAdditions.filter(
      (mark) => !earlier.some((each) => isNewIn(each.before, each.after, mark)),
    );
    const unproven =
      fate.keptRemovals.length > 0
        ? new Set([...linesOfDeletedCells(before, base, now), ...linesOfReturnedCells(before, base, now)])
        : undefined;
    const older: Change[] = restorable ? [{ before: restorable, after: before }, ...earlier] : earlier;
    const removals = fate.keptRemovals.filter(
      (mark) => !unproven?.has(mark) && !older.some((each) => isNewIn(each.after, each.before, mark)),
    );
    // With both the old line and the new one gone, either may be the one that the user deleted.
    if (fate.undone > additions.length + (fate.hasGap && additions.length === 0 ? 0 : removals.length)) oldest = at;
    else if (additions.length > 0) break;
    else for (const mark of removals) removedLater.push(mark);
  }
  // The latest writes may have been superseded by now, and must not be made again.
  return carries.slice(oldest, end);
}

function isNewIn(one: Notebook, other: Notebook, mark: string): boolean {
  return marksOf(one).has(mark) && !marksOf(other).has(mark);
}

/** The lines of `before` that the file would lack in any case, since it has lost their whole cell. */
function linesOfDeletedCells(before: Notebook, base: Notebook, now: Notebook): string[] {
  const isIn = (notebook: Notebook, lines: readonly string[]): boolean =>
    lines.some((line) => marksOf(notebook).has(line));
  return before.cells
    .map(({ source }) => typedLines(source))
    .filter((lines) => isIn(base, lines) && !isIn(now, lines))
    .flat();
}

/** The lines of removed cells that are back, by their id or else by half their lines. The rest were edited since. */
function linesOfReturnedCells(before: Notebook, base: Notebook, now: Notebook): string[] {
  const [agreed, present] = [idsOf(base), idsOf(now)];
  const hasIds = now.origin !== undefined && !agreed.has(undefined) && !present.has(undefined);
  return before.cells.flatMap(({ id, source }) => {
    const lines = typedLines(source);
    const heldBy = (notebook: Notebook): number => lines.filter((line) => marksOf(notebook).has(line)).length;
    const isBack = hasIds ? !agreed.has(id) && present.has(id) : heldBy(base) === 0 && 2 * heldBy(now) >= lines.length;
    return isBack ? lines : [];
  });
}

/** A checkout or a pull writes the notebook too, and a stale tab can take that back as well. */
export function checkedOut(record: SyncRecord | undefined, sides: Sides, now: Notebook): Carry[] {
  const [{ role, text }] = sides;
  return covers(record, sides) && !text && !sameSources(record.agreed, now)
    ? [{ to: role, before: record.agreed, after: now, isSeen: false }]
    : [];
}

/** Whether `now` lacks any part of the change from `before` to `after`. */
export function undoesAny(before: Notebook, after: Notebook, now: Notebook): boolean {
  return fateOf({ before, after }, after, now).undone > 0;
}

/** Whether `now` lacks anything that one of the writes added. */
export function lacksAddition(carries: readonly Carry[], now: Notebook): boolean {
  return carries.some(({ before, after }) =>
    [...marksOf(after).keys()].some((mark) => isNewIn(after, before, mark) && !marksOf(now).has(mark)),
  );
}

function fateOf({ before, after }: Change, base: Notebook, now: Notebook, restorable?: Notebook): Fate {
  const isReordering = difference(marksOf(before), marksOf(after)).size === 0;
  const marks: (notebook: Notebook) => Marks = isReordering ? neighboursOf : marksOf;
  const [old, agreed, present] = [marks(before), marks(base), marks(now)];
  const gone: string[] = [];
  const keptRemovals: string[] = [];
  const keptAdditions: string[] = [];
  let returned = 0;
  for (const [mark, change] of difference(old, marks(after))) {
    const beyondOld = (counts: Marks): boolean =>
      Math.sign((counts.get(mark) ?? 0) - (old.get(mark) ?? 0)) === Math.sign(change);
    if (!beyondOld(agreed)) continue;
    if (change > 0 && beyondOld(present)) keptAdditions.push(mark);
    else if (change > 0) gone.push(mark);
    else if (beyondOld(present)) keptRemovals.push(mark);
    else returned++;
  }
  const wasHeld = (line: string): boolean => old.has(line) || (!!restorable && marksOf(restorable).has(line));
  const typedOver = gone.length > 0 && !isReordering ? linesTypedOver(base, now, wasHeld) : undefined;
  const edited = gone.filter((mark) => typedOver?.get(mark) === "reworded");
  return {
    undone: returned + gone.length - edited.length,
    hasGap: !!typedOver && gone.some((mark) => !typedOver.has(mark)),
    keptAdditions: keptAdditions.concat(edited),
    keptRemovals,
  };
}

/** The base's lines that gave way to a line which the file never held before: a similar one, or another. */
function linesTypedOver(
  base: Notebook,
  now: Notebook,
  wasHeld: (line: string) => boolean,
): Map<string, "reworded" | "replaced"> {
  const lines = new Map<string, "reworded" | "replaced">();
  for (const { kind, before, after } of cellChanges(base, now)) {
    if (kind !== "edited" || (before.id !== undefined && after.id !== undefined && before.id !== after.id)) continue;
    const [a, b] = [typedLines(before.source), typedLines(after.source)];
    for (const { aStart, aEnd, bStart, bEnd } of hunks(a, b)) {
      const typed = b.slice(bStart, bEnd).filter((line) => !wasHeld(line));
      for (const [i, line] of a.slice(aStart, aEnd).entries()) {
        const near = typed.slice(Math.max(0, i - 8), i + 8);
        if (near.some((other) => likeness(line, other) >= ALIKE)) lines.set(line, "reworded");
        else if (typed.length > 0 && !lines.has(line)) lines.set(line, "replaced");
      }
    }
  }
  return lines;
}

function holdsNewCell(befores: readonly Notebook[], after: Notebook, now: Notebook): boolean {
  if (now.origin === undefined) return false;
  const [old, present] = [idsOf(...befores), idsOf(now)];
  return !old.has(undefined) && after.cells.some(({ id }) => id !== undefined && !old.has(id) && present.has(id));
}

function idsOf(...all: Notebook[]): Set<string | undefined> {
  return new Set(all.flatMap(({ cells }) => cells.map(({ id }) => id)));
}
