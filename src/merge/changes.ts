import { jsonEqual } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { sameCellInputs } from "../notebook/same-cells.ts";
import { withAttachmentsMoved } from "./attachments.ts";
import { withoutLayout } from "./layout.ts";
import { matchCells } from "./match-cells.ts";
import { Matching, unmoved } from "./matching.ts";

/** Indexes count from 0. `same` and `edited` speak of a cell's inputs, whatever became of its outputs. */
export type CellChange =
  | Change<"same" | "edited", Cell, number, Cell, number>
  | Change<"added", undefined, undefined, Cell, number>
  | Change<"removed", Cell, number, undefined, undefined>;

interface Change<Kind, Before, BeforeIndex, After, AfterIndex> {
  readonly kind: Kind;
  readonly moved: boolean;
  readonly before: Before;
  readonly beforeIndex: BeforeIndex;
  readonly after: After;
  readonly afterIndex: AfterIndex;
}

/** Whether cell types, sources, and cell and notebook metadata are equal. */
export function sameInputs(a: Notebook, b: Notebook): boolean {
  return (
    a.cells.length === b.cells.length &&
    a.cells.every((cell, i) => sameCellInputs(cell, b.cells[i])) &&
    jsonEqual(a.metadata, b.metadata)
  );
}

/** What became of every cell, in the order of `after`. A removed cell is listed where it stood. */
export function cellChanges(before: Notebook, after: Notebook): readonly CellChange[] {
  const { ofAfter, ofBefore } = Matching.of(matchCells(before.cells, after.cells), before.cells.length);
  const stayed = new Set(unmoved(ofAfter).map(([i]) => i));
  const changes: CellChange[] = [];
  const listRemovedFrom = (start: number): void => {
    for (let i = start; i < before.cells.length && !stayed.has(i); i++) {
      const cell = before.cells[i];
      if (!cell || ofBefore[i] !== undefined) continue;
      const nowhere = { after: undefined, afterIndex: undefined };
      changes.push({ kind: "removed", moved: false, before: cell, beforeIndex: i, ...nowhere });
    }
  };
  listRemovedFrom(0);
  after.cells.forEach((cell, afterIndex) => {
    const beforeIndex = ofAfter[afterIndex];
    const old = before.cells[beforeIndex ?? -1];
    if (!old || beforeIndex === undefined) {
      changes.push({ kind: "added", moved: false, before: undefined, beforeIndex: undefined, after: cell, afterIndex });
      return;
    }
    const kind = sameCellInputs(old, cell) ? "same" : "edited";
    changes.push({ kind, moved: !stayed.has(beforeIndex), before: old, beforeIndex, after: cell, afterIndex });
    if (stayed.has(beforeIndex)) listRemovedFrom(beforeIndex + 1);
  });
  return changes;
}

/**
 * Gives each cell the outputs, count, id and attachments of its match in one of `sources`: the first in which its
 * code is identical, or else the first that has it at all. The count of other code is cleared.
 */
export function withOutputsFrom(notebook: Notebook, sources: readonly Notebook[]): Notebook {
  const matched = sources.map(({ cells }) => matchCells(cells, notebook.cells).map((i) => cells[i ?? -1]));
  const cells = notebook.cells.map((cell, j): Cell => {
    const candidates = matched.flatMap((found) => found[j] ?? []);
    const identical = candidates.filter(({ type, source }) => type === cell.type && source === cell.source);
    const match = identical.find(({ outputs }) => outputs?.isEmpty === false) ?? identical[0] ?? candidates[0];
    if (!match) return cell;
    const { id = cell.id, outputs, attachments = cell.attachments } = match;
    const isSameCode = identical.length > 0 || withoutLayout(match.source) === withoutLayout(cell.source);
    const executionCount = isSameCode ? match.executionCount : null;
    return fitted({ ...cell, id, outputs, executionCount, attachments });
  });
  const earlier = sources.flatMap((source) => source.cells);
  return { ...notebook, cells: withAttachmentsMoved(cells, earlier) };
}

/** Drops what a cell of its type cannot hold. */
export function fitted(cell: Cell): Cell {
  if (cell.type === "code") return cell.attachments ? { ...cell, attachments: undefined } : cell;
  const hasRun = cell.outputs !== undefined || typeof cell.executionCount === "number";
  return hasRun ? withoutResults(cell) : cell;
}

/** For a cell that was retyped: what its old code gave says nothing about the new. */
export function withoutResults(cell: Cell): Cell {
  return { ...cell, outputs: undefined, executionCount: null };
}
