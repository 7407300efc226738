import path from "node:path";
import * as vscode from "vscode";
import { CONFIG_NAMES } from "../../../src/config/config-places.ts";
import { isIpynb, isNotebookExtension } from "../../../src/formats/catalogue.ts";
import { Bases } from "./bases.ts";
import { addCommands } from "./commands.ts";
import { keepCursor } from "./cursor.ts";
import { Nbpair } from "./nbpair.ts";
import { NotebookDocument } from "./notebook-document.ts";
import { CHOOSE, QuestionPanel } from "./question-panel.ts";
import { moveTwinsAlong } from "./renames.ts";
import { Runs } from "./runs.ts";
import { markStaleCells } from "./stale-cells.ts";
import { States } from "./states.ts";
import { showStatus } from "./status-bar.ts";
import { Syncer } from "./syncer.ts";
import { TextDocument } from "./text-document.ts";

const CONFIGS = new Set(Object.values(CONFIG_NAMES).flat());

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("nbpair", { log: true });
  const nbpair = new Nbpair(context.asAbsolutePath(path.join("program", "bin", "nbpair.cjs")), log);
  const states = new States();
  const runs = new Runs();
  const panel = new QuestionPanel(states);
  const syncer = new Syncer({
    nbpair,
    bases: new Bases((context.storageUri ?? context.globalStorageUri).fsPath),
    onAnswer: (file, answer) => states.note(file, answer),
    onHeldSave: () => panel.show(),
    onFound: (files, { textNotebooks = [] }) => states.noteTextNotebooks(files, textNotebooks),
    onClosed: (file) => states.close(file),
    onError: (error) => log.error(error instanceof Error ? error : String(error)),
  });

  context.subscriptions.push(
    ...[log, nbpair, panel, syncer],
    ...hearOfNotebooks(syncer, runs),
    ...hearOfTexts(syncer),
    ...hearOfFiles(syncer),
    moveTwinsAlong(nbpair, syncer),
    showStatus(states),
    markStaleCells(states, runs),
    keepCursor(states),
    addCommands(nbpair, syncer, states),
    vscode.commands.registerCommand("nbpair.showQuestion", () => panel.show()),
    vscode.commands.registerCommand(CHOOSE, syncer.choose.bind(syncer)),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("nbpair.trust")) nbpair.dispose();
    }),
  );
}

function hearOfNotebooks(syncer: Syncer, runs: Runs): vscode.Disposable[] {
  const { workspace } = vscode;
  const add = (notebook: vscode.NotebookDocument): void => {
    const { notebookType, uri } = notebook;
    const isIpynbFile = notebookType === "jupyter-notebook" && uri.scheme === "file" && isIpynb(uri.fsPath);
    if (isIpynbFile) syncer.add(new NotebookDocument(notebook, runs));
  };
  workspace.notebookDocuments.forEach(add);
  return [
    workspace.onDidOpenNotebookDocument(add),
    workspace.onDidChangeNotebookDocument((event) => {
      runs.hear(event);
      syncer.noteChange(event.notebook);
    }),
    workspace.onWillSaveNotebookDocument((event) => {
      const tab = syncer.tabOf(event.notebook);
      if (tab?.files.length) event.waitUntil(syncer.willSave(tab));
    }),
    workspace.onDidSaveNotebookDocument((notebook) => {
      const document = syncer.tabOf(notebook)?.document;
      if (document instanceof NotebookDocument) document.noteSave();
      syncer.didSave(notebook);
    }),
  ];
}

function hearOfTexts(syncer: Syncer): vscode.Disposable[] {
  const { workspace } = vscode;
  const add = (text: vscode.TextDocument): void => {
    const { scheme, fsPath } = text.uri;
    const mayBeTwin = scheme === "file" && !isIpynb(fsPath) && isNotebookExtension(path.extname(fsPath));
    // A change of a text's language is told as a close and an open.
    if (mayBeTwin && !syncer.tabOf(text)) syncer.add(new TextDocument(text));
  };
  workspace.textDocuments.forEach(add);
  return [
    workspace.onDidOpenTextDocument(add),
    workspace.onDidChangeTextDocument(({ document }) => syncer.noteChange(document)),
    workspace.onWillSaveTextDocument((event) => {
      const tab = syncer.tabOf(event.document);
      if (tab?.files.length) event.waitUntil(syncer.willSave(tab));
    }),
    workspace.onDidSaveTextDocument((text) => syncer.didSave(text)),
  ];
}

function hearOfFiles(syncer: Syncer): vscode.Disposable[] {
  const hear = ({ scheme, fsPath }: vscode.Uri): void => {
    if (scheme !== "file") return;
    if (CONFIGS.has(path.basename(fsPath))) syncer.noteConfig();
    else if (isNotebookExtension(path.extname(fsPath))) syncer.noteFile(fsPath);
  };
  const watcher = vscode.workspace.createFileSystemWatcher("**");
  return [watcher, watcher.onDidCreate(hear), watcher.onDidChange(hear)];
}
