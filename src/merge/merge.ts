import { isEmpty } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { typedNotebookMetadata } from "../notebook/run-metadata.ts";
import { withAttachmentsMoved } from "./attachments.ts";
import { commonCell } from "./common-base.ts";
import { type Conflict, Conflicts, type Resolution } from "./conflict.ts";
import { matchCells } from "./match-cells.ts";
import { isRetyped, sharesNoLine } from "./match-edited.ts";
import { inPlace, Matching, pairsOf } from "./matching.ts";
import { isEdited, mergeCell, mergeDeleted } from "./merge-cell.ts";
import { mergeTypedMetadata } from "./merge-metadata.ts";
import { mergeOrder, type Side, versionIn, type Versions } from "./merge-order.ts";
import { followCuts } from "./merge-recut.ts";

export type { Conflict, Resolution };

export interface Merged {
  readonly notebook: Notebook;
  readonly conflicts: readonly Conflict[];
}

/** A three-way merge by cell, then by line. Conflicts are always listed; `resolve` says what stands in their place. */
export function mergeNotebooks(
  base: Notebook,
  ours: Notebook,
  theirs: Notebook,
  resolve: Resolution,
  markerSize = 7,
): Merged {
  const conflicts = new Conflicts(resolve, markerSize);
  const all = { base: base.metadata, ours: ours.metadata, theirs: theirs.metadata };
  const metadata = mergeTypedMetadata(all, typedNotebookMetadata, "ours", conflicts);
  const minor = mergeMinor(base, ours, theirs);
  const cells: Cell[] = [];
  for (const versions of alignCells(base.cells, ours.cells, theirs.cells)) {
    conflicts.cell = cells.length + 1;
    const cell = mergeVersions(versions, conflicts);
    if (cell) cells.push(minor === ours.minor ? cell : { ...cell, id: cell.id ?? versions.theirs?.id });
  }
  // A cell that was read from a text says nothing about attachments.
  const earlier = [...ours.cells, ...theirs.cells.filter(({ origin, attachments }) => origin ?? attachments)];
  const notebook = { ...ours, cells: withAttachmentsMoved(cells, earlier), metadata, minor };
  return { notebook, conflicts: conflicts.list };
}

function mergeMinor(base: Notebook, ours: Notebook, theirs: Notebook): number | undefined {
  const isRaised = base.minor !== undefined && ours.minor !== undefined && (theirs.minor ?? 0) > base.minor;
  return isRaised ? Math.max(ours.minor, theirs.minor ?? 0) : ours.minor;
}

function mergeVersions({ base, ours, theirs }: Versions, conflicts: Conflicts): Cell | undefined {
  if (ours && theirs) return mergeCell(base ?? commonCell(ours, theirs), ours, theirs, conflicts);
  return base ? mergeDeleted(base, ours, theirs, conflicts) : (ours ?? theirs);
}

function alignCells(base: readonly Cell[], ours: readonly Cell[], theirs: readonly Cell[]): Versions[] {
  const sideOf = (cells: readonly Cell[]): Side => ({
    cells: [...cells],
    matching: Matching.of(matchCells(base, cells), base.length),
    pieces: new Map(),
  });
  const old = [...base];
  const mine = sideOf(ours);
  const other = sideOf(theirs);
  unlinkRetyped(base, mine, other);
  unlinkRetyped(base, other, mine);
  linkRewritten(base, mine, other);
  const emptied = new Set<Cell | undefined>([...followCuts(old, mine, other), ...followCuts(old, other, mine)]);
  // Neither side made an empty cell. It stays only to hold what was set on it.
  const isLeftOver = (cells: readonly (Cell | undefined)[]): boolean =>
    cells.some((cell) => emptied.has(cell)) && cells.every((cell) => !cell || isEmpty(cell.metadata));
  return mergeOrder(old, mine, other).filter((versions) => !isLeftOver([versions.ours, versions.theirs]));
}

/**
 * A cell that was retyped in a text has its id only by its place, and may as well be a new one. So the other side's
 * edit of the old lines does not pass into it unasked.
 */
function unlinkRetyped(base: readonly Cell[], side: Side, other: Side): void {
  for (const [i, j] of pairsOf(side.matching.ofAfter)) {
    const old = base[i];
    const cell = side.cells[j];
    const edit = versionIn(other, i)?.source;
    if (!old || !cell || edit === undefined || edit === old.source || edit === cell.source) continue;
    const hasOwnId = cell.origin?.value.source === cell.source;
    if (!hasOwnId && isRetyped(old, cell)) side.matching.unlink(i, j);
  }
}

/**
 * A cell that shares nothing with the one whose place it took counts as new. But if the other side changed that cell
 * too, both rewrote the same lines, and keeping both versions would hide a conflict.
 */
function linkRewritten(base: readonly Cell[], ours: Side, theirs: Side): void {
  const rewrittenIn = ({ cells, matching }: Side): Map<number, number> => {
    const keepsIds = pairsOf(matching.ofAfter).some(
      ([i, j]) => cells[j]?.id !== undefined && cells[j].id === base[i]?.id,
    );
    const mayBeOne = (old: Cell | undefined, cell: Cell | undefined): boolean =>
      old?.type === cell?.type && !(keepsIds && cell?.id !== undefined && cell.id !== old?.id);
    const pairs = matching.gaps().flatMap(inPlace);
    return new Map(pairs.filter(([i, j]) => mayBeOne(base[i], cells[j])));
  };
  const mine = rewrittenIn(ours);
  const other = rewrittenIn(theirs);
  for (const [i, j] of mine) if (other.has(i) || isRival(base[i], versionIn(theirs, i))) ours.matching.link(i, j);
  for (const [i, j] of other) if (mine.has(i) || isRival(base[i], versionIn(ours, i))) theirs.matching.link(i, j);
}

/** An edit that leaves some of the cell's lines is no rival of a rewrite: it is an edit of a deleted cell. */
function isRival(old: Cell | undefined, cell: Cell | undefined): boolean {
  if (!old || !cell) return false;
  return old.source === cell.source ? isEdited(old, cell) : sharesNoLine(old, cell);
}
