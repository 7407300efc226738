import type { Cell, Notebook } from "../notebook/model.ts";
import { linesOf } from "./line-edits.ts";
import { matchCells } from "./match-cells.ts";
import { unmoved } from "./matching.ts";
import { commonPairs } from "./sequence-diff.ts";

/** A base for two notebooks that have none: the cells and lines that they share. All else then counts as added. */
export function commonBase(ours: Notebook, theirs: Notebook): Notebook {
  const cells = unmoved(matchCells(ours.cells, theirs.cells)).flatMap(([i, j]): Cell[] => {
    const mine = ours.cells[i];
    const other = theirs.cells[j];
    return mine && other ? [commonCell(mine, other)] : [];
  });
  return { cells, metadata: {}, minor: Math.min(ours.minor ?? 0, theirs.minor ?? 0) };
}

export function commonCell(ours: Cell, theirs: Cell): Cell {
  const lines = linesOf(ours.source);
  const shared = commonPairs(lines, linesOf(theirs.source)).map(([line]) => lines[line]);
  return { type: ours.type, source: shared.join("\n"), metadata: {}, id: ours.id };
}
