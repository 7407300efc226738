import path from "node:path";
import * as vscode from "vscode";
import { isIpynb } from "../../../src/formats/catalogue.ts";
import { activeDocument } from "./active.ts";
import { putCursor } from "./cursor.ts";
import type { Answer, Nbpair, Request } from "./nbpair.ts";
import type { States } from "./states.ts";
import type { Syncer } from "./syncer.ts";

const USUAL_PAIRINGS = [
  { label: "ipynb,auto:percent", description: "A script in the kernel's language, with %% before each cell" },
  { label: "ipynb,md:myst", description: "MyST Markdown" },
  { label: "ipynb,md", description: "Markdown" },
  { label: "ipynb,qmd", description: "Quarto" },
  { label: "Other…", description: "Type the formats" },
];

type Source = vscode.NotebookDocument | vscode.TextDocument;

export function addCommands(nbpair: Nbpair, syncer: Syncer, states: States): vscode.Disposable {
  /** Shows a failure, and gives no answer for it. */
  async function ask(request: Request): Promise<Answer | undefined> {
    let answer: Answer | undefined;
    await syncer.inTurn(async () => void (answer = await nbpair.ask(request)));
    if (answer?.failure === undefined) return answer;
    void vscode.window.showErrorMessage(answer.failure);
    return undefined;
  }

  async function changePairing(source: Source, request: Request): Promise<void> {
    if (syncer.tabOf(source)?.document.isDirty && !(await source.save())) return;
    const answer = await ask(request);
    if (answer) states.note(request.file, answer);
    syncer.noteFile(request.file);
  }

  async function pair(source: Source): Promise<void> {
    const file = source.uri.fsPath;
    const formats = isIpynb(file) ? await pickFormats() : await typeFormats(ownPairing(file));
    if (formats) await changePairing(source, { action: "pair", file, formats });
  }

  async function openTwin(source: Source): Promise<void> {
    const file = source.uri.fsPath;
    const notebook = await syncer.tabOf(source)?.document.snapshot().print();
    const answer = await ask({ action: "twin", file, notebook, ...cursorIn(source) });
    if (answer?.twin) await show(answer.twin);
  }

  async function openAsNotebook(source: Source): Promise<void> {
    const file = source.uri.fsPath;
    if (isIpynb(file)) return;
    const found = await ask({ action: "find", file, files: [file] });
    if (!found?.pairs?.[0]?.some(isIpynb)) {
      const { name, base } = path.parse(file);
      const detail =
        "The notebook holds the outputs, and nbpair keeps the two in step. The text gets a header that says so.";
      const offer = `Pair ${base} with ${name}.ipynb?`;
      if (!(await vscode.window.showInformationMessage(offer, { modal: true, detail }, "Pair"))) return;
      await changePairing(source, { action: "pair", file, formats: ownPairing(file) });
    }
    if (states.paired.includes(file)) await openTwin(source);
  }

  const commands = { pair, openTwin, openAsNotebook };
  const unpair = (source: Source): Promise<void> =>
    changePairing(source, { action: "unpair", file: source.uri.fsPath });
  return vscode.Disposable.from(
    ...Object.entries({ ...commands, unpair }).map(([name, act]) =>
      vscode.commands.registerCommand(`nbpair.${name}`, async (clicked?: unknown) => {
        const named = clicked instanceof vscode.Uri && syncer.tabs.find(({ file }) => file === clicked.fsPath);
        const source = named ? named.document.source : activeDocument();
        if (source) await act(source);
        else void vscode.window.showInformationMessage("Open a notebook or a text that is saved in a file first.");
      }),
    ),
  );
}

function ownPairing(text: string): string {
  return `ipynb,${path.extname(text).slice(1)}`;
}

async function pickFormats(): Promise<string | undefined> {
  const picked = await vscode.window.showQuickPick(USUAL_PAIRINGS, { placeHolder: "Pair the notebook with" });
  return picked === USUAL_PAIRINGS.at(-1) ? typeFormats("ipynb,py:percent") : picked?.label;
}

function typeFormats(value: string): Thenable<string | undefined> {
  return vscode.window.showInputBox({ value, prompt: "Formats, such as ipynb,py:percent or ipynb,md:myst" });
}

function cursorIn(source: Source): { readonly cell?: number; readonly line: number } {
  const { activeNotebookEditor, activeTextEditor: editor } = vscode.window;
  const lineIn = (text: vscode.TextDocument): number => (editor?.document === text ? editor.selection.active.line : 0);
  if (!("notebookType" in source)) return { line: lineIn(source) };
  const cell = activeNotebookEditor?.notebook === source ? activeNotebookEditor.selection.start : 0;
  return { cell, line: cell < source.cellCount ? lineIn(source.cellAt(cell).document) : 0 };
}

async function show({ file, cell = 0, line }: NonNullable<Answer["twin"]>): Promise<void> {
  const [uri, selection] = [vscode.Uri.file(file), new vscode.Range(line, 0, line, 0)];
  const shown = [...vscode.window.visibleTextEditors, ...vscode.window.visibleNotebookEditors];
  const viewColumn = shown.find(
    (each) => ("notebook" in each ? each.notebook : each.document).uri.fsPath === file,
  )?.viewColumn;
  if (!isIpynb(file))
    return void (await vscode.window.showTextDocument(uri, { selection, viewColumn, preview: false }));
  const notebook = await vscode.workspace.openNotebookDocument(uri);
  const editor = await vscode.window.showNotebookDocument(notebook, { viewColumn, preview: false });
  if (cell < notebook.cellCount) await putCursor(editor, notebook.cellAt(cell), { selection });
}
