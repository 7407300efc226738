// Stripping a notebook whose twins are committed as they are. Without what they show, it would differ from them.
import type { StripSettings } from "../config/transform-settings.ts";
import { filtered, NOTEBOOK_DEFAULT, parseFilter, shownOfCell } from "../formats/metadata-filter.ts";
import { field, jsonEqual, type JsonObject, objectField } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { withChanges } from "../twin/shown-metadata.ts";
import { withCells } from "./cells.ts";
import { strip } from "./strip.ts";

/** Strips all that a text twin does not show. `formatOptions` are the config's, which hold its metadata filters. */
export function stripHidden(notebook: Notebook, settings: StripSettings, formatOptions: JsonObject): Notebook {
  const options = { ...formatOptions, ...objectField(notebook.metadata, "jupytext") };
  const inHeader = parseFilter(field(options, "notebook_metadata_filter"));
  // The `jupytext` entry holds the pairing and the filters, so it counts whether a header shows it or not.
  const ofNotebook = (metadata: JsonObject): JsonObject => ({
    ...filtered(metadata, inHeader, NOTEBOOK_DEFAULT),
    jupytext: objectField(metadata, "jupytext"),
  });
  const ofCell = (metadata: JsonObject): JsonObject => shownOfCell(metadata, options);

  const stripped = strip(notebook, { ...settings, drop_empty_cells: false, drop_tagged_cells: [] });
  const cells = stripped.cells.map((cell, i) => withShownOf(notebook.cells[i] ?? cell, cell, ofCell));
  return withCells(withShownOf(notebook, stripped, ofNotebook), cells);
}

function withShownOf<T extends { readonly metadata: JsonObject }>(
  whole: T,
  stripped: T,
  shown: (metadata: JsonObject) => JsonObject,
): T {
  if (stripped.metadata === whole.metadata) return stripped;
  const metadata = withChanges(stripped.metadata, shown(stripped.metadata), shown(whole.metadata));
  return jsonEqual(metadata, stripped.metadata) ? stripped : { ...stripped, metadata };
}
