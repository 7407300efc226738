// What the rules are asked about a tab, and what they answer.
import type { Conflict } from "../merge/merge.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Base, Fingerprint } from "./tab-base.ts";

export type TabEvent =
  /** The editor has read this notebook from the file, or has written it there. */
  | { readonly kind: "tab loads"; readonly notebook: Notebook; readonly base?: Base | undefined }
  /** It asks whether there is anything to follow. */
  | { readonly kind: "tab looks"; readonly base: Base }
  | { readonly kind: "tab follows"; readonly notebook: Notebook; readonly base: Base; readonly answer?: TabAnswer }
  /** It is to be written, and the pair's sync comes afterwards. With no base, it replaces its file. */
  | { readonly kind: "tab saves"; readonly notebook: Notebook; readonly base: Base | undefined };

export type Tab = TabEvent & { readonly role: string; readonly fingerprint: Fingerprint };

export type TabQuestion =
  /** `unsaved`: an edit in the tab conflicts with its file. `overruled`: its save has replaced another edit. */
  | { readonly kind: "unsaved" | "overruled"; readonly places: readonly Conflict[] }
  /** `switched`: its unsaved work is from another branch. `gone`: the notebook is no longer there. */
  | { readonly kind: "switched" | "gone"; readonly from: string | undefined; readonly to: string | undefined };

export interface TabAnswer {
  readonly to: TabQuestion["kind"];
  readonly keep: "the tab's" | "the other";
}

export interface ForTab {
  /** What the tab is to show, if that is not what it has, and the positions of the cells that get other outputs. */
  readonly shown?: { readonly notebook: Notebook; readonly newOutputs: readonly number[] } | undefined;
  readonly base?: Base | undefined;
  /** `behind`: there is something to follow. `current`: the editor may write the tab over its file. */
  readonly standing?: "behind" | "current" | undefined;
  readonly question?: TabQuestion | undefined;
  /** Its file is missing, and is to be made from the tab. */
  readonly isToCreate?: boolean;
  /** What a save has put into the file that holds the outputs. */
  readonly written?: Notebook | undefined;
  /** The roles of the written files on whose former versions the pair had agreed. Their editor has loaded those. */
  readonly loaded?: readonly string[];
}
