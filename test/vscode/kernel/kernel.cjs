// A cell prints its own code. One that says `wait()` goes on until the file `go` is beside its notebook.
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: pause } = require("node:timers/promises");
const vscode = require("vscode");

let count = 10;

async function run(cell, controller) {
  const code = cell.document.getText();
  const execution = controller.createNotebookCellExecution(cell);
  const print = (text) => new vscode.NotebookCellOutput([vscode.NotebookCellOutputItem.stdout(`${text}\n`)]);
  execution.start(Date.now());
  execution.executionOrder = ++count;
  await execution.replaceOutput(print(`ran ${code}`));
  if (code.includes("wait()")) {
    while (!fs.existsSync(path.join(cell.notebook.uri.fsPath, "..", "go"))) await pause(20);
    await execution.appendOutput(print("done"));
  }
  execution.end(true, Date.now());
}

/** By name. The editor draws only what is in view, so the page cannot tell this. */
function tabs() {
  const printed = ({ outputs }) => outputs.flatMap(({ items }) => items.map(({ data }) => Buffer.from(data))).join("");
  const notebooks = vscode.workspace.notebookDocuments.map((notebook) => {
    const cells = notebook.getCells();
    const counts = cells.map(({ metadata }) => metadata.execution_count ?? null);
    return [
      notebook,
      { counts, sources: cells.map(({ document }) => document.getText()), outputs: cells.map(printed) },
    ];
  });
  const texts = vscode.workspace.textDocuments.map((text) => [text, { text: text.getText() }]);
  const files = [...notebooks, ...texts].filter(([{ uri }]) => uri.scheme === "file");
  const shown = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  const isDirty = (uri) => shown.find(({ input }) => input?.uri?.fsPath === uri.fsPath)?.isDirty;
  return Object.fromEntries(
    files.map(([{ uri }, held]) => [path.basename(uri.fsPath), { isDirty: isDirty(uri), ...held }]),
  );
}

function cursor() {
  const { document, selection } = vscode.window.activeTextEditor ?? {};
  return document && { file: path.basename(document.uri.path), line: document.lineAt(selection.active).text };
}

exports.activate = (context) => {
  const controller = vscode.notebooks.createNotebookController("echo", "jupyter-notebook", "Echo");
  controller.supportsExecutionOrder = true;
  controller.executeHandler = async (cells) => {
    for (const cell of cells) await run(cell, controller);
  };
  const prefer = (notebook) => controller.updateNotebookAffinity(notebook, vscode.NotebookControllerAffinity.Preferred);
  vscode.workspace.notebookDocuments.forEach(prefer);

  const file = path.join(vscode.workspace.workspaceFolders[0].uri.fsPath, "..", "window.json");
  const telling = setInterval(() => {
    fs.writeFileSync(`${file}.${process.pid}`, JSON.stringify({ tabs: tabs(), cursor: cursor() }));
    fs.renameSync(`${file}.${process.pid}`, file);
  }, 50);
  const stop = { dispose: () => clearInterval(telling) };
  context.subscriptions.push(controller, stop, vscode.workspace.onDidOpenNotebookDocument(prefer));
};
