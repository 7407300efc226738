import path from "node:path";
import type { RenderSettings } from "../config/render-settings.ts";
import type { Notebook } from "../notebook/model.ts";

export interface RenderOptions {
  /** Where the notebook is. It names findings, and relative references start from its folder. */
  readonly file?: string | undefined;
  /** Its text twin, if that is another file: `:load:` starts from there. */
  readonly textFile?: string | undefined;
  /** No file outside this folder is read. By default it is the notebook's folder, or else the current one. */
  readonly root?: string | undefined;
  /** Lets the notebook's scripts run and fetch, and its raw LaTeX reach the compiler. */
  readonly trust?: boolean | undefined;
  /** Settings that the notebook and its cells can overrule, as a config file's. */
  readonly settings?: RenderSettings | undefined;
  /** Settings that only a cell can overrule, as the command line's. */
  readonly overrides?: RenderSettings | undefined;
  /** In MyST a line that starts with `%` is a comment. In Jupyter's Markdown, the default, it is text. */
  readonly dialect?: "myst" | "jupyter" | undefined;
  /** The address by which the result reaches a file that the notebook links to. By default a link stays as written. */
  readonly linkTo?: ((file: string) => string | undefined) | undefined;
  /** Opens another notebook to paste a glued value from. By default only an .ipynb file can be opened. */
  readonly open?: ((file: string) => Promise<Notebook>) | undefined;
  /** How the outputs came about, as `{nb-exec-table}` is to say it. By default `saved`. */
  readonly execution?: string | undefined;
}

/** Gives a file's content in place of the disk, or nothing if there is no such file. */
export type ReadFile = (file: string) => Promise<Uint8Array | undefined>;

export function rootOf({ root, file }: RenderOptions): string {
  return path.resolve(root ?? path.dirname(file ?? "."));
}
