// The `jupytext` entry of a notebook's metadata, on its way into a text and out of one.
import {
  field,
  isEmpty,
  isObject,
  type Json,
  type JsonObject,
  objectField,
  patched,
  stringField,
  without,
} from "../notebook/json.ts";
import type { Cell } from "../notebook/model.ts";
import { withoutRunRecords } from "../notebook/run-metadata.ts";
import type { FormatContext } from "./format.ts";
import { withSettings } from "./header.ts";
import { admitting, CELL_DEFAULT, NOTEBOOK_DEFAULT, parseFilter, printFilter, shownOfCell } from "./metadata-filter.ts";

/** The keys of `jupytext` metadata, or of a config file, that say how a text is written. */
export const OPTION_KEYS: readonly string[] = `notebook_metadata_filter cell_metadata_filter root_level_metadata_filter
  root_level_metadata_as_raw_cell hide_notebook_metadata comment_magics cell_markers custom_cell_magics
  custom_language_magics split_at_heading doxygen_equation_markers cell_metadata_json use_runtools`.split(/\s+/);

/** The format options in force: the forced ones, then the notebook's own, then the config file's. */
export function formatOptions(metadata: JsonObject, context: FormatContext): JsonObject {
  const options = { ...context.options, ...objectField(metadata, "jupytext") };
  return context.forcedOptions ? patched(options, context.forcedOptions) : options;
}

const OLD_KEYS = [
  "nbrmd_formats",
  "nbrmd_format_version",
  "jupytext_formats",
  "jupytext_format_version",
  "main_language",
  "encoding",
  "executable",
];

/** Moves what early versions of Jupytext kept elsewhere to where it is kept now. */
export function modernised(metadata: JsonObject): JsonObject {
  const own = objectField(metadata, "jupytext");
  const old = OLD_KEYS.filter((key) => Object.hasOwn(metadata, key));
  const settings: Record<string, Json> = { ...without(own, "metadata_filter") };
  for (const key of old) {
    const value = metadata[key] ?? null;
    if (key.endsWith("_version")) settings.text_representation = { format_version: value };
    else settings[key.endsWith("_formats") ? "formats" : key] = value;
  }
  for (const [key, part] of [
    ["notebook_metadata_filter", "notebook"],
    ["cell_metadata_filter", "cells"],
  ] as const) {
    const filter = field(own, "metadata_filter", part) ?? settings[key];
    if (filter !== undefined) settings[key] = isObject(filter) ? printFilter(parseFilter(filter)) : filter;
  }
  return isEmpty(settings) ? metadata : { ...without(metadata, ...old), jupytext: settings };
}

export function withRepresentation(metadata: JsonObject, extension: string, name: string, version: Json): JsonObject {
  const writer = field(metadata, "jupytext", "text_representation", "jupytext_version");
  const representation = { extension, format_name: name, format_version: version };
  return withSettings(metadata, {
    text_representation: writer === undefined ? representation : { ...representation, jupytext_version: writer },
  });
}

export function withKnownFormat(metadata: JsonObject, extension: string, name: string): JsonObject {
  if (field(metadata, "jupytext", "text_representation") !== undefined) return metadata;
  return withSettings(metadata, { text_representation: { extension, format_name: name } });
}

/**
 * Sets the filters so that writing the notebook gives the text back: all that it showed, and no header if it had none.
 * Unlike Jupytext it makes up no filter for the cells, which would hide a tag that is added later.
 */
export function withFiltersOfText(
  metadata: JsonObject,
  cells: readonly Cell[],
  header: "present" | "absent",
  context: FormatContext,
): JsonObject {
  const cellFilter = field(metadata, "jupytext", "cell_metadata_filter");
  const settings: Record<string, Json> = {};
  if (header === "absent") {
    if (field(context.options, "notebook_metadata_filter") === undefined) settings.notebook_metadata_filter = "-all";
  } else if (cellFilter !== undefined) {
    settings.cell_metadata_filter = printFilter(admitting(parseFilter(cellFilter), typedKeys(cells, context)));
  } else {
    const listed = (stringField(metadata, "jupytext", "notebook_metadata_filter") ?? "").split(",").filter(Boolean);
    const known = new Set([...NOTEBOOK_DEFAULT.additional, ...listed.map((key) => key.replace(/^-/, ""))]);
    const more =
      known.has("all") && listed.includes("all") ? [] : Object.keys(metadata).filter((key) => !known.has(key));
    if (more.length > 0) settings.notebook_metadata_filter = [...listed, ...more].join(",");
  }
  return withSettings(metadata, settings);
}

/** The keys that someone gave the cells, as opposed to those that a run or a former filter put there. */
function typedKeys(cells: readonly Cell[], { forcedOptions = {}, purpose }: FormatContext): Set<string> {
  const hasFormerFilter = Object.hasOwn(forcedOptions, "cell_metadata_filter");
  const keys = cells.flatMap(({ metadata }) => {
    const written = hasFormerFilter ? shownOfCell(metadata, forcedOptions, "conversion") : {};
    return Object.keys(
      without(purpose === "twin" ? withoutRunRecords(metadata, []) : metadata, ...Object.keys(written)),
    );
  });
  return new Set(keys.filter((key) => !CELL_DEFAULT.excluded.includes(key)));
}
