// What an editor's extension asks, and what it is told: one line of JSON each, in turn. Each extension carries its own
// nbpair, so the two ends always have one version. Paths are absolute, and a notebook is the text of an .ipynb file.
//
// nbpair remembers nothing between requests. For each tab the editor keeps a `base`, which says what the tab last loaded
// or saved, and on which branch. The editor never looks into it, and replaces it with the one that an answer brings.

export interface TabState {
  /** All that the tab shows, with its outputs. Every cell has an id, by which the answer names it. */
  readonly notebook: string;
  readonly base: string;
}

export type Request = {
  readonly file: string;
  /** Jupyter's secret in base64, from a server that keeps the signatures of trusted notebooks itself. See `trust`. */
  readonly secret?: string;
} & (
  | /** The file is about to be opened. Its pair is synced, unless the user may only read. */
    { readonly action: "open"; readonly isReadOnly?: boolean }
    /** A tab has loaded or reloaded this notebook from its file, and needs a base. Nothing is written. */
  | { readonly action: "loaded"; readonly notebook: string }
  /** Something that the tab watches has changed. The pair is synced, and `isBehind` says whether to follow. */
  | { readonly action: "look"; readonly base: string }
  /** The pair is synced, and the file is merged into the tab. */
  | ({ readonly action: "follow" } & TabState)
  /** The editor has written the file itself. A tab says what it wrote; a text editor says nothing. */
  | ({ readonly action: "saved" } & Partial<TabState>)
  /** nbpair is to save the tab, merged with what its file has had since the base. With no base it replaces the file. */
  | { readonly action: "write"; readonly notebook: string; readonly base?: string }
  /** A new notebook is about to get this name. That fails if another notebook's file stands where its twin belongs. */
  | { readonly action: "create"; readonly notebook: string }
  /** The user's answer to the question with this id. With a tab, it goes on as `follow` does. */
  | ({ readonly action: "choose"; readonly question: string; readonly choice: string } & Partial<TabState>)
  | { readonly action: "move"; readonly to: string }
  | { readonly action: "pair"; readonly formats: string }
  | { readonly action: "unpair" }
);

export interface Answer {
  /** Why the request could not be carried out. */
  readonly failure?: string;
  /** The failure is that the name is taken. */
  readonly isTaken?: boolean;
  /** What the user should hear of. */
  readonly notices?: readonly string[];
  /** The files of the pair, if there is one. */
  readonly files?: readonly string[];
  /** The files of git's that change with the branch. A tab watches these, its own file and `files`. */
  readonly watched?: readonly string[];
  /** Whether the files now hold the same inputs. */
  readonly isAgreed?: boolean;
  /** git or an editor is at work on the files. Ask again in a moment. */
  readonly isPostponed?: boolean;
  /** A file is emptied or holds git's markers, and no tab is to follow it there. */
  readonly isBroken?: boolean;
  /** Whether `follow` has anything for the tab. */
  readonly isBehind?: boolean;
  /** Whether the file is just what the tab's base says, so that the editor may write the tab over it. */
  readonly isCurrent?: boolean;
  /** The tab must not be saved until `question` is answered. After `write`, it was not. */
  readonly isHeld?: boolean;
  /** The question has changed or is settled, so nothing was chosen. */
  readonly isOutdated?: boolean;
  /** It comes with each answer for as long as it is open, as the files are then. */
  readonly question?: Question | undefined;
  /** What the tab is to show, if that is not what it has. */
  readonly notebook?: string | undefined;
  /** The positions in `notebook` of the cells whose outputs are not the tab's. Any cell's run count may have changed. */
  readonly newOutputs?: readonly number[];
  /** The tab's base from then on. If `notebook` came with it, only once the tab shows that. */
  readonly base?: string;
  readonly moves?: readonly { readonly from: string; readonly to: string }[];
  /** In order: if the first signature is that of a trusted notebook, so is the second. */
  readonly trust?: readonly { readonly from: string; readonly to: string }[];
}

export interface Question {
  /** Changes with anything that the question shows. */
  readonly id: string;
  /**
   * - `files`: the pair is not synced.
   * - `overruled`: the tab's save has replaced an edit that no twin holds.
   * - `unsaved`: an unsaved edit conflicts with the file. The tab has all other edits, and can be saved.
   * - `switched`: the tab has unsaved work from another branch.
   * - `gone`: git or the user has removed the notebook.
   */
  readonly kind: "files" | "overruled" | "unsaved" | "switched" | "gone";
  readonly title: string;
  readonly places: readonly Place[];
  /** What a choice does. */
  readonly note: string;
  /** The labels of the buttons. */
  readonly choices: readonly string[];
}

export interface Place {
  readonly heading: string;
  /** A version with no text was deleted. */
  readonly versions: readonly { readonly label: string; readonly text: string | undefined }[];
}
