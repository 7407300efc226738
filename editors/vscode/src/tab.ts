import fs from "node:fs";
import type { TabRequest } from "../../../src/commands/jupyter/vscode/protocol.ts";
import type { Bases } from "./bases.ts";
import type { Document, Snapshot } from "./document.ts";
import { LoadedVersion } from "./loaded-version.ts";
import type { Answer, Nbpair } from "./nbpair.ts";
import { isAutoSaved } from "./notebook-document.ts";
import { keepBeside, Save, type Saved } from "./save.ts";
import { haveChanged, type Stamps, stampsOf } from "./stamps.ts";
import { watchFile } from "./watch-file.ts";

export interface Surroundings {
  readonly nbpair: Nbpair;
  readonly bases: Bases;
  readonly onAnswer: (file: string, answer: Answer) => void;
  readonly onHeldSave: () => void;
}

/**
 * - `behind`: there is something to follow, or nbpair has not said yet.
 * - `followed`: the tab has all edits of its file that do not conflict with its own.
 * - `held`: it has unsaved work from another branch.
 * - `unreadable`: nbpair cannot merge with its file, so VS Code judges a save as it would any other.
 */
type Standing = "behind" | "followed" | "held" | "unreadable";

/**
 * Keeps one open document up to date with its files. VS Code reloads a clean tab itself, and nbpair is only told of
 * that. A dirty one is edited in place.
 */
export class Tab {
  readonly document: Document;
  readonly file: string;
  /** Those of its pair. A tab with none is left alone. */
  files: readonly string[] = [];
  readonly #around: Surroundings;
  readonly #loaded: LoadedVersion;
  #base: string | undefined;
  #standing: Standing = "behind";
  /** The files of git's that change with the branch. */
  #watched: readonly string[] = [];
  /** As the files were just before nbpair last looked at them. */
  #stamps: Stamps | undefined;
  /** As its file and git's were when the tab was last known to lack nothing of them. */
  #wholeAt: Stamps | undefined;
  #isDue = true;
  #save: Save | undefined;
  /** The saves that nbpair has not heard of yet, in order. */
  readonly #untold: Saved[] = [];
  /** The last save overwrote something, and the tab has not followed its file since. */
  #overwrote = false;
  #owesSave = false;
  /** nbpair is merging a save into what it overwrote. Meanwhile the file may hold that older version again. */
  #isMending = false;
  /** Open while a write of the file must find the tab dirty. */
  #guard: fs.FSWatcher | undefined;

  constructor(document: Document, around: Surroundings, formerBase?: string) {
    this.document = document;
    this.file = document.source.uri.fsPath;
    this.#around = around;
    this.#base = formerBase ?? around.bases.read(this.file);
    this.#loaded = new LoadedVersion(document, this.#base);
  }

  get baseOfUnsavedEdits(): string | undefined {
    return this.#loaded.isDirty ? this.#base : undefined;
  }

  get isDue(): boolean {
    if (this.hasSaveToTell) return true;
    return this.files.length > 0 && (this.#isDue || haveChanged([...this.files, ...this.#watched], this.#stamps));
  }

  /** Meanwhile nbpair must write no file, and edit no tab. */
  get isSaving(): boolean {
    return this.#save?.isOverdue === false;
  }

  get hasSaveToTell(): boolean {
    return this.#untold.length > 0;
  }

  get #hasOverwritten(): boolean {
    return this.#untold.some(({ replaced }) => replaced);
  }

  noteChange(): void {
    this.#save?.noteChange();
    const isNews = this.#loaded.noteChange() === "loaded or first edited";
    // Typing may start a conflict with the file, or end one.
    this.#isDue ||= isNews || !this.#wholeAt;
    if (this.files.length === 0 || this.document.staysDirty !== "for any write") this.dispose();
    else this.#guard ??= watchFile(this.file, () => this.#forestallReload());
  }

  dispose(): void {
    this.#guard?.close();
    this.#guard = undefined;
  }

  noteConfig(): void {
    this.#isDue = true;
  }

  /** Comes before the sync of any tab of the pair, since each may write this tab's file. */
  async prepare(): Promise<void> {
    if (!this.hasSaveToTell) await this.#tellOfLoad();
    if (this.#loaded.isDirty || this.document.source.isClosed) return;
    const twins = this.files.filter((file) => file !== this.file);
    const isToBeWritten = haveChanged(twins, this.#stamps) && !haveChanged([this.file], this.#wholeAt);
    const { staysDirty } = this.document;
    const isAtRisk = staysDirty === "always" || (staysDirty !== "never" && isToBeWritten);
    if (this.#hasOverwritten || isAtRisk) await this.document.makeDirty();
  }

  async catchUp(): Promise<void> {
    const saved = this.#untold.shift();
    if (saved) await this.#tellOfSave(saved);
    // A later save is told in the next round, which first makes the tab dirty for it.
    if (this.hasSaveToTell) return;
    if (this.document.source.isClosed || this.isSaving) return;
    if (!this.#stamps && this.#base !== undefined) await this.#ask({ action: "open" });
    this.#isDue = false;
    const stamps = stampsOf([...this.files, ...this.#watched]);
    // A dirty tab with no base cannot follow, so its file must stay as it is until it has been saved.
    if (this.#base !== undefined) await this.#look(this.#base, stamps);
    this.#stamps = stamps;
    this.#around.bases.keep(this.file, this.baseOfUnsavedEdits);
  }

  async choose(question: string, choice: string): Promise<void> {
    const [base, snapshot] = [this.#base, this.document.snapshot()];
    const answer = await this.#ask({ action: "choose", question, choice, base, notebook: await snapshot.print() });
    if (this.#loaded.isDirty) await this.#show(answer, snapshot);
    else if (answer.notebook === undefined) this.#base = answer.base ?? base;
    this.#isDue = true;
  }

  willSave(): Save {
    this.#save?.failed();
    this.#save = new Save(this.document);
    this.#owesSave = false;
    this.clearWayForSave();
    if (this.document.view === "text") this.#save.watchFile();
    return this.#save;
  }

  /** A tab that has followed in time spares nbpair the merge after the save, and VS Code a second save. */
  async followBeforeSave(): Promise<void> {
    const save = this.#save;
    if (!save?.isEarly || !save.hasKeptFile) return;
    if (this.hasSaveToTell || !this.#loaded.isDirty) return;
    const stamps = stampsOf([this.file, ...this.#watched]);
    const isWhole = await this.#follow();
    if (isWhole && !haveChanged([...stamps.keys()], stamps)) {
      this.clearWayForSave();
      save.noteWhole();
    }
  }

  /** Comes again once no run of nbpair can write the file. VS Code may not wait for that. */
  clearWayForSave(): void {
    const save = this.#save;
    if (!save || save.isLetThrough) return;
    const mayLackEdits = haveChanged([this.file, ...this.#watched], this.#wholeAt);
    if (this.#base === undefined || (mayLackEdits && this.#standing === "unreadable")) return;
    if (mayLackEdits && !this.#isMending && !save.isInFile) save.keepFile();
    // The save of a held tab is taken back. Auto-save would try it again and again, unless VS Code refuses it.
    const isHeld = this.#standing === "held" && isAutoSaved(this.document.source.uri);
    // Two saves in a row that overwrite a script mean that an agent is at it. Then VS Code's refusal is the safer way.
    const isContested = this.document.view === "text" && mayLackEdits && this.#overwrote;
    if (isHeld || isContested) this.#owesSave = true;
    else save.letThrough();
  }

  /** "Save without Formatting" is not announced. */
  didSave(): void {
    const saved = (this.#save ?? new Save(this.document)).ended();
    const isPaired = this.files.length > 0;
    const replacedOwnSave = this.#untold.at(-1)?.content === String(saved.replaced?.bytes);
    if (isPaired) this.#untold.push(replacedOwnSave ? { ...saved, replaced: undefined } : saved);
    this.#loaded.noteSave(isPaired ? undefined : saved.snapshot);
    const isWhole = !this.#hasOverwritten && saved.content !== undefined;
    this.#wholeAt = isWhole ? new Map([...stampsOf(this.#watched), [this.file, saved.stamp]]) : undefined;
    this.#overwrote = this.#hasOverwritten;
    this.#save = undefined;
    this.#isDue = true;
  }

  /** Saves again where a save did not go through as it was. It is not waited for, since it needs a turn of its own. */
  repeatSave(): void {
    if (this.isSaving) return;
    if (this.#save?.failed() === "hindered") this.#owesSave = true;
    if (!this.#owesSave || this.hasSaveToTell || this.#standing !== "followed") return;
    this.#owesSave = false;
    if (this.#loaded.isDirty) void this.document.source.save();
  }

  #forestallReload(): void {
    if (this.#loaded.isDirty || this.isSaving || !haveChanged([this.file], this.#wholeAt)) return;
    void this.document.makeDirty();
  }

  /** A clean tab also needs a new base on another branch that has the same file. */
  async #tellOfLoad(): Promise<void> {
    if (haveChanged(this.#watched, this.#stamps)) this.#loaded.forgetBase();
    const loaded = await this.#loaded.take();
    if (!loaded) return;
    const stamps = stampsOf([this.file, ...this.#watched]);
    const { base, isCurrent } = await this.#ask({ action: "loaded", notebook: await loaded.print() });
    if (base === undefined) this.#loaded.giveBack(loaded);
    if (!this.hasSaveToTell) this.#wholeAt = isCurrent ? stamps : undefined;
  }

  async #tellOfSave({ snapshot, content, replaced, formerBase }: Saved): Promise<void> {
    const [base, notebook] = [formerBase ?? this.#base, content ?? (await snapshot.print())];
    this.#standing = "behind";
    if (!replaced || base === undefined) {
      // A file that a later save has overwritten is synced only once that is mended.
      const synced: Answer = this.#hasOverwritten ? {} : await this.#ask({ action: "saved", notebook, base });
      // What a hook runner rolls back, VS Code reloads. So a save is the base at once, also if its sync has to wait.
      const hasBase = synced.base !== undefined && !synced.isPostponed;
      const answer = hasBase ? synced : await this.#ask({ action: "loaded", notebook });
      if (answer.base === undefined) this.#loaded.giveBack(snapshot);
      else this.#loaded.noteBase(snapshot);
      return;
    }

    // The tab has been made dirty again, and so still has all that this does not get into the file.
    this.#isMending = true;
    const answer = await this.#ask({
      action: "overwrote",
      notebook,
      base,
      replaced: replaced.bytes?.toString("base64"),
    });
    this.#isMending = false;
    // A save that began meanwhile will overwrite the mended file.
    if (this.#save && !this.#save.isInFile) this.#save.keepFile();
    if (answer.failure) this.#standing = "unreadable";
    else if (answer.isHeld) this.#around.onHeldSave();
    else this.#owesSave = !isAutoSaved(this.document.source.uri);
    if (answer.base !== undefined) return;
    // Any later save has been taken back with this one.
    const last = this.#untold.splice(0).at(-1);
    if (this.document.source.isClosed) keepBeside(this.file, (await last?.snapshot.print()) ?? notebook);
  }

  async #look(base: string, stamps: Stamps): Promise<void> {
    const { failure, isPostponed, isBroken, isBehind } = await this.#ask({ action: "look", base });
    if (failure) this.#standing = "unreadable";
    if (failure || isPostponed || isBroken || this.hasSaveToTell) return;
    this.#standing = isBehind ? "behind" : "followed";
    if (isBehind) this.#wholeAt = undefined;
    // The twin changed too late for `prepare`. VS Code may not have seen the new file yet.
    const wasWrittenNow = isBehind && haveChanged([this.file], stamps) && !haveChanged(this.#watched, stamps);
    if (wasWrittenNow && !this.#loaded.isDirty && this.document.staysDirty !== "never") await this.document.makeDirty();
    const isWhole = !isBehind || (this.#loaded.isDirty && !this.isSaving && (await this.#follow()));
    if (isWhole && !this.hasSaveToTell && !this.isSaving) this.#wholeAt = stamps;
  }

  /** Returns whether the tab now lacks nothing of its file. */
  async #follow(): Promise<boolean> {
    // VS Code may have reloaded the tab just before it became dirty.
    if (this.#loaded.isWaiting) await this.#tellOfLoad();
    const [base, snapshot] = [this.#base, this.document.snapshot()];
    if (base === undefined) return false;
    const answer = await this.#ask({ action: "follow", base, notebook: await snapshot.print() });
    return (await this.#show(answer, snapshot)) && !answer.isBehind && answer.question?.kind !== "unsaved";
  }

  async #show(answer: Answer, sent: Snapshot): Promise<boolean> {
    const { notebook, base, isHeld } = answer;
    if (isHeld) this.#standing = "held";
    if (base === undefined) return false;
    // A tab that was saved or reverted meanwhile has another base by now.
    const isSameTab = (): boolean => this.#loaded.isDirty && !this.#loaded.isWaiting && !this.hasSaveToTell;
    const mayEdit = isSameTab() && (!this.isSaving || this.#save?.isEarly === true);
    // Once the tab shows the edits, a file that has them can no longer be told from one that VS Code has written.
    if (this.isSaving) this.clearWayForSave();
    const isShown = mayEdit && (notebook === undefined || (await sent.editInto(notebook, answer)) === "edited");
    if (!isShown || !isSameTab()) {
      this.#isDue = true;
      return false;
    }
    this.#save?.noteFollowed(this.#base);
    this.#overwrote = false;
    [this.#base, this.#standing] = [base, "followed"];
    return true;
  }

  async #ask(request: TabRequest): Promise<Answer> {
    const answer = await this.#around.nbpair.ask({ ...request, file: this.file, view: this.document.view });
    const isForShowing = request.action === "follow" || request.action === "choose";
    if (!isForShowing) this.#base = answer.base ?? this.#base;
    this.#watched = answer.watched ?? this.#watched;
    this.#isDue ||= answer.isPostponed === true;
    const knowsPair = !answer.isPostponed && (answer.isAgreed || !answer.notices?.length) && fs.existsSync(this.file);
    if (knowsPair && answer.files) this.files = answer.files;
    // What a dirty tab is to be asked is known only once it has followed.
    const isInterim =
      request.action === "loaded" || (request.action === "look" && answer.isBehind && this.#loaded.isDirty);
    if (!isInterim || answer.failure) this.#around.onAnswer(this.file, { ...answer, files: this.files });
    return answer;
  }
}
