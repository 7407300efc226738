import * as vscode from "vscode";

/** The notebook or text in front, also while the cursor is in a terminal or in one of the notebook's cells. */
export function activeDocument(): vscode.NotebookDocument | vscode.TextDocument | undefined {
  const { activeNotebookEditor, activeTextEditor } = vscode.window;
  const isText = activeTextEditor?.document.uri.scheme === "file";
  const document = isText ? activeTextEditor.document : activeNotebookEditor?.notebook;
  return document?.uri.scheme === "file" ? document : undefined;
}
