// When two notebooks, or two cells, count as the same.
import { contentKey } from "../merge/match-cells.ts";
import { jsonEqual } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { typedCellMetadata, typedNotebookMetadata } from "../notebook/run-metadata.ts";
import { withoutLayout } from "../merge/layout.ts";

/** Whether the two differ in nothing that a person types. */
export function sameTyping(a: Notebook, b: Notebook): boolean {
  return (
    a.cells.length === b.cells.length &&
    a.cells.every((cell, i) => sameTypingInCell(cell, b.cells[i])) &&
    (jsonEqual(a.metadata, b.metadata) ||
      jsonEqual(typedNotebookMetadata(a.metadata), typedNotebookMetadata(b.metadata)))
  );
}

function sameTypingInCell(a: Cell, b: Cell | undefined): boolean {
  if (!b) return false;
  if (a.type === b.type && a.source === b.source && jsonEqual(a.metadata, b.metadata)) return true;
  return contentKey(a) === contentKey(b) && jsonEqual(typedCellMetadata(a.metadata), typedCellMetadata(b.metadata));
}

/** Whether a formatter could make one of the other. */
export function sameButForLayout(a: Notebook, b: Notebook): boolean {
  const plain = ({ cells, metadata }: Notebook): Notebook => ({
    metadata,
    cells: cells
      .map((cell) => ({ ...cell, source: cell.type === "code" ? withoutLayout(cell.source) : cell.source.trim() }))
      .filter(({ source }) => source !== ""),
  });
  return sameTyping(a, b) || sameTyping(plain(a), plain(b));
}
