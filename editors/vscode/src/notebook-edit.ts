// Cells that stay are edited where they are, so that they keep their cursor and a run that is under way. VS Code lets
// only a kernel set a cell's outputs, so a cell that moves or takes other results is made anew.
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import { between, commonPairs, type Pair } from "../../../src/merge/sequence-diff.ts";
import { cellData, type Ipynb, type IpynbCell, joined, type Metadata, metadataOf } from "./cells.ts";
import type { Runs } from "./runs.ts";
import { textEdits, textOf } from "./text-document.ts";

export interface Step {
  readonly notebook: vscode.NotebookDocument;
  /** The cells that `before` was made from. */
  readonly cells: readonly vscode.NotebookCell[];
  readonly before: Ipynb;
  readonly after: Ipynb;
  /** Positions in `after`. */
  readonly newOutputs: readonly number[];
}

export interface Planned {
  readonly edit: vscode.WorkspaceEdit;
  /** The cells that get other code in place. */
  readonly recoded: readonly vscode.NotebookCell[];
}

/** Undefined if the user has changed the list of cells since `before`, or a cell that the step changes too. */
export function notebookEdit(step: Step, runs: Runs): Planned | undefined {
  const { notebook, cells, before, after } = step;
  if (notebook.cellCount !== cells.length || cells.some((cell, i) => cell !== notebook.cellAt(i))) return undefined;
  const isAsSent = (i: number): boolean => {
    const [cell, sent] = [cells[i], before.cells[i]];
    return !!cell && !!sent && textOf(cell.document) === joined(sent.source);
  };

  // The edits of text come first: VS Code checks them against the latest keystroke, and then applies all or nothing.
  const edit = new vscode.WorkspaceEdit();
  const others: vscode.NotebookEdit[] = [];
  const recoded: vscode.NotebookCell[] = [];
  const staying = stayingCells(step, runs);
  for (const [i, j] of staying) {
    const [cell, old, next] = [cells[i], before.cells[i], after.cells[j]];
    if (!cell || !old || !next) continue;
    if (joined(old.source) !== joined(next.source)) {
      if (!isAsSent(i)) return undefined;
      edit.set(cell.document.uri, textEdits(cell.document, joined(next.source)));
      recoded.push(cell);
    }
    const metadata = changed(cell.metadata, metadataOf(old), metadataOf(next));
    if (metadata) others.push(vscode.NotebookEdit.updateCellMetadata(i, metadata));
  }

  for (const { aStart, aEnd, bStart, bEnd } of between(staying, cells.length, after.cells.length).toReversed()) {
    for (let i = aStart; i < aEnd; i++) if (!isAsSent(i)) return undefined;
    const made = after.cells.slice(bStart, bEnd).map((cell) => newCell(cell, step));
    others.push(vscode.NotebookEdit.replaceCells(new vscode.NotebookRange(aStart, aEnd), made));
  }

  const metadata = changed(notebook.metadata.metadata as Metadata, before.metadata, after.metadata);
  if (metadata) others.push(vscode.NotebookEdit.updateNotebookMetadata({ ...notebook.metadata, metadata }));
  if (others.length > 0) edit.set(notebook.uri, others);
  return { edit, recoded };
}

/** Their positions before and after. Where cells have moved, they move around the one that runs or has the cursor. */
function stayingCells({ cells, before, after, newOutputs }: Step, runs: Runs): Pair[] {
  const running = cells.findIndex((cell) => runs.isRunning(cell));
  const focused = cells.findIndex(({ document }) => document === vscode.window.activeTextEditor?.document);
  const oldKeys = before.cells.map(keyOf);
  const positions = new Map(oldKeys.map((key, i) => [key, i]));
  const newKeys = after.cells.map((cell, j) => {
    const i = positions.get(keyOf(cell)) ?? -1;
    const takesResults = newOutputs.includes(j) || takesCount(before.cells[i], cell);
    return takesResults && i !== running ? "" : keyOf(cell);
  });

  const fixed = [running, focused].map((i): Pair => [i, newKeys.indexOf(oldKeys[i] ?? "none")]).find(([, j]) => j >= 0);
  if (!fixed) return commonPairs(oldKeys, newKeys);
  const [i, j] = fixed;
  const above = commonPairs(oldKeys.slice(0, i), newKeys.slice(0, j));
  const below = commonPairs(oldKeys.slice(i), newKeys.slice(j));
  return [...above, ...below.map(([a, b]): Pair => [a + i, b + j])];
}

/** VS Code clears the count of a cell whose text is edited, and shows only the count that a cell was made or run with. */
function takesCount(old: IpynbCell | undefined, next: IpynbCell): boolean {
  if (!old || !next.execution_count) return false;
  return old.execution_count !== next.execution_count || joined(old.source) !== joined(next.source);
}

/** A cell cannot change its type, so one that does is another cell. */
function keyOf({ id, cell_type }: IpynbCell): string {
  return `${cell_type}:${id}`;
}

function newCell(cell: IpynbCell, { notebook }: Step): vscode.NotebookCellData {
  const data = cellData(cell, languageOf(notebook));
  const hasIds = Number(notebook.metadata.nbformat_minor) >= 5;
  if (hasIds) data.metadata = { ...data.metadata, id: cell.id };
  return data;
}

export function languageOf({ metadata }: vscode.NotebookDocument): string {
  const { language_info: info, kernelspec } = (metadata.metadata ?? {}) as Record<string, Metadata | undefined>;
  const name = info?.name ?? kernelspec?.language;
  return typeof name === "string" ? name.toLowerCase() : "python";
}

/** `current` with the keys that differ between the other two, if any do. What it has got since is kept. */
function changed(current: Metadata, before: Metadata, after: Metadata): Metadata | undefined {
  const keys = Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
  if (keys.length === 0) return undefined;
  const entries = Object.entries({ ...current, ...Object.fromEntries(keys.map((key) => [key, after[key]])) });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
