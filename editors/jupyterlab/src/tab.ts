import { showErrorMessage } from "@jupyterlab/apputils";
import type { INotebookModel } from "@jupyterlab/notebook";
import type { ServerConnection } from "@jupyterlab/services";
import { UUID } from "@lumino/coreutils";
import { Poll } from "@lumino/polling";
import { contentOf, hasCellsOf, ID_KEY } from "./content.ts";
import { cellsToPin, distrust, editInPlace } from "./edit.ts";
import { Asker, sayOnce, sayOutdated } from "./messages.ts";
import { aroundEachSave, cancellation, type Context, fileChangedDialogOf } from "./saving.ts";
import { type Action, type Base, post, type State } from "./server.ts";

const LOOK_EVERY_MS = 1000;
const LONGEST_PAUSE_MS = 10_000;
const WINDOW = UUID.uuid4();

export interface Surroundings {
  readonly settings: ServerConnection.ISettings;
  onFilesChanged(files: readonly string[]): void;
  /** The id of the cell that has the cursor. */
  activeCell(): string | undefined;
}

/** Keeps one open notebook up to date with its files. */
export class Tab {
  readonly context: Context;
  readonly #around: Surroundings;
  readonly #turnFileChangedDialog: (state: "on" | "off") => void;
  readonly #poll: Poll;
  readonly #asker = new Asker((question, choice) => this.#choose(question, choice));
  /** The server's name for the version that the tab descends from. */
  #id = UUID.uuid4();
  #base: Base | undefined;
  #state: State | undefined;
  #latestTurn: Promise<unknown> = Promise.resolve();
  #isSaving = false;
  #hasChangedSinceFollowing = false;

  constructor(context: Context, around: Surroundings) {
    this.context = context;
    this.#around = around;
    const frequency = { interval: LOOK_EVERY_MS, max: LONGEST_PAUSE_MS };
    this.#poll = new Poll({ auto: false, factory: () => this.#catchUp(), frequency, standby: "when-hidden" });
    void context.ready.then(() => {
      this.#takeId();
      return this.#poll.start();
    });
    // A reload from the disk brings a new id.
    context.fileChanged.connect(() => this.#takeId());
    context.model.contentChanged.connect(() => (this.#hasChangedSinceFollowing = true));
    context.disposed.connect(() => {
      this.#poll.dispose();
      this.#asker.ask(undefined);
    });
    this.#turnFileChangedDialog = fileChangedDialogOf(context);
    aroundEachSave(context, (save) => this.#save(save));
  }

  get id(): string {
    return this.#id;
  }

  get isPaired(): boolean {
    return this.#state?.isPaired === true;
  }

  /** Only a server that has just answered is known to take the id out again. */
  isSavingTo(path: string): boolean {
    return this.#isSaving && this.context.path === path && this.#state !== undefined;
  }

  /** Has nbpair change the files. The tab then follows them as it would any other edit. */
  async change(action: "pair" | "unpair", details: object = {}): Promise<void> {
    await this.#inTurn(() => this.#post(action, details)).catch(showFailure);
    await this.#poll.refresh();
  }

  async #choose(question: string, choice: string): Promise<void> {
    await this.#inTurn(() => this.#follow("choose", { question, choice })).catch(showFailure);
    if (this.#state?.isOutdated) sayOutdated();
    await this.#catchUp().catch(console.warn);
  }

  async #save(save: () => Promise<void>): Promise<void> {
    if (!this.context.isReady) return save();
    await this.#catchUp().catch(console.warn);
    if (this.#state?.isHeld) await this.#asker.insist();
    if (this.#state?.isHeld) throw cancellation();
    await this.#inTurn(async () => {
      this.#isSaving = true;
      await save().finally(() => (this.#isSaving = false));
    });
    void this.#poll.refresh();
  }

  #catchUp(): Promise<void> {
    return this.#inTurn(async () => {
      const { model } = this.context;
      this.#takeId();
      let state = await this.#post("look");
      if (state.isUnknown && this.#base) state = await this.#post("look", { base: this.#base.text });
      if (this.context.isDisposed) return;
      const mayBeSettled = !!state.question && state.question.kind !== "files" && this.#hasChangedSinceFollowing;
      // A notebook that has been paired since it was opened is its own base, once it has no unsaved changes.
      const isDue = state.hasBase ? state.isBehind || mayBeSettled : state.isPaired && !model.dirty;
      if (isDue) await this.#follow("follow");
      if (!this.context.isDisposed) this.#asker.ask(this.#state?.question ?? undefined);
    });
  }

  async #follow(action: "follow" | "choose", details: object = {}): Promise<void> {
    const { model } = this.context;
    const [id, sent] = [this.#id, contentOf(model)];
    this.#hasChangedSinceFollowing = false;
    const { next, hasBase } = await this.#post(action, { ...details, notebook: sent });
    if (this.context.isDisposed) return;
    this.#takeId();
    // An answer that is passed over comes again at the next look.
    if (id !== this.#id || !hasCellsOf(model, sent)) return;
    if (!next) return hasBase ? this.#setId(id) : undefined;
    const pinned = cellsToPin(model, next.notebook, this.#around.activeCell());
    if (!pinned) return;
    keepingDirty(model, () => editInPlace(model, sent, next, pinned));
    this.#setId(next.tab);
    this.#base = next.base;
  }

  /** A shared notebook keeps its id in its metadata, where the other windows and the room's saves find it. */
  #setId(id: string): void {
    const { model } = this.context;
    this.#id = id;
    if (model.collaborative && model.getMetadata(ID_KEY) !== id)
      keepingDirty(model, () => model.setMetadata(ID_KEY, id));
  }

  #takeId(): void {
    const { model } = this.context;
    const id: unknown = model.getMetadata(ID_KEY);
    if (typeof id !== "string" || id === this.#id) return;
    [this.#id, this.#base] = [id, undefined];
    if (!model.collaborative) return keepingDirty(model, () => model.deleteMetadata(ID_KEY));
    // Another window has followed the files, and which cells came from there is not known here.
    for (const cell of model.cells) if (cell.type === "markdown") distrust(cell);
  }

  async #post(action: Action, details: object = {}): Promise<State> {
    const { path, model } = this.context;
    const [tab, former] = [this.#id, this.#state];
    const body = { path, tab, window: WINDOW, isShared: model.collaborative, baseVersion: this.#base?.version };
    try {
      this.#state = await post(action, { ...body, ...details }, this.#around.settings);
    } catch (error) {
      this.#state = undefined;
      throw error;
    } finally {
      this.#turnFileChangedDialog(this.#state?.mergesSaves ? "off" : "on");
    }
    const { base, files, filesVersion, notices } = this.#state;
    if (base && tab === this.#id) this.#base = base;
    if (filesVersion !== former?.filesVersion) this.#around.onFilesChanged(files);
    notices.forEach(sayOnce);
    return this.#state;
  }

  /** A save and an answer each change the base, so they never overlap. */
  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.#latestTurn.then(work);
    this.#latestTurn = done.catch(() => undefined);
    return done;
  }
}

const showFailure = (error: unknown): void => void showErrorMessage("nbpair", error as Error);

/** What comes from the files is no unsaved change. */
function keepingDirty(model: INotebookModel, change: () => void): void {
  const { dirty } = model;
  change();
  model.dirty = dirty;
}
