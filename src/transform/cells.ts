import { field, isArray } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";

export function hasTag({ metadata }: Cell, ...wanted: readonly string[]): boolean {
  const tags = field(metadata, "tags");
  return isArray(tags) && wanted.some((tag) => tags.includes(tag));
}

export const withSource = (cell: Cell, source: string): Cell => (source === cell.source ? cell : { ...cell, source });

/** The same object when no cell differs, which is how callers tell that nothing changed. */
export function withCells(notebook: Notebook, cells: readonly Cell[]): Notebook {
  const same = cells.length === notebook.cells.length && cells.every((cell, i) => cell === notebook.cells[i]);
  return same ? notebook : { ...notebook, cells };
}
