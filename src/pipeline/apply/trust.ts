import { sameCarried } from "../../notebook/carried.ts";
import { jsonEqual } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { whole } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { Reading } from "../pair/reading.ts";
import type { Plan } from "../plan/plan.ts";
import { signaturesOf } from "../stores.ts";

/** Jupyter's trust is in outputs, so it passes to a notebook that has no output that the trusted one lacked. */
export function keepTrust({ writes, decision }: Plan, context: Context): void {
  const result = decision.draft?.notebook;
  const signatures = signaturesOf(context);
  for (const { file, side, bytes } of writes) {
    const { reading } = file;
    if (!result || !side || !reading?.isIpynb || !hasOutputs(result)) continue;
    if (!signatures.exist() || !hasOnlyOutputsOf(reading.notebook, result)) continue;
    signatures.passOn(reading.utf8.utf8, () => new Reading(file.path, whole(bytes)).utf8.utf8);
  }
}

function hasOnlyOutputsOf(before: Notebook, after: Notebook): boolean {
  const known = new Set(before.cells.map(({ outputs }) => outputs));
  const isKnown = after.cells.every(({ outputs }) => known.has(outputs) || sameCarried(outputs, undefined));
  const { widgets } = after.metadata;
  return isKnown && (widgets === undefined || jsonEqual(widgets, before.metadata.widgets));
}

/** Without any there is nothing to trust, and Jupyter signs the notebook by itself when it next saves it. */
function hasOutputs({ cells }: Notebook): boolean {
  return cells.some(({ outputs }) => outputs?.isEmpty === false);
}
