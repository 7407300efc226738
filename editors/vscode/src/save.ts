// VS Code writes a tab's file itself, and refuses to if the file is newer than the version that it loaded. It does not
// know that the tab has taken in the changes since. So just before it looks, the file is given an old date.
import fs from "node:fs";
import * as vscode from "vscode";
import type { Document, Snapshot } from "./document.ts";
import { bytesOf, stampOf } from "./stamps.ts";
import { watchFile } from "./watch-file.ts";

const LONG_AGO = new Date("2000-01-01");
/** All extensions together have a second and a half before a save. */
export const BEFORE_SAVE_MS = 1200;
/** VS Code does not say when a save has failed. One is taken to have if it has had this long to reach the file. */
const LONGEST_SAVE_MS = { unhindered: 20_000, hindered: 4000 };
/** A busy window is slow to say that it has saved. */
const LONGEST_SILENCE_MS = 60_000;

/** The file as it was just before the save. It has no bytes if there was none. */
export interface Replaced {
  readonly bytes: Buffer | undefined;
}

export interface Saved {
  readonly snapshot: Snapshot;
  /** The file's content, unless another program has written it since. */
  readonly content: string | undefined;
  readonly stamp: string;
  /** Given if the saved version may have lacked something of it. */
  readonly replaced: Replaced | undefined;
  /** Given if the saved version is from before the tab last followed its file. */
  readonly formerBase: string | undefined;
}

/** One save, from the moment at which VS Code announces it. */
export class Save {
  readonly #document: Document;
  readonly #file: string;
  /** The user may type on, and any of these may be the version that is written. */
  readonly #snapshots: [Snapshot, ...Snapshot[]];
  readonly #begun = performance.now();
  /** Of the file as it is known not to have the save yet. */
  #stamp: string;
  /** The file's true times, while it has the old date. */
  #times: fs.Stats | undefined;
  /** The version that was seen in the file. */
  #seen: Snapshot | undefined;
  #watcher: fs.FSWatcher | undefined;
  #isAwaited = true;
  #wasHindered = false;
  #replaced: Replaced | undefined;
  #isWhole = false;
  #followed: { readonly formerBase: string | undefined; readonly version: number } | undefined;

  constructor(document: Document) {
    this.#document = document;
    this.#file = document.source.uri.fsPath;
    this.#snapshots = [document.snapshot()];
    this.#stamp = stampOf(this.#file);
  }

  /** Whether VS Code is still waiting for the extension, and so has not touched the file. */
  get isEarly(): boolean {
    return this.#isAwaited && this.#age < BEFORE_SAVE_MS;
  }

  get isOverdue(): boolean {
    if (this.#age < LONGEST_SAVE_MS.hindered) return false;
    if (this.isInFile) return this.#age > LONGEST_SILENCE_MS;
    return !this.isLetThrough || this.#age > LONGEST_SAVE_MS.unhindered;
  }

  get isLetThrough(): boolean {
    return this.#times !== undefined && stampOf(this.#file) === this.#stamp;
  }

  get hasKeptFile(): boolean {
    return this.#replaced !== undefined;
  }

  /** Whether VS Code has written the file, or is at it. A sync can write the same cells, so the content only suggests it. */
  get isInFile(): boolean {
    if (this.#seen) return true;
    if (this.isEarly || stampOf(this.#file) === this.#stamp) return false;
    const content = String(bytesOf(this.#file));
    this.#seen = this.#snapshots.findLast((snapshot) => snapshot.isIn(content));
    return this.#seen !== undefined || this.#snapshots.some((snapshot) => snapshot.mayStartWith(content));
  }

  get #age(): number {
    return performance.now() - this.#begun;
  }

  /** An agent that edits a script takes no turns, and VS Code looks at the file some time before it writes it. */
  watchFile(): void {
    this.#watcher = watchFile(this.#file, () => {
      if (stampOf(this.#file) !== this.#stamp && !this.isInFile) this.keepFile();
    });
  }

  /** The extension has told VS Code to go on. */
  noteRelease(): void {
    this.#isAwaited = false;
  }

  noteChange(): void {
    this.#snapshots.push(this.#document.snapshot());
  }

  noteFollowed(formerBase: string | undefined): void {
    this.#followed = { formerBase: this.#followed?.formerBase ?? formerBase, version: this.#document.source.version };
  }

  /** The tab has followed all of the file that was kept. */
  noteWhole(): void {
    this.#isWhole = true;
  }

  keepFile(): void {
    this.#isWhole = false;
    const bytes = bytesOf(this.#file);
    // An empty file is being written this very moment.
    if (bytes?.length !== 0) this.#replaced = { bytes };
  }

  letThrough(): void {
    this.#wasHindered = this.#times !== undefined;
    try {
      const stats = fs.statSync(this.#file);
      fs.utimesSync(this.#file, stats.atime, LONG_AGO);
      [this.#times, this.#stamp] = [stats, stampOf(this.#file)];
    } catch {
      // The file is gone, or another user's. VS Code then judges the save as it would without nbpair.
    }
  }

  ended(): Saved {
    this.#finish();
    const stamp = stampOf(this.#file);
    const content = bytesOf(this.#file)?.toString() ?? "";
    const written = this.#snapshots.findLast((snapshot) => snapshot.isIn(content));
    const snapshot = written ?? this.#seen ?? (this.#document.isDirty ? this.#snapshots[0] : this.#document.snapshot());
    const missed = this.#followed && snapshot.version < this.#followed.version ? this.#followed : undefined;
    const replaced = this.#isWhole && !missed ? undefined : this.#replaced;
    return { snapshot, content: written && content, stamp, replaced, formerBase: missed?.formerBase };
  }

  /** `hindered`: another program wrote the file before VS Code looked at it, and a second try will pass. */
  failed(): "hindered" | "refused" {
    const wasHindered = this.#times !== undefined && (!this.isLetThrough || this.#wasHindered);
    this.#finish();
    return wasHindered ? "hindered" : "refused";
  }

  /** A file that still has the old date gets its own back. */
  #finish(): void {
    this.#watcher?.close();
    if (this.#times && this.isLetThrough) {
      fs.utimesSync(this.#file, this.#times.atime, this.#times.mtime);
      this.#stamp = stampOf(this.#file);
    }
    this.#times = undefined;
  }
}

/** For a save that was taken back after its tab had been closed. The copy has an ending by which nothing pairs it. */
export function keepBeside(file: string, content: string): void {
  const copy = `${file}.unsaved-${Date.now()}`;
  fs.writeFileSync(copy, content, { mode: 0o600 });
  void vscode.window.showWarningMessage(`The tab could not be merged with its file. Your work is in ${copy}.`);
}
