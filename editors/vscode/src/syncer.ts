import { setTimeout as pause } from "node:timers/promises";
import type * as vscode from "vscode";
import type { Document } from "./document.ts";
import { type Answer, folderOf } from "./nbpair.ts";
import { BEFORE_SAVE_MS } from "./save.ts";
import { type Surroundings, Tab } from "./tab.ts";

/** One save is several events, a few milliseconds apart. */
const GATHER_MS = 20;
/** VS Code tells of no change in `.git`, nor of one outside the workspace. */
const LOOK_EVERY_MS = 400;
const FILES_AT_ONCE = 200;

export interface Listener extends Surroundings {
  readonly onFound: (files: readonly string[], found: Answer) => void;
  readonly onClosed: (file: string) => void;
  readonly onError: (error: unknown) => void;
}

/** Tells nbpair of all that happens to tabs and files, one thing at a time. */
export class Syncer implements vscode.Disposable {
  readonly #around: Listener;
  readonly #tabs = new Map<Document["source"], Tab>();
  /** Written or opened, and not yet known to be paired. */
  readonly #changed = new Set<string>();
  /** Files of pairs that have no tab. */
  readonly #toSync = new Set<string>();
  readonly #clock = setInterval(() => this.#wake(), LOOK_EVERY_MS);
  /** By the path after a rename, the bases of the tabs that are being moved. */
  readonly movingBases = new Map<string, string>();
  #work: Promise<unknown> = Promise.resolve();
  #isAwake = false;

  constructor(around: Listener) {
    this.#around = around;
  }

  get tabs(): Tab[] {
    return [...this.#tabs.values()];
  }

  tabOf(source: Document["source"]): Tab | undefined {
    return this.#tabs.get(source);
  }

  dispose(): void {
    clearInterval(this.#clock);
    for (const tab of this.tabs) tab.dispose();
  }

  add(document: Document): void {
    const file = document.source.uri.fsPath;
    this.#tabs.set(document.source, new Tab(document, this.#around, this.movingBases.get(file)));
    this.movingBases.delete(file);
    this.noteFile(file);
  }

  noteFile(file: string): void {
    this.#changed.add(file);
    this.#wake();
  }

  /** Any file may be paired now, or no longer. */
  noteConfig(): void {
    for (const tab of this.tabs) {
      tab.noteConfig();
      this.noteFile(tab.file);
    }
  }

  noteChange(source: Document["source"]): void {
    const tab = this.tabOf(source);
    tab?.noteChange();
    if (tab?.files.length) this.#wake();
  }

  /** No other run of nbpair writes the tab's pair until the save is over. */
  async willSave(tab: Tab): Promise<void> {
    const save = tab.willSave();
    const held = this.inTurn(async () => {
      // Any other request would end the hold for another tab's save.
      if (this.tabs.every((each) => each === tab || !each.isSaving)) await tab.followBeforeSave();
      if (tab.isSaving) await this.#around.nbpair.ask({ action: "hold", file: tab.file });
      if (tab.isSaving) tab.clearWayForSave();
    });
    await Promise.race([held, pause(BEFORE_SAVE_MS)]);
    save.noteRelease();
  }

  didSave(source: Document["source"]): void {
    const tab = this.tabOf(source);
    tab?.didSave();
    if (tab) this.noteFile(tab.file);
  }

  choose(file: string, question: string, choice: string): Promise<void> {
    return this.inTurn(async () => {
      const tab = this.tabs.find((each) => each.file === file);
      if (tab) await tab.choose(question, choice);
      else this.#around.onAnswer(file, await this.#around.nbpair.ask({ action: "choose", file, question, choice }));
      this.#wake();
    });
  }

  inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#work.then(work).catch(this.#around.onError);
    this.#work = done;
    return done;
  }

  get #isSaving(): boolean {
    return this.tabs.some((tab) => tab.isSaving);
  }

  #wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    setTimeout(() => void this.inTurn(() => this.#round()), GATHER_MS);
  }

  async #round(): Promise<void> {
    this.#isAwake = false;
    if (this.#isSaving) return;
    // A save is told first: nbpair keeps other runs out of the pair only until its next request.
    if (!this.tabs.some((tab) => tab.hasSaveToTell)) await this.#findPairs();
    await this.#catchUp(this.tabs.filter((tab) => tab.isDue));
    for (const tab of this.tabs) {
      if (!tab.document.source.isClosed) tab.repeatSave();
      else if (!tab.hasSaveToTell) this.#forget(tab);
    }
    for (const file of [...this.#toSync]) if (!this.#isSaving) await this.#sync(file);
    if (this.#changed.size > 0 || this.tabs.some((tab) => tab.hasSaveToTell)) this.#wake();
  }

  async #catchUp(due: readonly Tab[]): Promise<void> {
    const files = new Set(due.flatMap((tab) => tab.files));
    for (const tab of this.tabs) if (files.has(tab.file)) await tab.prepare();
    const savedFirst = due.toSorted((a, b) => Number(b.hasSaveToTell) - Number(a.hasSaveToTell));
    for (const tab of savedFirst) if (!this.#isSaving) await tab.catchUp();
  }

  async #findPairs(): Promise<void> {
    const paired = new Set(this.tabs.flatMap((tab) => (tab.files.length > 0 ? tab.file : [])));
    for (const file of paired) this.#changed.delete(file);
    const [file] = this.#changed;
    if (file === undefined) return;
    const folder = folderOf(file);
    const files = [...this.#changed].slice(0, FILES_AT_ONCE).filter((each) => folderOf(each) === folder);
    for (const each of files) this.#changed.delete(each);

    const found = await this.#around.nbpair.ask({ action: "find", file, files });
    this.#around.onFound(files, found);
    for (const pair of found.pairs ?? []) {
      const tabs = this.tabs.filter((tab) => pair.includes(tab.file));
      for (const tab of tabs) tab.files = pair;
      if (tabs.length === 0) this.#toSync.add(pair.find((each) => files.includes(each)) ?? file);
    }
  }

  async #sync(file: string): Promise<void> {
    const answer = await this.#around.nbpair.ask({ action: "saved", file });
    if (!answer.isPostponed) this.#toSync.delete(file);
    this.#around.onAnswer(file, answer);
  }

  #forget(tab: Tab): void {
    tab.dispose();
    this.#tabs.delete(tab.document.source);
    if (this.tabs.some(({ file }) => file === tab.file)) return;
    this.#around.bases.keep(tab.file, undefined);
    this.#around.onClosed(tab.file);
  }
}
