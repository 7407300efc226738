// Makes a tab show another version. Cells that stay are edited where they are, so that they keep their cursor and a run
// that is under way. Nothing that comes from the disk is trusted because the tab is.
import type { ISharedCell, ISharedCodeCell, ISharedNotebook } from "@jupyter/ydoc";
import type { CodeCellModel } from "@jupyterlab/cells";
import type { ICell, ICodeCell, INotebookContent } from "@jupyterlab/nbformat";
import type { INotebookModel } from "@jupyterlab/notebook";
import { JSONExt, type PartialJSONObject, type PartialJSONValue } from "@lumino/coreutils";
import { keyOf, sourceOf, without } from "./content.ts";
import type { Next } from "./server.ts";

type CellModel = ReturnType<INotebookModel["cells"]["get"]>;

interface HasMetadata {
  setMetadata(key: string, value: PartialJSONValue): void;
  deleteMetadata(key: string): void;
}

/**
 * JupyterLab moves a cell by making a copy, which has no cursor and to which the kernel would send nothing. So these
 * cells stay, and the others are moved around them. Undefined if the new order does not allow that.
 */
export function cellsToPin(
  { sharedModel }: INotebookModel,
  after: INotebookContent,
  active: string | undefined,
): Set<string> | undefined {
  const wanted = after.cells.map(keyOf);
  const keys = sharedModel.cells.filter((cell) => cell.id === active || isRunning(cell)).map(keyOf);
  const places = keys.map((key) => wanted.indexOf(key)).filter((place) => place >= 0);
  return places.every((place, i) => place > (places[i - 1] ?? -1)) ? new Set(keys) : undefined;
}

/** The tab has the cells of `before`. Metadata and results that it has got since are kept. */
export function editInPlace(
  model: INotebookModel,
  before: INotebookContent,
  next: Next,
  pinned: ReadonlySet<string>,
): void {
  const { sharedModel } = model;
  const { notebook: after, newOutputs, isTrusted } = next;
  const known = new Map(before.cells.map((cell) => [keyOf(cell), cell]));
  const wanted = new Set(after.cells.map(keyOf));
  // A widget's output is only its id, and what it shows is in the notebook's metadata.
  const hasNewWidgets = !JSONExt.deepEqual(before.metadata.widgets ?? {}, after.metadata.widgets ?? {});

  after.cells.forEach((cell, index) => {
    // Removed on the way, since JupyterLab would add a cell to a notebook that had none left.
    removeUnwanted(sharedModel, index, wanted);
    const old = known.get(keyOf(cell));
    if (!old) return insert(model, index, cell, isTrusted);
    bringTo(model, index, keyOf(cell), pinned);
    editInputs(model.cells.get(index), old, cell);
    const shared = sharedModel.getCell(index);
    if (isRunning(shared) && sourceOf(old) !== sourceOf(cell)) staleAfterRun(model.cells.get(index) as CodeCellModel);
    if (!isCode(shared) || hasRunSince(shared, old as ICodeCell)) return;
    const isNew = newOutputs.includes(index);
    if (!isTrusted && hasRichOutputs(cell) && (isNew || hasNewWidgets)) {
      // The other windows on a shared notebook would go on trusting the cell.
      if (model.collaborative) return replace(model, index, cell);
      distrust(model.cells.get(index));
    }
    editResults(model.cells.get(index) as CodeCellModel, cell as ICodeCell, isNew);
  });
  if (sharedModel.cells.length > after.cells.length)
    sharedModel.deleteCellRange(after.cells.length, sharedModel.cells.length);
  editMetadata(sharedModel, before.metadata, after.metadata);
}

/** In a trusted Markdown cell, a button runs its command without a question. */
export function distrust(cell: CellModel): void {
  cell.trusted = false;
  if (cell.type === "code") cell.setMetadata("trusted", false);
}

function insert(model: INotebookModel, index: number, cell: ICell, isTrusted: boolean): void {
  const trust = cell.cell_type === "code" ? { trusted: isTrusted || !hasRichOutputs(cell) } : {};
  const metadata = { ...without(cell.metadata, "trusted"), ...trust };
  const outputs = cell.cell_type === "code" ? { outputs: outputsOf(cell as ICodeCell) } : {};
  model.sharedModel.insertCell(index, { ...cell, ...outputs, source: sourceOf(cell), metadata });
  if (cell.cell_type === "markdown") distrust(model.cells.get(index));
}

function replace(model: INotebookModel, index: number, cell: ICell): void {
  insert(model, index, cell, false);
  model.sharedModel.deleteCell(index + 1);
}

function removeUnwanted(notebook: ISharedNotebook, index: number, wanted: ReadonlySet<string>): void {
  const isUnwanted = (cell: ISharedCell | undefined): boolean => !!cell && !wanted.has(keyOf(cell));
  while (notebook.cells.length > 1 && isUnwanted(notebook.cells[index])) notebook.deleteCell(index);
}

function bringTo(model: INotebookModel, index: number, key: string, pinned: ReadonlySet<string>): void {
  const move = (from: number, to: number): void => {
    const { trusted } = model.cells.get(from);
    model.sharedModel.moveCell(from, to);
    if (!trusted) distrust(model.cells.get(to));
  };
  const from = model.sharedModel.cells.findIndex((cell) => keyOf(cell) === key);
  if (from === index) return;
  if (!pinned.has(key)) return move(from, index);
  for (let passed = index; passed < from; passed++) move(index, from);
}

function editInputs(model: CellModel, before: ICell, after: ICell): void {
  const cell = model.sharedModel;
  if (sourceOf(before) !== sourceOf(after)) {
    if (model.type === "markdown") distrust(model);
    editSource(cell, sourceOf(after));
  }
  editMetadata(cell, before.metadata, without(after.metadata, "trusted"));
  if ("setAttachments" in cell && !JSONExt.deepEqual(before.attachments ?? {}, after.attachments ?? {})) {
    cell.setAttachments(after.attachments as Parameters<typeof cell.setAttachments>[0]);
  }
}

/** The lines that both versions have once are left alone, and with them a cursor that stands there. */
function editSource(cell: ISharedCell, source: string): void {
  const [old, lines] = [cell.source.split(/(?<=\n)/), source.split(/(?<=\n)/)];
  const isOnce = (line: string, among: readonly string[]): boolean => among.indexOf(line) === among.lastIndexOf(line);
  let [start, from, to] = [0, 0, 0];
  old.forEach((line, i) => {
    const j = lines.indexOf(line, to);
    if (j < 0 || !isOnce(line, old) || !isOnce(line, lines)) return;
    const between = lines.slice(to, j).join("");
    splice(cell, start, old.slice(from, i).join(""), between);
    [start, from, to] = [start + between.length + line.length, i + 1, j + 1];
  });
  splice(cell, start, old.slice(from).join(""), lines.slice(to).join(""));
}

/** By whole characters, since half of an emoji cannot be stored. */
function splice(cell: ISharedCell, offset: number, old: string, text: string): void {
  if (old === text) return;
  const [a, b] = [[...old], [...text]];
  let [head, tail] = [0, 0];
  while (head < Math.min(a.length, b.length) && a[head] === b[head]) head++;
  while (head + tail < Math.min(a.length, b.length) && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  const [start, end] = [a.slice(0, head).join("").length, a.slice(0, a.length - tail).join("").length];
  cell.updateSource(offset + start, offset + end, b.slice(head, b.length - tail).join(""));
}

function editResults(cell: CodeCellModel, after: ICodeCell, hasNewOutputs: boolean): void {
  if (!hasNewOutputs && cell.executionCount === after.execution_count) return;
  if (hasNewOutputs) cell.outputs.fromJSON(outputsOf(after));
  cell.executionCount = after.execution_count;
  // JupyterLab colours a cell that was edited since its run.
  cell.isDirty = after.execution_count === null && after.outputs.length > 0;
}

/** The kernel is at work on the code that the cell had, unless the user runs it again. */
function staleAfterRun(cell: CodeCellModel): void {
  const onChange = (): void => {
    if (cell.executionCount === null) return;
    cell.stateChanged.disconnect(onChange);
    if (cell.isDirty) queueMicrotask(() => (cell.executionCount = null));
  };
  cell.stateChanged.connect(onChange);
}

function editMetadata(target: HasMetadata, before: PartialJSONObject, after: PartialJSONObject): void {
  for (const key of Object.keys({ ...before, ...after })) {
    const [old, value] = [before[key], after[key]];
    if (value === undefined) target.deleteMetadata(key);
    else if (old === undefined || !JSONExt.deepEqual(old, value)) target.setMetadata(key, value);
  }
}

/** A file has texts as lists of lines, which the server joins when it opens one. */
function outputsOf({ outputs }: ICodeCell): ICodeCell["outputs"] {
  const joined = (value: unknown, type = ""): unknown =>
    Array.isArray(value) && !type.endsWith("json") ? value.join("") : value;
  return outputs.map((output) => {
    if (output.output_type === "stream") return { ...output, text: joined(output.text) };
    const data = Object.entries(output.data ?? {}).map(([type, value]) => [type, joined(value, type)] as const);
    return output.data ? { ...output, data: Object.fromEntries(data) } : output;
  }) as ICodeCell["outputs"];
}

const isCode = (cell: ISharedCell): cell is ISharedCodeCell => cell.cell_type === "code";
const isRunning = (cell: ISharedCell): boolean => isCode(cell) && cell.executionState === "running";

function hasRunSince(cell: ISharedCodeCell, { execution_count }: ICodeCell): boolean {
  return isRunning(cell) || cell.execution_count !== execution_count;
}

function hasRichOutputs(cell: ICell): boolean {
  return cell.cell_type === "code" && (cell as ICodeCell).outputs.some((output) => "data" in output);
}
