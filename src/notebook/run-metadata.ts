// What front ends and hosted services note by themselves: timings, ids, the machine, how outputs are folded. Like an
// output, it is nobody's edit. The rest of the metadata is called typed.
import { isEmpty, isObject, type JsonObject } from "./json.ts";

/** `true` stands for a key with all that is below it. */
export interface Keys {
  readonly [key: string]: Keys | true;
}

const keys = (names: string): Keys => Object.fromEntries(names.split(/\s+/).map((name) => [name, true]));

const OF_CELL: Keys = {
  // Jupyter, nteract and papermill
  ...keys("execution ExecuteTime collapsed scrolled autoscroll trusted jupyter outputHidden outputExpanded papermill"),
  nteract: keys("transient"),
  // Colab and Kaggle
  ...keys("id outputId executionInfo colab colab_type _uuid _cell_guid _execution_state"),
  // Deepnote
  ...keys(`cell_id source_hash execution_start execution_millis execution_context_id output_cleared
    deepnote_to_be_reexecuted deepnote_cell_height deepnote_output_heights deepnote_table_loading deepnote_table_state
    deepnote_table_invalid deepnote_block_group deepnote_sorting_key`),
  "application/vnd.databricks.v1+cell": {
    ...keys("nuid startTime submitTime finishTime tableResultSettingsMap"),
    cellMetadata: keys("byteLimit rowLimit implicitDf"),
  },
  // Azure ML and Azure Data Studio
  ...keys("gather azdata_cell_guid"),
  pycharm: keys("is_executing"),
  datalore: keys("node_id"),
};

const OF_NOTEBOOK: Keys = {
  // Jupyter, papermill and VS Code
  ...keys("language_info widgets signature orig_nbformat papermill vscode interpreter"),
  kernelspec: keys("display_name"),
  jupytext: { text_representation: keys("jupytext_version") },
  colab: keys("authorship_tag provenance mount_file_id last_runtime collapsed_sections"),
  kaggle: keys("dockerImageVersionId"),
  ...keys("deepnote_notebook_id deepnote_execution_queue deepnote_persisted_session"),
  "application/vnd.databricks.v1+notebook": {
    ...keys("notebookOrigID"),
    notebookMetadata: keys("mostRecentlyExecutedCommandWithImplicitDF"),
  },
  ...keys("synapse_widget"),
};

/** Hiding a cell's code is its author's choice, which a twin shows. */
const NOT_IN_TWIN: Keys = { ...OF_CELL, jupyter: keys("outputs_hidden is_executing outputs_exceeded_limit") };

/** No twin gets these by itself, but people type them into one. */
const ALSO_TYPED = ["collapsed", "scrolled", "autoscroll", "id"];

export function typedCellMetadata(metadata: JsonObject): JsonObject {
  return withoutKeys(metadata, OF_CELL);
}

export function typedNotebookMetadata(metadata: JsonObject): JsonObject {
  return withoutKeys(metadata, OF_NOTEBOOK);
}

/** What a twin shows of a cell's metadata. It keeps the `wanted` keys, whatever they hold. */
export function withoutRunMetadata(metadata: JsonObject, wanted: readonly string[]): JsonObject {
  const isUnwanted = (key: string): boolean => Object.hasOwn(NOT_IN_TWIN, key) && !wanted.includes(key);
  const found = Object.keys(metadata).filter(isUnwanted);
  if (found.length === 0) return metadata;
  return withoutKeys(metadata, Object.fromEntries(found.map((key) => [key, NOT_IN_TWIN[key] ?? true])));
}

/** What counts of the metadata that a twin holds: all but what only a program writes. */
export function withoutRunRecords(metadata: JsonObject, wanted: readonly string[]): JsonObject {
  return withoutRunMetadata(metadata, [...wanted, ...ALSO_TYPED]);
}

/** An object that held nothing else goes too, since it was only made to hold them. */
function withoutKeys(object: JsonObject, unwanted: Keys): JsonObject {
  const entries = Object.entries(object).flatMap(([key, value]) => {
    const below = Object.hasOwn(unwanted, key) ? unwanted[key] : undefined;
    if (below === true) return [];
    if (!below || !isObject(value)) return [[key, value] as const];
    const rest = withoutKeys(value, below);
    return isEmpty(rest) ? [] : [[key, rest] as const];
  });
  return Object.fromEntries(entries);
}
