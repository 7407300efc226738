import type { Dialect } from "../../formats/format.ts";
import { type JsonObject, objectField, without } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import type { Settings } from "../../config/settings.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Side } from "../../decide/side.ts";
import { hasTransforms } from "../../config/transform-settings.ts";
import type { Subject } from "../../twin/subject.ts";
import type { Edit, Edited, Edits, Occasion } from "./edits.ts";
import { editMetadata } from "./metadata.ts";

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
  const described = setsMetadata ? await editMetadata(given, edits, occasion) : undefined;
  step("metadata updated", described?.notebook ?? given);

  const edit = edits.edit ?? (await configuredEdit(settings));
  const transformed = await edit?.(notebook, subject, settings);
  step(edits.done ?? doneBy(settings), transformed?.notebook ?? notebook);
  findings.push(transformed?.findings ?? []);

  if (edits.execute) {
    const { executeStep } = await import("./execute.ts");
    const executed = await executeStep(notebook, edits.execute, occasion);
    step("executed", executed.notebook);
    findings.push(executed.findings);
  }
  return {
    notebook,
    did,
    findings: findings.flat(),
    finishText: transformed?.finishText,
    needsHeader: described?.needsHeader,
    newOptions: formatOptionsIn(edits.metadata),
  };
}

function formatOptionsIn(metadata: JsonObject | undefined): JsonObject | undefined {
  const options = without(objectField(metadata, "jupytext"), "formats");
  return Object.keys(options).length > 0 ? options : undefined;
}

async function configuredEdit(settings: Settings): Promise<Edit | undefined> {
  if (!hasTransforms(settings)) return undefined;
  const { transform } = await import("../../transform/transform.ts");
  return transform;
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
