import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import { type Ipynb, joined } from "./cells.ts";
import type { Document, Snapshot } from "./document.ts";
import { notebookEdit } from "./notebook-edit.ts";
import type { Runs } from "./runs.ts";
import { textOf } from "./text-document.ts";

/** What VS Code's built-in extension for .ipynb files offers to others. */
interface IpynbExtension {
  exportNotebook(notebook: vscode.NotebookData): string | Promise<string>;
}

export class NotebookDocument implements Document {
  readonly view = "notebook";
  readonly source: vscode.NotebookDocument;
  readonly #runs: Runs;
  /** For cells that have no id of their own, as before nbformat 4.5. */
  readonly #ids = new WeakMap<vscode.NotebookCell, string>();
  #wasSaved = false;

  constructor(source: vscode.NotebookDocument, runs: Runs) {
    this.source = source;
    this.#runs = runs;
  }

  /** A notebook that VS Code has restored with unsaved edits, after a restart or a rename, is dirty only by its tab. */
  get isDirty(): boolean | undefined {
    const { isDirty, uri } = this.source;
    if (isDirty) return true;
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    return tabs.find(({ input }) => input instanceof vscode.TabInputNotebook && input.uri.fsPath === uri.fsPath)
      ?.isDirty;
  }

  /**
   * A reload replaces all cells from the first changed one to the last, which ends a run and drops keystrokes. With
   * auto-save a tab is clean in the midst of typing, and each time that it is made dirty costs a save.
   */
  get staysDirty(): Document["staysDirty"] {
    const isRunning = this.source.getCells().some((cell) => this.#runs.isRunning(cell));
    if (!isAutoSaved(this.source.uri)) return isRunning ? "always" : "never";
    if (isRunning) return "for any write";
    return this.#wasSaved ? "for a sync" : "never";
  }

  noteSave(): void {
    this.#wasSaved = true;
  }

  snapshot(): Snapshot {
    const { source } = this;
    const cells = source.getCells();
    const taken = new Set<string>();
    const data = new vscode.NotebookData(cells.map((cell) => copyOf(cell, this.#idOf(cell, taken))));
    data.metadata = { ...source.metadata, nbformat_minor: 5 };
    const print = async (): Promise<string> => (await ipynbExtension()).exportNotebook(data);
    return {
      version: source.version,
      print,
      isIn: (content) =>
        isDeepStrictEqual(
          sourcesIn(content),
          data.cells.map(({ value }) => value),
        ),
      mayStartWith: (content) => sourcesIn(content) === undefined,
      editInto: async (content, { newOutputs = [] }) => {
        const [before, after] = [JSON.parse(await print()) as Ipynb, JSON.parse(content) as Ipynb];
        const planned = notebookEdit({ notebook: source, cells, before, after, newOutputs }, this.#runs);
        if (!planned || !(await vscode.workspace.applyEdit(planned.edit))) return "overtaken";
        for (const cell of planned.recoded) this.#runs.outdate(cell);
        return "edited";
      },
    };
  }

  /** VS Code writes no key of this level to the file but those of nbformat. */
  async makeDirty(): Promise<void> {
    const { uri, metadata } = this.source;
    const edit = new vscode.WorkspaceEdit();
    edit.set(uri, [vscode.NotebookEdit.updateNotebookMetadata({ ...metadata, nbpair: randomUUID() })]);
    await vscode.workspace.applyEdit(edit);
  }

  #idOf(cell: vscode.NotebookCell, taken: Set<string>): string {
    const own: unknown = cell.metadata.id;
    const id = typeof own === "string" && !taken.has(own) ? own : (this.#ids.get(cell) ?? randomUUID());
    if (id !== own) this.#ids.set(cell, id);
    taken.add(id);
    return id;
  }
}

export function isAutoSaved(uri: vscode.Uri): boolean {
  return vscode.workspace.getConfiguration("files", uri).get("autoSave") !== "off";
}

async function ipynbExtension(): Promise<IpynbExtension> {
  const extension = vscode.extensions.getExtension<IpynbExtension>("vscode.ipynb");
  if (!extension) throw new Error("VS Code's built-in support for .ipynb files is disabled");
  return extension.activate();
}

function copyOf({ kind, document, metadata, outputs }: vscode.NotebookCell, id: string): vscode.NotebookCellData {
  const data = new vscode.NotebookCellData(kind, textOf(document), document.languageId);
  data.metadata = { ...metadata, id };
  data.outputs = outputs.map((output) => new vscode.NotebookCellOutput([...output.items], output.metadata));
  return data;
}

function sourcesIn(content: string): string[] | undefined {
  try {
    return (JSON.parse(content) as Ipynb).cells.map(({ source }) => joined(source));
  } catch {
    return undefined;
  }
}
