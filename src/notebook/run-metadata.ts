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

export function typedCellMetadata(metadata: JsonObject): JsonObject {
  return withoutKeys(metadata, OF_CELL);
}

export function typedNotebookMetadata(metadata: JsonObject): JsonObject {
  return withoutKeys(metadata, OF_NOTEBOOK);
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
