import * as vscode from "vscode";
import type { Place } from "../../../src/commands/jupyter/protocol.ts";
import { escaped } from "../../../src/render/html/escape.ts";
import type { Asked, States } from "./states.ts";

export const CHOOSE = "nbpair.choose";

const STYLE = `
  section { display: flex; flex-wrap: wrap; gap: 1em }
  figure { flex: 1 1 14em; margin: 0; min-width: 0 }
  figcaption { margin-bottom: 0.3em; color: var(--vscode-descriptionForeground) }
  pre { margin: 0; padding: 0.6em; white-space: pre-wrap; overflow-wrap: anywhere; background: var(--vscode-textCodeBlock-background);
    font-family: var(--vscode-editor-font-family); font-size: var(--vscode-editor-font-size) }
  a, a:hover { display: inline-block; margin: 0 0.6em 0.6em 0; padding: 0.4em 0.9em; border-radius: 2px; text-decoration: none;
    color: var(--vscode-button-foreground); background: var(--vscode-button-background) }`;

/** Shows the open questions beside the editor. It takes no focus, since one may come while the user types. */
export class QuestionPanel implements vscode.Disposable {
  readonly #states: States;
  readonly #listening: vscode.Disposable;
  #panel: vscode.WebviewPanel | undefined;
  /** The user may close the panel, and it opens by itself only for another question than these. */
  #shown = new Set<string>();

  constructor(states: States) {
    this.#states = states;
    this.#listening = states.onDidChange(() => this.#update());
  }

  show(): void {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (!this.#panel) {
      this.#panel = vscode.window.createWebviewPanel("nbpair", "nbpair", place, { enableCommandUris: [CHOOSE] });
      this.#panel.onDidDispose(() => (this.#panel = undefined));
    } else if (!this.#panel.visible) this.#panel.reveal(undefined, true);
    this.#panel.webview.html = pageOf(this.#states.questions);
  }

  dispose(): void {
    this.#listening.dispose();
    this.#panel?.dispose();
  }

  #update(): void {
    const { questions } = this.#states;
    const titles = questions.map(({ question }) => question.title);
    if (questions.length === 0) this.#panel?.dispose();
    else if (titles.some((title) => !this.#shown.has(title))) this.show();
    else if (this.#panel) this.#panel.webview.html = pageOf(questions);
    this.#shown = new Set(titles);
  }
}

function pageOf(questions: readonly Asked[]): string {
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`;
  return `<!doctype html><html><head>${policy}<style>${STYLE}</style></head><body>${questions.map(articleOf).join("")}`;
}

function articleOf({ file, question: { id, title, places, note, choices } }: Asked): string {
  const buttons = choices.map((choice) => {
    const link = `command:${CHOOSE}?${encodeURIComponent(JSON.stringify([file, id, choice]))}`;
    return `<a role="button" href="${escaped(link)}">${escaped(choice)}</a>`;
  });
  return `<h2>${escaped(title)}</h2>${places.map(sectionOf).join("")}<p>${escaped(note)}</p>${buttons.join("")}`;
}

function sectionOf({ heading, versions }: Place): string {
  const figures = versions.map(({ label, text }) => {
    const shown = text === undefined ? "<em>deleted</em>" : `<pre>${escaped(text)}</pre>`;
    return `<figure><figcaption>${escaped(label)}</figcaption>${shown}</figure>`;
  });
  return `<h4>${escaped(heading)}</h4><section>${figures.join("")}</section>`;
}
