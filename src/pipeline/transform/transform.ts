// What a run does to a notebook besides syncing it.
import type { Dialect } from "../../formats/format.ts";
import type { JsonObject } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import type { Settings } from "../../config/settings.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Side } from "../../decide/side.ts";
import { hasTransforms } from "../../config/transform-settings.ts";
import type { Subject, Transformed } from "../../twin/subject.ts";

export interface Edits {
  /** Laid over the notebook's metadata; a null removes its key. */
  readonly metadata?: JsonObject | undefined;
  /** A kernel's name, or `-` for that of the active environment. */
  readonly kernel?: string | undefined;
  /** In place of the transforms that the settings name. */
  readonly edit?:
    | ((
        notebook: Notebook,
        subject: Subject,
        settings: Settings & { readonly folder?: string },
      ) => Transformed | Promise<Transformed>)
    | undefined;
  /** What `edit` does, as in "formatted". */
  readonly done?: string | undefined;
  readonly execute?: Execution | undefined;
}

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
}

export interface Occasion {
  readonly subject: Subject;
  readonly settings: Settings & { readonly folder?: string };
  /** The .ipynb as it was, whose outputs belong to its own code. */
  readonly ran: Notebook | undefined;
  /** Whether the notebook comes from a text that has no header. */
  readonly isHeaderless: boolean;
}

export async function editNotebook(given: Notebook, edits: Edits, occasion: Occasion): Promise<Edited> {
  const { subject, settings } = occasion;
  const did: string[] = [];
  const findings: (readonly Finding[])[] = [];
  let notebook = given;
  const step = (what: string, next: Notebook): void => {
    if (next !== notebook) did.push(what);
    notebook = next;
  };

  const setsMetadata = edits.metadata !== undefined || edits.kernel !== undefined;
  const described = setsMetadata
    ? await (await import("./metadata.ts")).editMetadata(given, edits, occasion)
    : undefined;
  step("metadata updated", described?.notebook ?? given);

  const edit =
    edits.edit ?? (hasTransforms(settings) ? (await import("../../transform/transform.ts")).transform : undefined);
  const transformed = await edit?.(notebook, subject, settings);
  step(edits.done ?? doneBy(settings), transformed?.notebook ?? notebook);
  findings.push(transformed?.findings ?? []);

  if (edits.execute) {
    const executed = await (await import("./execute.ts")).executeStep(notebook, edits.execute, occasion);
    step("executed", executed.notebook);
    findings.push(executed.findings);
  }
  return {
    notebook,
    did,
    findings: findings.flat(),
    finishText: transformed?.finishText,
    needsHeader: described?.needsHeader,
  };
}

/** Findings can name a text's own lines for the cells that it holds as they are. */
export function subjectOf(
  file: string,
  formatOptions: JsonObject,
  notebook: Notebook,
  sides: readonly Pick<Side, "path" | "text">[],
  twins: readonly Dialect[],
): Subject {
  const { path, text } = sides.find((side) => side.path === file && side.text) ?? {};
  const locate: Subject["locate"] = (index, line) => {
    const [cells, span] = [text?.notebook.cells, text?.spans?.[index]];
    const isSame = cells?.length === notebook.cells.length && cells[index]?.source === notebook.cells[index]?.source;
    return path !== undefined && span && isSame ? { file: path, line: span.sourceStart + line + 1 } : undefined;
  };
  return { file, formatOptions, twins, locate };
}

function doneBy({ pipe = [], fmt, strip }: Settings): string {
  return [(pipe.length > 0 || fmt) && "formatted", strip && "stripped"].filter(Boolean).join(" or ");
}
