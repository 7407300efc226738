import * as vscode from "vscode";
import type { Document, Snapshot } from "./document.ts";
import { bytesOf } from "./stamps.ts";

/**
 * Finds out which version a tab last loaded from its file. VS Code tells of a reload as of any change, and calls a tab
 * clean in the event of its first edit too. So a change was a reload if the tab is still clean at the next one.
 */
export class LoadedVersion {
  readonly #document: Document;
  /** The latest change, if the tab was clean in its event. */
  #maybeLoaded: Snapshot | undefined;
  /** A version that the tab has loaded, and that is not its base yet. */
  #waiting: Snapshot | undefined;
  /** Set while the document is unchanged since its base was made of it. */
  #baseVersion: number | undefined;
  #wasDirty: boolean;

  /** Only a tab with unsaved edits comes with a base. */
  constructor(document: Document, formerBase: string | undefined) {
    const opened = document.snapshot();
    const isInFile = (): boolean => opened.isIn(String(bytesOf(document.source.uri.fsPath)));
    this.#document = document;
    this.#wasDirty = document.isDirty ?? (formerBase !== undefined || !isInFile());
    this.#maybeLoaded = this.#wasDirty ? undefined : opened;
  }

  get isDirty(): boolean {
    return (this.#wasDirty = this.#document.isDirty ?? this.#wasDirty);
  }

  get isWaiting(): boolean {
    return this.#waiting !== undefined;
  }

  noteChange(): "loaded or first edited" | "edited again" {
    const { isDirty } = this;
    const wasClean = this.#maybeLoaded !== undefined || this.#baseVersion !== undefined;
    if (!isDirty) this.#waiting = this.#maybeLoaded ?? this.#waiting;
    this.#maybeLoaded = isDirty ? undefined : this.#document.snapshot();
    this.#baseVersion = undefined;
    return wasClean || !isDirty ? "loaded or first edited" : "edited again";
  }

  /** `untold` is the saved version, if nbpair is not going to hear of the save. */
  noteSave(untold: Snapshot | undefined): void {
    [this.#maybeLoaded, this.#waiting, this.#wasDirty] = [undefined, untold, false];
  }

  noteBase({ version }: Snapshot): void {
    this.#baseVersion = version;
  }

  forgetBase(): void {
    this.#baseVersion = undefined;
  }

  /** The version of which a base is to be made now, if there is one. */
  async take(): Promise<Snapshot | undefined> {
    // By the time of any answer from the window, the news that the tab is dirty has come too.
    for (let asked; asked !== this.#maybeLoaded; await vscode.commands.executeCommand("noop"))
      asked = this.#maybeLoaded;
    const isNew = !this.isDirty && this.#baseVersion !== this.#document.source.version;
    const loaded = isNew ? this.#document.snapshot() : this.#waiting;
    this.#waiting = this.#maybeLoaded = undefined;
    if (loaded) this.noteBase(loaded);
    return loaded;
  }

  /** No base could be made of it. */
  giveBack(loaded: Snapshot): void {
    this.#waiting ??= loaded;
    this.forgetBase();
  }
}
