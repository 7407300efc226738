import path from "node:path";
import * as vscode from "vscode";
import { activeDocument } from "./active.ts";
import { sentencesOf, type States } from "./states.ts";

interface Status {
  readonly text: string;
  readonly tooltip: string;
  readonly command: string;
  readonly needsAttention?: boolean;
}

/** Shows the state of the pair in front, and tells the menus which commands apply. */
export function showStatus(states: States): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("state", vscode.StatusBarAlignment.Left);
  item.name = "nbpair";
  const update = (): void => {
    const file = activeDocument()?.uri.fsPath;
    const status = statusOf(file, states);
    if (status) {
      Object.assign(item, { text: status.text, tooltip: status.tooltip, command: status.command });
      item.backgroundColor = status.needsAttention
        ? new vscode.ThemeColor("statusBarItem.warningBackground")
        : undefined;
      item.show();
    } else item.hide();
    setContext("nbpair.paired", states.paired);
    setContext("nbpair.textNotebooks", states.textNotebooks);
    setContext("nbpair.isPaired", file !== undefined && states.paired.includes(file));
    setContext("nbpair.hasQuestion", states.questions.length > 0);
  };
  const { onDidChangeActiveNotebookEditor, onDidChangeActiveTextEditor } = vscode.window;
  const events = [states.onDidChange, onDidChangeActiveNotebookEditor, onDidChangeActiveTextEditor];
  return vscode.Disposable.from(item, ...events.map((event) => event(update)));
}

function statusOf(file: string | undefined, states: States): Status | undefined {
  const [asked] = states.questions;
  if (asked) {
    const tooltip = asked.question.title;
    return {
      text: "$(warning) nbpair: choose a version",
      tooltip,
      command: "nbpair.showQuestion",
      needsAttention: true,
    };
  }
  const state = file === undefined ? undefined : states.of(file);
  const twins = state?.files?.filter((each) => each !== file).map((each) => path.basename(each)) ?? [];
  if (!state || twins.length === 0) return undefined;
  const [names, command] = [twins.join(", "), "nbpair.openTwin"];
  if (state.isPostponed) return { text: `$(clock) ${names}: waiting`, tooltip: "git or an editor is at work", command };
  if (state.isAgreed) return { text: `$(arrow-swap) ${names}: in step`, tooltip: "Open the twin", command };
  return {
    text: `$(warning) ${names}: not synced`,
    tooltip: sentencesOf(state).join("\n"),
    command,
    needsAttention: true,
  };
}

function setContext(key: string, value: unknown): void {
  void vscode.commands.executeCommand("setContext", key, value);
}
