// A notebook's widget state can be megabytes. Unless a text may show it, it is no input, and the record does without.
import { formatOptions } from "../../formats/notebook-metadata.ts";
import { field, without } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import type { SyncRecord } from "../../decide/record.ts";
import { type Pair, textKeepsOutputs } from "../pair/pair.ts";

export function withoutWidgetState(record: SyncRecord, pair: Pair): SyncRecord {
  if (!isHidden(record.agreed, pair)) return record;
  const lean = (notebook: Notebook): Notebook => ({ ...notebook, metadata: without(notebook.metadata, "widgets") });
  const writes = record.writes.map((write) => ({ ...write, before: lean(write.before), after: lean(write.after) }));
  return { ...record, agreed: lean(record.agreed), writes };
}

/** The record as if the notebook had always had the state that it has now. */
export function withWidgetStateOf(now: Notebook, record: SyncRecord, pair: Pair): SyncRecord {
  if (!isHidden(now, pair)) return record;
  const { agreed } = record;
  return { ...record, agreed: { ...agreed, metadata: { ...agreed.metadata, widgets: now.metadata.widgets ?? null } } };
}

function isHidden({ metadata }: Notebook, pair: Pair): boolean {
  if (metadata.widgets === undefined || textKeepsOutputs(pair)) return false;
  return (
    field(formatOptions(metadata, { extension: "", options: pair.formatOptions }), "notebook_metadata_filter") ===
    undefined
  );
}
