import * as vscode from "vscode";
import { stalePositions } from "../../../src/decide/stale.ts";
import { Carried } from "../../../src/notebook/carried.ts";
import type { JsonObject } from "../../../src/notebook/json.ts";
import type { Cell } from "../../../src/notebook/model.ts";
import type { Runs } from "./runs.ts";
import type { States } from "./states.ts";

/** VS Code goes on showing the number of a cell's last run, so a stale cell of a paired notebook gets a mark. */
export function markStaleCells(states: States, runs: Runs): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();
  const marked = new WeakMap<vscode.NotebookDocument, readonly vscode.NotebookCell[]>();
  const update = (notebook: vscode.NotebookDocument): void => {
    const isPaired = states.paired.includes(notebook.uri.fsPath);
    const stale = isPaired ? staleCells(notebook).filter((cell) => !runs.isRunning(cell)) : [];
    const earlier = marked.get(notebook) ?? [];
    marked.set(notebook, stale);
    if (stale.length !== earlier.length || stale.some((cell, index) => cell !== earlier[index])) changes.fire();
  };
  return vscode.Disposable.from(
    vscode.notebooks.registerNotebookCellStatusBarItemProvider("jupyter-notebook", {
      onDidChangeCellStatusBarItems: changes.event,
      provideCellStatusBarItems: (cell) => (marked.get(cell.notebook)?.includes(cell) ? mark() : []),
    }),
    vscode.workspace.onDidChangeNotebookDocument(({ notebook }) => update(notebook)),
    states.onDidChange(() => vscode.workspace.notebookDocuments.forEach(update)),
  );
}

function staleCells(notebook: vscode.NotebookDocument): vscode.NotebookCell[] {
  const cells = notebook.getCells().map(({ metadata, outputs }): Cell => ({
    type: "code",
    source: "",
    metadata: {},
    executionCount: metadata.execution_count as number | null | undefined,
    outputs: Carried.of(outputs.map(() => null)),
  }));
  const metadata = (notebook.metadata.metadata ?? {}) as JsonObject;
  return stalePositions({ cells, metadata }).map((position) => notebook.cellAt(position));
}

function mark(): vscode.NotebookCellStatusBarItem {
  const item = new vscode.NotebookCellStatusBarItem("$(history) Stale", vscode.NotebookCellStatusBarAlignment.Left);
  item.tooltip = "The code has changed since these outputs were made. Run the cell to renew them.";
  return item;
}
