// A notebook's inputs, out of a tab and into it. Cells that stay are edited where they are, so that they keep their
// outputs, their cursor and a run that is under way.
import type { ISharedCell, ISharedNotebook } from "@jupyter/ydoc";
import type { ICell, INotebookContent } from "@jupyterlab/nbformat";
import type { INotebookModel } from "@jupyterlab/notebook";
import { JSONExt, type PartialJSONObject, type PartialJSONValue } from "@lumino/coreutils";

/** The key of the notebook's metadata under which the server finds the tab's id. It takes it out before it saves. */
export const ID_KEY = "nbpair_tab";

interface HasMetadata {
  setMetadata(key: string, value: PartialJSONValue): void;
  deleteMetadata(key: string): void;
}

/** Every cell has its id here, also where the file's version of nbformat has none. */
export function inputsOf({ sharedModel }: INotebookModel): INotebookContent {
  const cells = sharedModel.cells.map((cell): ICell => {
    const { id, cell_type, source } = cell;
    const metadata = without(cell.getMetadata(), "trusted");
    const rest =
      "getAttachments" in cell ? { attachments: cell.getAttachments() } : { outputs: [], execution_count: null };
    return { id, cell_type, source, metadata, ...rest };
  });
  return { cells, metadata: without(sharedModel.getMetadata(), ID_KEY), nbformat: 4, nbformat_minor: 5 };
}

export function sameCells(a: INotebookContent, b: INotebookContent): boolean {
  const typed = ({ cells }: INotebookContent): string[][] => cells.map((cell) => [keyOf(cell), sourceOf(cell)]);
  return JSONExt.deepEqual(typed(a), typed(b));
}

export function movesCells(before: INotebookContent, after: INotebookContent): boolean {
  const common = (a: INotebookContent, b: INotebookContent): string[] => {
    const keys = new Set(b.cells.map(keyOf));
    return a.cells.map(keyOf).filter((key) => keys.has(key));
  };
  return !JSONExt.deepEqual(common(before, after), common(after, before));
}

/** The tab has the cells of `before`. Metadata that it has got since is kept. */
export function editInPlace({ sharedModel }: INotebookModel, before: INotebookContent, after: INotebookContent): void {
  const known = new Map(before.cells.map((cell) => [keyOf(cell), cell]));
  const wanted = new Set(after.cells.map(keyOf));
  after.cells.forEach((cell, index) => {
    // Removed on the way, since JupyterLab would add a cell to a notebook that had none left.
    removeUnwanted(sharedModel, index, wanted);
    const old = known.get(keyOf(cell));
    if (old) editCell(moveTo(sharedModel, index, keyOf(cell)), old, cell);
    else sharedModel.insertCell(index, untrusted(cell));
  });
  if (sharedModel.cells.length > after.cells.length)
    sharedModel.deleteCellRange(after.cells.length, sharedModel.cells.length);
  editMetadata(sharedModel, before.metadata, after.metadata);
}

function removeUnwanted(notebook: ISharedNotebook, index: number, wanted: ReadonlySet<string>): void {
  const isUnwanted = (cell: ISharedCell | undefined): boolean => !!cell && !wanted.has(keyOf(cell));
  while (notebook.cells.length > 1 && isUnwanted(notebook.cells[index])) notebook.deleteCell(index);
}

function moveTo(notebook: ISharedNotebook, index: number, key: string): ISharedCell {
  const from = notebook.cells.findIndex((cell) => keyOf(cell) === key);
  if (from !== index) notebook.moveCell(from, index);
  return notebook.getCell(index);
}

function editCell(cell: ISharedCell, before: ICell, after: ICell): void {
  const [old, source] = [sourceOf(before), sourceOf(after)];
  if (old !== source) {
    // By whole characters, since half of an emoji cannot be stored.
    const [a, b] = [[...old], [...source]];
    let [head, tail] = [0, 0];
    while (head < Math.min(a.length, b.length) && a[head] === b[head]) head++;
    while (head + tail < Math.min(a.length, b.length) && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
    const [start, end] = [a.slice(0, head).join("").length, a.slice(0, a.length - tail).join("").length];
    cell.updateSource(start, end, b.slice(head, b.length - tail).join(""));
  }
  editMetadata(cell, before.metadata, without(after.metadata, "trusted"));
  if ("setAttachments" in cell && !JSONExt.deepEqual(before.attachments ?? {}, after.attachments ?? {})) {
    cell.setAttachments(after.attachments as Parameters<typeof cell.setAttachments>[0]);
  }
}

function editMetadata(target: HasMetadata, before: PartialJSONObject, after: PartialJSONObject): void {
  for (const key of Object.keys({ ...before, ...after })) {
    const [old, value] = [before[key], after[key]];
    if (value === undefined) target.deleteMetadata(key);
    else if (old === undefined || !JSONExt.deepEqual(old, value)) target.setMetadata(key, value);
  }
}

/** Outputs that come from a file were not made here, whatever the file says. */
function untrusted(cell: ICell): Parameters<ISharedNotebook["insertCell"]>[1] {
  const hasOutputs = Array.isArray(cell.outputs) && cell.outputs.length > 0;
  const trust = cell.cell_type === "code" ? { trusted: !hasOutputs } : {};
  return { ...cell, source: sourceOf(cell), metadata: { ...without(cell.metadata, "trusted"), ...trust } };
}

/** A cell cannot change its type, so one that does is another cell. */
function keyOf({ id, cell_type }: { id?: unknown; cell_type: string }): string {
  return `${cell_type}:${String(id)}`;
}

function sourceOf({ source }: ICell): string {
  return [source].flat().join("");
}

function without(object: PartialJSONObject, unwanted: string): PartialJSONObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => key !== unwanted));
}
