import { Dialog, Notification, showDialog, showErrorMessage } from "@jupyterlab/apputils";
import { Widget } from "@lumino/widgets";
import type { Question } from "./server.ts";
import style from "./style.css";

/** JupyterLab cuts a notification off here, and the advice comes last. */
const LONGEST_SHOWN = 140;

const said = new Set<string>();

export function sayOnce(notice: string): void {
  if (said.has(notice)) return;
  said.add(notice);
  const more = { label: "Show all", callback: () => void showErrorMessage("nbpair", notice) };
  Notification.warning(notice, { autoClose: false, actions: notice.length > LONGEST_SHOWN ? [more] : [] });
}

/** Puts each question once. One that is put off stays as a notification, for as long as it is open. */
export class Asker {
  readonly #answer: (question: string, choice: string) => Promise<void>;
  #asked: string | undefined;
  #reminder: string | undefined;

  constructor(answer: (question: string, choice: string) => Promise<void>) {
    this.#answer = answer;
  }

  ask(question: Question | undefined): void {
    if (question?.id === this.#asked) return;
    this.withdraw();
    this.#asked = question?.id;
    if (question) void this.#show(question);
  }

  withdraw(): void {
    if (this.#reminder !== undefined) Notification.dismiss(this.#reminder);
    this.#reminder = this.#asked = undefined;
  }

  async #show(question: Question): Promise<void> {
    const { id, title, choices } = question;
    const buttons = [Dialog.cancelButton({ label: "Later" }), ...choices.map((label) => Dialog.okButton({ label }))];
    // The dialog may open while the user types, and Enter must not choose.
    const { button } = await showDialog({ title, body: bodyOf(question), buttons, defaultButton: 0 });
    if (button.accept) return this.#answer(id, button.label);
    if (this.#asked !== id) return;
    const actions = [{ label: "Choose", callback: () => void this.#show(question) }];
    this.#reminder = Notification.warning(title, { autoClose: false, actions });
  }
}

function bodyOf({ places, note }: Question): Widget {
  const shown = places.flatMap(({ heading, versions }) => {
    const columns = versions.map(({ label, text }) =>
      element(
        "figure",
        element("figcaption", label),
        text === undefined ? element("em", "deleted") : element("pre", text),
      ),
    );
    return [element("h4", heading), element("section", ...columns)];
  });
  const body = new Widget({ node: element("div", element("style", style), ...shown, element("p", note)) });
  body.addClass("nbpair-question");
  return body;
}

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}
