// Changes of a notebook's metadata that the command line asks for.
import type { Dialect } from "../../formats/format.ts";
import { formatsOf } from "../../formats/registry.ts";
import { parseFormatSpecs, printFormatSpec, printFormatSpecs } from "../../formats/spec.ts";
import { field, jsonEqual, type JsonObject, objectField, patched, stringField, without } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { inFile } from "../../notebook/problem.ts";
import type { Edits, Occasion } from "./edits.ts";

export interface MetadataEdited {
  readonly notebook: Notebook;
  /** Whether there is something new to say that a text without a header could not hold. */
  readonly needsHeader: boolean;
}

export async function editMetadata(
  given: Notebook,
  { metadata: updates = {}, kernel }: Edits,
  { subject, isHeaderless }: Occasion,
): Promise<MetadataEdited> {
  let metadata = withUpdates(given.metadata, updates);
  if (kernel !== undefined) {
    const { kernelspecFor } = await import("../../execute/kernelspecs.ts");
    metadata = { ...metadata, kernelspec: inFile(subject.file, () => kernelspecFor(kernel, given)) };
  }
  if (jsonEqual(metadata, given.metadata)) return { notebook: given, needsHeader: false };
  const added = [field(updates, "jupytext", "formats"), kernel, ...Object.values(without(updates, "jupytext"))];
  const needsHeader = added.some((value) => value !== undefined && value !== null);
  // The reader notes a missing header as a filter that hides everything, which is no wish of the user's.
  const isNoted = isHeaderless && field(updates, "jupytext", "notebook_metadata_filter") === undefined;
  if (needsHeader && isNoted) metadata = withUpdates(metadata, { jupytext: { notebook_metadata_filter: null } });
  return { notebook: { ...given, metadata }, needsHeader };
}

/** A pairing that is being set names the format of each twin, so that it no longer depends on the twin's content. */
export function withFormatNames(updates: JsonObject, dialects: ReadonlyMap<string, Dialect>): JsonObject {
  const formats = stringField(updates, "jupytext", "formats");
  if (formats === undefined) return updates;
  const specs = parseFormatSpecs(formats).map((spec) =>
    spec.name === undefined && formatsOf(spec.extension).length > 1
      ? { ...spec, name: dialects.get(printFormatSpec(spec))?.format.name }
      : spec,
  );
  return { ...updates, jupytext: { ...objectField(updates, "jupytext"), formats: printFormatSpecs(specs) } };
}

function withUpdates(metadata: JsonObject, updates: JsonObject): JsonObject {
  const updated = patched(metadata, updates);
  const isEmptied = Object.hasOwn(updates, "jupytext") && Object.keys(objectField(updated, "jupytext")).length === 0;
  return isEmptied ? without(updated, "jupytext") : updated;
}
