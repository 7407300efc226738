import { hasOutputs } from "../../decide/stale.ts";
import { jsonEqual } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { signatureKeptWith } from "../../stores/results.ts";
import { whole } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { Reading } from "../pair/reading.ts";
import type { Plan } from "../plan/plan.ts";
import { signaturesOf } from "../stores.ts";

/**
 * Jupyter's trust is in outputs, so it passes to a notebook whose outputs all come from trusted ones. Returns the
 * signature of the version that is replaced, for the results that are kept from it.
 */
export function keepTrust({ writes, decision }: Plan, context: Context): string | undefined {
  const result = decision.draft?.notebook;
  const write = writes.find(({ file, side }) => side && file.reading?.isIpynb);
  const reading = write?.file.reading;
  if (!result || !reading) return undefined;
  // With no outputs there is nothing to trust, and Jupyter signs the notebook by itself when it next saves it.
  if (!result.cells.some(hasOutputs) && !decision.results?.keeps.length) return undefined;

  const signatures = signaturesOf(context);
  const sources = signatures.exist() ? sourcesOfNewOutputs(reading.notebook, result) : undefined;
  const written = (): Uint8Array => new Reading(write.file.path, whole(write.bytes)).utf8.utf8;
  return sources && signatures.passOn(reading.utf8.utf8, written, sources);
}

/** The signatures of the notebooks that they were kept from. Undefined if one comes from anywhere else. */
function sourcesOfNewOutputs(before: Notebook, after: Notebook): string[] | undefined {
  const { widgets } = after.metadata;
  if (widgets !== undefined && !jsonEqual(widgets, before.metadata.widgets)) return undefined;
  const known = new Set(before.cells.map(({ outputs }) => outputs));
  const added = after.cells.filter((cell) => hasOutputs(cell) && !known.has(cell.outputs));
  const sources = added.flatMap(({ outputs }) => (outputs && signatureKeptWith(outputs)) ?? []);
  return sources.length === added.length ? [...new Set(sources)] : undefined;
}
