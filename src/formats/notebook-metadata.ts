// The `jupytext` entry of a notebook's metadata, on its way into a text and out of one.
import {
  field,
  isEmpty,
  isObject,
  type Json,
  type JsonObject,
  objectField,
  stringField,
  without,
} from "../notebook/json.ts";
import type { Cell } from "../notebook/model.ts";
import type { FormatContext } from "./format.ts";
import { withSettings } from "./header.ts";
import { admitting, CELL_DEFAULT, NOTEBOOK_DEFAULT, parseFilter, printFilter } from "./metadata-filter.ts";

/** The format options in force: the notebook's own, then the config file's. */
export function formatOptions(metadata: JsonObject, context: FormatContext): JsonObject {
  return { ...context.options, ...objectField(metadata, "jupytext") };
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

/** Sets the filters so that writing the notebook gives the text back: all that it showed, and no header if it had none. */
export function withFiltersOfText(
  metadata: JsonObject,
  cells: readonly Cell[],
  header: "present" | "absent",
  context: FormatContext,
): JsonObject {
  const cellKeys = new Set<string>();
  cells.forEach((cell) => Object.keys(cell.metadata).forEach((key) => cellKeys.add(key)));
  for (const key of CELL_DEFAULT.excluded) cellKeys.delete(key);
  const cellFilter = field(metadata, "jupytext", "cell_metadata_filter");
  const settings: Record<string, Json> = {};
  if (header === "absent") {
    if (field(context.options, "notebook_metadata_filter") === undefined) settings.notebook_metadata_filter = "-all";
    if (field(context.options, "cell_metadata_filter") === undefined)
      settings.cell_metadata_filter = printFilter({ additional: [...cellKeys], excluded: "all" });
  } else if (cellFilter !== undefined) {
    settings.cell_metadata_filter = printFilter(admitting(parseFilter(cellFilter), cellKeys));
  } else {
    const listed = (stringField(metadata, "jupytext", "notebook_metadata_filter") ?? "").split(",").filter(Boolean);
    const known = new Set([...NOTEBOOK_DEFAULT.additional, ...listed.map((key) => key.replace(/^-/, ""))]);
    const more =
      known.has("all") && listed.includes("all") ? [] : Object.keys(metadata).filter((key) => !known.has(key));
    if (more.length > 0) settings.notebook_metadata_filter = [...listed, ...more].join(",");
  }
  return withSettings(metadata, settings);
}
