import { showErrorMessage } from "@jupyterlab/apputils";
import type { DocumentRegistry } from "@jupyterlab/docregistry";
import type { INotebookModel } from "@jupyterlab/notebook";
import type { ServerConnection } from "@jupyterlab/services";
import { UUID } from "@lumino/coreutils";
import { Poll } from "@lumino/polling";
import { editInPlace, ID_KEY, inputsOf, movesCells, sameCells } from "./inputs.ts";
import { Asker, sayOnce } from "./messages.ts";
import { type Action, post, type State } from "./server.ts";

const LOOK_EVERY_MS = 1000;
const LONGEST_PAUSE_MS = 10_000;

export type Context = DocumentRegistry.IContext<INotebookModel>;

/** Keeps one open notebook up to date with its files. */
export class Tab {
  readonly context: Context;
  readonly #settings: ServerConnection.ISettings;
  readonly #onFilesChanged: (files: readonly string[]) => void;
  readonly #turnFileChangedDialog: (state: "on" | "off") => void;
  readonly #poll: Poll;
  readonly #asker = new Asker((question, choice) => this.change("choose", { question, choice }));
  #state: State | undefined;
  #isSaving = false;
  #saves = 0;

  constructor(
    context: Context,
    settings: ServerConnection.ISettings,
    onFilesChanged: (files: readonly string[]) => void,
  ) {
    this.context = context;
    this.#settings = settings;
    this.#onFilesChanged = onFilesChanged;
    const frequency = { interval: LOOK_EVERY_MS, max: LONGEST_PAUSE_MS };
    this.#poll = new Poll({ auto: false, factory: () => this.#look(), frequency, standby: "when-hidden" });
    void context.ready.then(() => this.#poll.start());
    context.saveState.connect((_, state) => {
      this.#isSaving = state === "started";
      this.#saves++;
      if (state === "completed") void this.#poll.refresh();
    });
    context.disposed.connect(() => {
      this.#poll.dispose();
      this.#asker.withdraw();
    });
    this.#turnFileChangedDialog = fileChangedDialogOf(context);
  }

  get isPaired(): boolean {
    return this.#state?.isPaired === true;
  }

  /** Has nbpair change the files. The tab then follows them as it would any other edit. */
  async change(action: "choose" | "pair" | "unpair", details: object = {}): Promise<void> {
    try {
      await this.#post(action, details);
    } catch (error) {
      void showErrorMessage("nbpair", error as Error);
    }
    await this.#poll.refresh();
  }

  async #look(): Promise<void> {
    const { model } = this.context;
    const { isPaired, hasBase, isBehind } = await this.#post("look");
    if (this.context.isDisposed || this.#isSaving) return;
    if (isPaired && model.getMetadata(ID_KEY) === undefined)
      keepingDirty(model, () => model.setMetadata(ID_KEY, UUID.uuid4()));
    // With no unsaved changes, the tab itself is the base that the server lacks.
    const canFollow = model.getMetadata(ID_KEY) !== undefined && (hasBase || !model.dirty);
    if (canFollow && isBehind) await this.#follow();
    if (!this.context.isDisposed) this.#asker.ask(this.#state?.question ?? undefined);
  }

  async #follow(): Promise<void> {
    const { model, sessionContext } = this.context;
    const [saves, id, sent] = [this.#saves, model.getMetadata(ID_KEY) as unknown, inputsOf(model)];
    const { next, files } = await this.#post("follow", { notebook: sent });
    this.#onFilesChanged(files);
    if (!next || this.context.isDisposed) return;
    // An answer that is passed over comes again at the next look.
    const isOvertaken = saves !== this.#saves || id !== model.getMetadata(ID_KEY) || !sameCells(sent, inputsOf(model));
    // JupyterLab moves a cell by making a copy, to which the kernel would send nothing.
    const wouldCutOff = sessionContext.session?.kernel?.status === "busy" && movesCells(sent, next.notebook);
    if (isOvertaken || wouldCutOff) return;
    keepingDirty(model, () => {
      editInPlace(model, sent, next.notebook);
      model.setMetadata(ID_KEY, next.tab);
    });
  }

  async #post(action: Action, details: object = {}): Promise<State> {
    const { path, model } = this.context;
    try {
      this.#state = await post(action, { path, tab: model.getMetadata(ID_KEY) as unknown, ...details }, this.#settings);
    } catch (error) {
      this.#state = undefined;
      throw error;
    } finally {
      this.#turnFileChangedDialog(this.#state?.mergesSaves ? "off" : "on");
    }
    this.#state.notices.forEach(sayOnce);
    return this.#state;
  }
}

/** What comes from the files is no unsaved change. */
function keepingDirty(model: INotebookModel, change: () => void): void {
  const { dirty } = model;
  change();
  model.dirty = dirty;
}

/**
 * Before a save, JupyterLab asks what to do if the file's hash is not the one in `contentsModel`, or with no hash there,
 * if the file is newer by more than a margin. Returns what turns that question on and off.
 */
function fileChangedDialogOf(context: Context): (state: "on" | "off") => void {
  const prototype = Object.getPrototypeOf(context) as Context;
  const margin = context.lastModifiedCheckMargin;
  let isOff = false;
  Object.defineProperty(context, "contentsModel", {
    get() {
      const known = Reflect.get(prototype, "contentsModel", context);
      return known && isOff ? { ...known, hash: undefined } : known;
    },
  });
  return (state) => {
    isOff = state === "off";
    context.lastModifiedCheckMargin = isOff ? Infinity : margin;
  };
}
