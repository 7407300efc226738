import * as vscode from "vscode";

/** What is known of the cells' runs. VS Code tells other extensions than the kernel's only of a cell's summary. */
export class Runs {
  readonly #running = new WeakSet<vscode.NotebookCell>();
  /** The cells that got other code after their last run began, with the count of that run. */
  readonly #outdated = new WeakMap<vscode.NotebookCell, number>();

  isRunning(cell: vscode.NotebookCell): boolean {
    return this.#running.has(cell);
  }

  outdate(cell: vscode.NotebookCell): void {
    const count = cell.executionSummary?.executionOrder;
    if (count !== undefined) this.#outdated.set(cell, count);
  }

  hear({ notebook, cellChanges }: vscode.NotebookDocumentChangeEvent): void {
    for (const { cell, executionSummary: summary, metadata } of cellChanges) {
      if (summary) this.#hearOfRun(cell, summary);
      // At the end of a run VS Code gives the cell its count, whatever code it has by then.
      if (metadata?.execution_count && metadata.execution_count === this.#outdated.get(cell))
        void clearCount(notebook, cell);
    }
  }

  #hearOfRun(
    cell: vscode.NotebookCell,
    { executionOrder, success, timing }: vscode.NotebookCellExecutionSummary,
  ): void {
    const isRunning = executionOrder !== undefined && success === undefined && timing === undefined;
    if (isRunning && !this.#running.has(cell)) this.#outdated.delete(cell);
    if (isRunning) this.#running.add(cell);
    else this.#running.delete(cell);
  }
}

function clearCount({ uri }: vscode.NotebookDocument, { index, metadata }: vscode.NotebookCell): Thenable<boolean> {
  const edit = new vscode.WorkspaceEdit();
  edit.set(uri, [vscode.NotebookEdit.updateCellMetadata(index, { ...metadata, execution_count: null })]);
  return vscode.workspace.applyEdit(edit);
}
