// What changed in a notebook, cell by cell, as data that can be printed or given as JSON.
import type { DiffSettings } from "../../config/diff-settings.ts";
import { stalePositions } from "../../decide/stale.ts";
import { type CellChange, cellChanges } from "../../merge/changes.ts";
import { linesOf } from "../../merge/line-edits.ts";
import { diffLines } from "../../merge/unified-diff.ts";
import { sameCarried } from "../../notebook/carried.ts";
import type { Cell, CellType, Notebook } from "../../notebook/model.ts";
import { comparedPart } from "../../render/diff/compared.ts";
import { attachmentLines, metadataLines, outputLines } from "./summaries.ts";

/** The body of a unified diff: `@@` lines, and lines behind a space, `-` or `+`. Empty where nothing changed. */
export type Changes = readonly string[];

export interface CellDiff {
  /** `moved` is a cell to which nothing else happened. */
  readonly change: "added" | "removed" | "changed" | "moved";
  readonly moved: boolean;
  /** Whether its outputs, in the new version, are not the result of its code. */
  readonly stale: boolean;
  /** Cells count from 1. Null in a version that lacks the cell. */
  readonly before: CellPlace | null;
  readonly after: CellPlace | null;
  readonly source: Changes;
  readonly metadata: Changes;
  readonly outputs: Changes;
  readonly attachments: Changes;
}

export interface CellPlace {
  readonly cell: number;
  readonly type: CellType;
  readonly id?: string | undefined;
}

export interface NotebookDiff {
  readonly cells: readonly CellDiff[];
  readonly metadata: Changes;
}

const NOTHING: Notebook = { cells: [], metadata: {} };

/** Execution counts, timings, cell ids and the file's layout are no change. */
export function notebookDiff(old = NOTHING, now = NOTHING, ignored: DiffSettings = {}): NotebookDiff {
  const before = comparedPart(old, ignored);
  const after = comparedPart(now, ignored);
  const stale = { before: new Set(stalePositions(before)), after: new Set(stalePositions(after)) };
  return {
    cells: cellChanges(before, after).flatMap((change) => cellDiff(change, stale) ?? []),
    metadata: diffLines(metadataLines(before.metadata), metadataLines(after.metadata)),
  };
}

export function isEmpty({ cells, metadata }: NotebookDiff): boolean {
  return cells.length + metadata.length === 0;
}

function cellDiff(
  { kind, moved, before, beforeIndex, after, afterIndex }: CellChange,
  stalePlaces: Record<"before" | "after", ReadonlySet<number>>,
): CellDiff | undefined {
  const compare = (lines: (cell: Cell) => readonly string[]): Changes =>
    diffLines(before ? lines(before) : [], after ? lines(after) : []);
  const parts = {
    source: compare(({ source }) => linesOf(source)),
    metadata: compare(({ metadata }) => metadataLines(metadata)),
    outputs: sameCarried(before?.outputs, after?.outputs) ? [] : compare(outputLines),
    attachments: sameCarried(before?.attachments, after?.attachments) ? [] : compare(attachmentLines),
  };
  const stale = stalePlaces.after.has(afterIndex ?? -1);
  const hasTurnedStale = stale && !stalePlaces.before.has(beforeIndex ?? -1);
  const isChanged =
    before?.type !== after?.type || hasTurnedStale || Object.values(parts).some(({ length }) => length > 0);
  if (!isChanged && !moved) return undefined;
  const ofKept = isChanged ? "changed" : "moved";
  const change = kind === "added" || kind === "removed" ? kind : ofKept;
  const place = (cell: Cell | undefined, index = 0): CellPlace | null =>
    cell ? { cell: index + 1, type: cell.type, id: cell.id } : null;
  return { change, moved, stale, before: place(before, beforeIndex), after: place(after, afterIndex), ...parts };
}
