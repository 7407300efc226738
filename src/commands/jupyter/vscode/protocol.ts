// What the VS Code extension asks besides the requests of ../protocol.ts. Unlike Jupyter's server it cannot write or
// move a file in the editor's place, it has tabs that show a twin as plain text, and it hears of files with no tab.
import type * as Shared from "../protocol.ts";

type SharedRequest<Action> = Extract<Shared.Request, { readonly action: Action }>;
type Without<Union, Key extends string> = Union extends unknown ? Omit<Union, Key> : never;

export type TabRequest =
  | Without<SharedRequest<"open" | "loaded" | "look" | "follow" | "saved" | "choose">, "file">
  /**
   * The editor has saved a tab that may have lacked something of its file. `replaced` is the file as it was, in base64,
   * if there was one. That is put back, and the save is merged into it. With no `base` in the answer, it was not.
   */
  | ({ readonly action: "overwrote"; readonly replaced: string | undefined } & Shared.TabState);

/** In the requests and answers of a tab whose view is `text`, `notebook` is that text, with `\n` line ends. */
export type RequestOfTab = TabRequest & { readonly file: string; readonly view: "notebook" | "text" };

export type RequestOfWindow = { readonly file: string } & (
  | /** Which of these are paired, and which are text notebooks that are not? Nothing is written. */
    { readonly action: "find"; readonly files: readonly string[] }
    /** The editor is about to write the file. No other run works on its pair until the next request of another kind. */
  | { readonly action: "hold" }
  /** Where is this place in the twin? `notebook` is the tab's content, and `line` counts within `cell` if that is given. */
  | { readonly action: "twin"; readonly notebook: string | undefined; readonly cell?: number; readonly line: number }
  /** The editor is about to move a file or folder. Which other files must it move afterwards? */
  | { readonly action: "plan-move"; readonly to: string }
  /** It has moved them all. */
  | { readonly action: "moved"; readonly relocation: string }
);

export type Request = Shared.Request | RequestOfTab | RequestOfWindow;

export interface Answer extends Shared.Answer {
  readonly pairs?: readonly (readonly string[])[];
  readonly textNotebooks?: readonly string[];
  /** Cells and lines count from 0. */
  readonly twin?: { readonly file: string; readonly cell?: number; readonly line: number };
  /** To be sent back with `moved`. */
  readonly relocation?: string;
}
