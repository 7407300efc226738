import type { DiffSettings } from "../../config/diff-settings.ts";
import { type JsonObject, without } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { typedCellMetadata, typedNotebookMetadata } from "../../notebook/run-metadata.ts";
import { comparedWidgets } from "./compared-outputs.ts";

/**
 * What a diff looks at: never the timings and ids that a front end notes, nor what the settings ignore. The state of
 * widgets and the values of `{eval}` are stored as metadata, and count as outputs too.
 */
export function comparedPart(notebook: Notebook, ignored: DiffSettings): Notebook {
  return {
    ...notebook,
    cells: notebook.cells.map((cell) => comparedCell(cell, ignored)),
    metadata: comparedMetadata(notebook, ignored),
  };
}

export function comparedMetadata(
  { metadata }: Notebook,
  { ignore_outputs, ignore_metadata }: DiffSettings,
): JsonObject {
  if (ignore_metadata) return {};
  const widgets = comparedWidgets(metadata);
  const typed = typedNotebookMetadata(metadata);
  return ignore_outputs || widgets === undefined ? typed : { ...typed, widgets };
}

function comparedCell(cell: Cell, { ignore_outputs, ignore_metadata }: DiffSettings): Cell {
  const metadata = ignore_metadata ? {} : typedCellMetadata(cell.metadata);
  if (!ignore_outputs) return { ...cell, metadata };
  return { ...cell, outputs: undefined, metadata: without(metadata, "user_expressions") };
}
