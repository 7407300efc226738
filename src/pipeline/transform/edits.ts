// What a run does to a notebook besides syncing it.
import type { Settings } from "../../config/settings.ts";
import type { JsonObject } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import type { Subject, Transformed } from "../../twin/subject.ts";

export type Edit = (
  notebook: Notebook,
  subject: Subject,
  settings: Settings & { readonly folder?: string },
) => Transformed | Promise<Transformed>;

export interface Edits {
  /** Laid over the notebook's metadata; a null removes its key. */
  readonly metadata?: JsonObject | undefined;
  /** A kernel's name, or `-` for that of the active environment. */
  readonly kernel?: string | undefined;
  /** In place of the transforms that the settings name. */
  readonly edit?: Edit | undefined;
  /** What `edit` does, as in "formatted". */
  readonly done?: string | undefined;
  /** Whether `edit` strips, so that no kept result may return. */
  readonly strips?: boolean | undefined;
  readonly execute?: Execution | undefined;
}

export const NO_EDIT: Edit = (notebook) => ({ notebook, findings: [] });

export interface Execution {
  /** `outdated` spares a notebook whose code has its outputs. */
  readonly when: "always" | "outdated";
  readonly runPath?: string | undefined;
  readonly showsOutput?: boolean | undefined;
}

export interface Edited extends Transformed {
  /** What was done to the notebook, if anything. */
  readonly did: readonly string[];
  readonly needsHeader?: boolean | undefined;
  /** The format options that the run sets, by which a text is to be spelled anew. */
  readonly newOptions?: JsonObject | undefined;
}

export interface Occasion {
  readonly subject: Subject;
  readonly settings: Settings & { readonly folder?: string };
  /** The .ipynb as it was, whose outputs belong to its own code. */
  readonly ran: Notebook | undefined;
  /** Whether the notebook comes from a text that has no header. */
  readonly isHeaderless: boolean;
}
