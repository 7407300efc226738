import * as vscode from "vscode";
import type { Question } from "../../../src/commands/jupyter/protocol.ts";
import type { Answer } from "./nbpair.ts";

export interface Asked {
  /** The file through which it is answered. */
  readonly file: string;
  readonly question: Question;
}

/** What nbpair last said of each file. */
export class States {
  readonly #answers = new Map<string, Answer>();
  readonly #textNotebooks = new Set<string>();
  readonly #changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.#changes.event;

  of(file: string): Answer | undefined {
    return this.#answers.get(file);
  }

  get paired(): string[] {
    return [...this.#answers].flatMap(([file, { files }]) => (files?.length ? file : []));
  }

  /** The unpaired ones. */
  get textNotebooks(): string[] {
    return [...this.#textNotebooks].filter((file) => !this.of(file)?.files?.length);
  }

  /** Both tabs of a pair are asked the same. */
  get questions(): Asked[] {
    const all = [...this.#answers].flatMap(([file, { question }]) => (question ? { file, question } : []));
    return all.filter(({ question }, index) => all.findIndex((other) => other.question.id === question.id) === index);
  }

  note(file: string, answer: Answer): void {
    const earlier = this.of(file);
    const { isAgreed, isPostponed, failure, notices } = answer;
    // An answer that did not get to the files leaves their question open.
    const { files, question } = isPostponed || failure ? (earlier ?? {}) : answer;
    const state = {
      files,
      question,
      isAgreed,
      isPostponed,
      failure,
      notices: isPostponed ? earlier?.notices : notices,
    };
    const shown = new Set([...this.#answers.values()].flatMap(sentencesOf));
    for (const sentence of sentencesOf(state))
      if (!shown.has(sentence)) void vscode.window.showWarningMessage(sentence);

    this.#answers.set(file, state);
    for (const twin of isPostponed || failure ? [] : (files ?? [])) {
      const other = this.of(twin);
      const isSettled = other?.question?.kind === "files" && other.question.id !== question?.id;
      if (isSettled) this.#answers.set(twin, { ...other, question: undefined });
    }
    this.#changes.fire();
  }

  noteTextNotebooks(looked: readonly string[], found: readonly string[]): void {
    for (const file of looked) this.#textNotebooks.delete(file);
    for (const file of found) this.#textNotebooks.add(file);
    this.#changes.fire();
  }

  /** A question about the files outlasts their tabs. */
  close(file: string): void {
    if (this.of(file)?.question?.kind !== "files") this.#answers.delete(file);
    this.#changes.fire();
  }
}

export function sentencesOf({ failure, notices = [] }: Answer): readonly string[] {
  return failure === undefined ? notices : [failure];
}
