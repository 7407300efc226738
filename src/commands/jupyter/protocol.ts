// What the Jupyter extension asks, and what it is told: one line of JSON each, in turn. The extension carries its own
// nbpair, so the two ends always have one version. Paths are absolute, and a notebook is the text of an .ipynb file.

export type Request = { readonly file: string } & (
  | { readonly action: "open" }
  /** Jupyter has written the file. `base` is given if that is known to be what the pair agreed on until then. */
  | { readonly action: "saved"; readonly base?: string }
  /** nbpair is to write the file: it is a text, or it has changed since the tab's base. */
  | { readonly action: "write"; readonly notebook: string; readonly base?: string }
  | { readonly action: "follow"; readonly notebook: string; readonly base: string }
  | Choice["request"]
  | { readonly action: "move"; readonly to: string }
  | { readonly action: "pair"; readonly formats: string }
  | { readonly action: "unpair" }
);

export interface Answer {
  /** Why the request could not be carried out. */
  readonly failure?: string;
  /** What the user should hear of. */
  readonly notices?: readonly string[];
  /** The files of the pair, if there is one. */
  readonly files?: readonly string[];
  /** Whether the files now hold the same inputs. */
  readonly isAgreed?: boolean;
  /** git or an editor is at work on the files. */
  readonly isPostponed?: boolean;
  /** A file is emptied or holds git's markers, and no tab is to follow it there. */
  readonly isBroken?: boolean;
  /** Why the pair is not synced. It is asked again in each answer, for as long as that lasts. */
  readonly question?: Question | undefined;
  /** The edits that a save has replaced. It is asked once. */
  readonly overruled?: Question | undefined;
  /** What the tab is to show, if that is not what it has. */
  readonly notebook?: string | undefined;
  /** The tab's base from then on. */
  readonly base?: string;
  readonly moves?: readonly { readonly from: string; readonly to: string }[];
}

export interface Question {
  readonly title: string;
  readonly places: readonly Place[];
  /** What a choice does. */
  readonly note: string;
  readonly choices: readonly Choice[];
}

export interface Place {
  readonly heading: string;
  /** A version with no text was deleted. */
  readonly versions: readonly { readonly label: string; readonly text: string | undefined }[];
}

export interface Choice {
  readonly label: string;
  readonly request:
    | { readonly action: "prefer"; readonly prefer: string }
    | { readonly action: "restore"; readonly written: string; readonly otherwise: string };
}
