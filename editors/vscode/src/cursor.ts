import * as vscode from "vscode";
import type { States } from "./states.ts";

interface Cursor {
  readonly cell: vscode.NotebookCell;
  readonly index: number;
  readonly selection: vscode.Selection;
}

/** When the cell with the cursor is made anew, as by a reload, the cursor goes to the same place in the new one. */
export function keepCursor(states: States): vscode.Disposable {
  let cursor: Cursor | undefined;
  const note = (editor: vscode.TextEditor | undefined): void => {
    const cells = vscode.window.activeNotebookEditor?.notebook.getCells() ?? [];
    const cell = cells.find(({ document }) => document === editor?.document);
    cursor = cell && editor && { cell, index: cell.index, selection: editor.selection };
  };
  const restore = ({ notebook, contentChanges }: vscode.NotebookDocumentChangeEvent): void => {
    if (!cursor || !states.paired.includes(notebook.uri.fsPath)) return;
    const { cell, index, selection } = cursor;
    if (!contentChanges.some(({ removedCells }) => removedCells.includes(cell))) return;
    const added = contentChanges.flatMap(({ addedCells }) => addedCells);
    const id: unknown = cell.metadata.id;
    const heir = added.find((each) => (id === undefined ? each.index === index : each.metadata.id === id));
    const editor = vscode.window.activeNotebookEditor;
    cursor = undefined;
    if (heir && editor?.notebook === notebook) {
      // The cell then takes the focus only if the notebook has it, and not from a terminal.
      void putCursor(editor, heir, { selection, preserveFocus: true });
    }
  };
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(note),
    vscode.window.onDidChangeTextEditorSelection(() => note(vscode.window.activeTextEditor)),
    vscode.workspace.onDidChangeNotebookDocument(restore),
  );
}

export async function putCursor(
  { viewColumn }: vscode.NotebookEditor,
  { document }: vscode.NotebookCell,
  options: vscode.TextDocumentShowOptions,
): Promise<void> {
  await vscode.commands.executeCommand("vscode.open", document.uri, { viewColumn, ...options });
}
