// A write can be taken back behind nbpair's back: by pre-commit, by `git restore`, by Jupyter saving a stale tab.
// The file then looks as if its user had removed the edit that was carried to it.
import type { Notebook } from "../../notebook/model.ts";
import { cellChanges } from "../changes.ts";
import { hunks } from "../sequence-diff.ts";
import { likeness } from "../similarity.ts";
import { difference, type Marks, marksOf, neighboursOf, sameSources, typedLines } from "./marks.ts";
import { type Carry, covers, type SyncRecord } from "./record.ts";
import type { Sides } from "./side.ts";

/** A line that is at least this much like the one whose place it took is an edit of that line. */
const ALIKE = 0.6;

/** What became, in one file, of the marks that a change made and that the base still shows. */
interface Fate {
  readonly undone: number;
  readonly keptAdditions: number;
  readonly keptRemovals: readonly string[];
}

/** The file's carries from the oldest one that it has lost; none if it descends from its last write. */
export function lostCarries(carries: readonly Carry[], base: Notebook, now: Notebook): readonly Carry[] {
  const removedLater: string[] = [];
  let oldest = carries.length;
  for (const [at, { before, after }] of [...carries.entries()].reverse()) {
    // A file that had gone back to `before` would hold what later writes removed from it.
    if (removedLater.some((mark) => marksOf(before).has(mark)) || holdsNewCell(before, after, now)) break;
    const { undone, keptAdditions, keptRemovals: absent } = fateOf(before, after, base, now);
    // A file that went back further lacks a line that an earlier write brought, too.
    const keptRemovals = absent.filter((mark) => !carries.slice(0, at).some((earlier) => brought(earlier, mark)));
    if (undone > keptAdditions + keptRemovals.length) oldest = at;
    else if (keptAdditions > 0) break;
    else for (const mark of keptRemovals) removedLater.push(mark);
  }
  return carries.slice(oldest);
}

function brought({ before, after }: Carry, mark: string): boolean {
  return marksOf(after).has(mark) && !marksOf(before).has(mark);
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
  return fateOf(before, after, after, now).undone > 0;
}

function fateOf(before: Notebook, after: Notebook, base: Notebook, now: Notebook): Fate {
  const isReordering = difference(marksOf(before), marksOf(after)).size === 0;
  const marks: (notebook: Notebook) => Marks = isReordering ? neighboursOf : marksOf;
  const [old, agreed, present] = [marks(before), marks(base), marks(now)];
  const gone: string[] = [];
  const keptRemovals: string[] = [];
  let [returned, keptAdditions] = [0, 0];
  for (const [mark, change] of difference(old, marks(after))) {
    const beyondOld = (counts: Marks): boolean =>
      Math.sign((counts.get(mark) ?? 0) - (old.get(mark) ?? 0)) === Math.sign(change);
    if (!beyondOld(agreed)) continue;
    if (change > 0 && beyondOld(present)) keptAdditions++;
    else if (change > 0) gone.push(mark);
    else if (beyondOld(present)) keptRemovals.push(mark);
    else returned++;
  }
  const reworded = gone.length > 0 && !isReordering ? rewordedLines(base, now, old) : new Set();
  const edited = gone.filter((mark) => reworded.has(mark)).length;
  return { undone: returned + gone.length - edited, keptAdditions: keptAdditions + edited, keptRemovals };
}

/** The base's lines that gave way to a similar line which the file never held before. */
function rewordedLines(base: Notebook, now: Notebook, old: Marks): Set<string> {
  const reworded = new Set<string>();
  for (const { kind, before, after } of cellChanges(base, now)) {
    if (kind !== "edited" || (before.id !== undefined && after.id !== undefined && before.id !== after.id)) continue;
    const [a, b] = [typedLines(before.source), typedLines(after.source)];
    for (const { aStart, aEnd, bStart, bEnd } of hunks(a, b)) {
      const typed = b.slice(bStart, bEnd).filter((line) => !old.has(line));
      for (const [i, line] of a.slice(aStart, aEnd).entries()) {
        const near = typed.slice(Math.max(0, i - 8), i + 8);
        if (near.some((other) => likeness(line, other) >= ALIKE)) reworded.add(line);
      }
    }
  }
  return reworded;
}

function holdsNewCell(before: Notebook, after: Notebook, now: Notebook): boolean {
  if (now.origin === undefined) return false;
  const idsOf = ({ cells }: Notebook): Set<string | undefined> => new Set(cells.map(({ id }) => id));
  const [old, present] = [idsOf(before), idsOf(now)];
  return !old.has(undefined) && after.cells.some(({ id }) => id !== undefined && !old.has(id) && present.has(id));
}
