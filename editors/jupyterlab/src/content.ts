// What a tab shows, as nbpair is told it.
import type { ICell, INotebookContent } from "@jupyterlab/nbformat";
import type { INotebookModel } from "@jupyterlab/notebook";
import { JSONExt, type PartialJSONObject } from "@lumino/coreutils";

/** The key of the notebook's metadata under which the server sends and finds the tab's id. */
export const ID_KEY = "nbpair_tab";

/** Every cell has its id here, also where the file's version of nbformat has none. */
export function contentOf({ sharedModel }: INotebookModel): INotebookContent {
  const cells = sharedModel.cells.map((cell): ICell => {
    return { ...cell.toJSON(), id: cell.id, metadata: without(cell.getMetadata(), "trusted") };
  });
  return { cells, metadata: without(sharedModel.getMetadata(), ID_KEY), nbformat: 4, nbformat_minor: 5 };
}

export function hasCellsOf({ sharedModel }: INotebookModel, { cells }: INotebookContent): boolean {
  const typed = sharedModel.cells.map((cell) => [keyOf(cell), cell.source]);
  return JSONExt.deepEqual(
    typed,
    cells.map((cell) => [keyOf(cell), sourceOf(cell)]),
  );
}

/** A cell cannot change its type, so one that does is another cell. */
export function keyOf({ id, cell_type }: { id?: unknown; cell_type: string }): string {
  return `${cell_type}:${String(id)}`;
}

export function sourceOf({ source }: ICell): string {
  return [source].flat().join("");
}

export function without(object: PartialJSONObject, unwanted: string): PartialJSONObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => key !== unwanted));
}
