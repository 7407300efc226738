// A notebook's widget state can be megabytes. Unless a text may show it, it is no input, and the record does without.
import { latestState, type SyncRecord, withStates } from "../../decide/record.ts";
import { type Content, isText } from "../../decide/side.ts";
import { formatOptions } from "../../formats/notebook-metadata.ts";
import { field, without } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { type Pair, textKeepsOutputs } from "../pair/pair.ts";

export function withoutWidgetState(record: SyncRecord, pair: Pair): SyncRecord {
  if (!isHidden(latestState(record), pair)) return record;
  return withStates(record, (state) => ({ ...state, metadata: without(state.metadata, "widgets") }));
}

/** The record as if the notebook had always had the state that it has now. */
export function withWidgetStateOf(now: Content | undefined, record: SyncRecord, pair: Pair): SyncRecord {
  if (!now || isText(now) || !isHidden(now, pair)) return record;
  const widgets = now.metadata.widgets ?? null;
  return withStates(record, (state) => ({ ...state, metadata: { ...state.metadata, widgets } }));
}

function isHidden({ metadata }: Notebook, pair: Pair): boolean {
  if (metadata.widgets === undefined || textKeepsOutputs(pair)) return false;
  return (
    field(formatOptions(metadata, { extension: "", options: pair.formatOptions }), "notebook_metadata_filter") ===
    undefined
  );
}
