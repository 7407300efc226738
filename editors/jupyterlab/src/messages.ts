import { Dialog, Notification, showErrorMessage } from "@jupyterlab/apputils";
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

export function sayOutdated(): void {
  Notification.info("The files changed while you were asked, so nothing was chosen.", { autoClose: 10_000 });
}

/** These arise while the user types, and can wait. */
const QUIET: readonly Question["kind"][] = ["unsaved", "gone"];

/** Keeps the open question in view: in a dialog at first, and in a notification once it is put off. */
export class Asker {
  readonly #answer: (question: string, choice: string) => Promise<void>;
  #question: Question | undefined;
  #dialog: Dialog<unknown> | undefined;
  #reminder: string | undefined;

  constructor(answer: (question: string, choice: string) => Promise<void>) {
    this.#answer = answer;
  }

  /** A question that has only changed stays where it was, and shows the new versions. */
  ask(question: Question | undefined): void {
    const former = this.#question;
    if (question?.id === former?.id) return;
    const wasInDialog = !!this.#dialog;
    this.#question = question;
    if (question && question.title === former?.title && this.#reminder !== undefined) return;
    this.#takeDown();
    if (!question) return;
    if (QUIET.includes(question.kind) && !wasInDialog) this.#remind(question);
    else void this.insist();
  }

  /** Shows the dialog now, and ends when it is put off or its answer has been carried out. */
  async insist(): Promise<void> {
    const question = this.#question;
    if (!question || this.#dialog) return;
    this.#takeDown();
    const { id, title, choices } = question;
    const buttons = [Dialog.cancelButton({ label: "Later" }), ...choices.map((label) => Dialog.okButton({ label }))];
    // The dialog may open while the user types, and Enter must not choose.
    const dialog = new Dialog({ title, body: bodyOf(question), buttons, defaultButton: 0 });
    this.#dialog = dialog;
    const result = await dialog.launch().catch(() => undefined);
    if (this.#dialog !== dialog) return;
    this.#dialog = undefined;
    if (!result?.button.accept) return this.#remind(question);
    // If the answer settles nothing, the question comes again.
    this.#question = undefined;
    await this.#answer(id, result.button.label);
  }

  #remind({ title }: Question): void {
    const actions = [{ label: "Choose", callback: () => void this.insist() }];
    this.#reminder = Notification.warning(title, { autoClose: false, actions });
  }

  #takeDown(): void {
    const [dialog, reminder] = [this.#dialog, this.#reminder];
    this.#dialog = this.#reminder = undefined;
    dialog?.reject();
    if (reminder !== undefined) Notification.dismiss(reminder);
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
