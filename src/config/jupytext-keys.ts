import { isIpynb } from "../formats/catalogue.ts";
import { type FormatSpec, parseFormatSpecs } from "../formats/spec.ts";
import { field, isArray, isObject, type Json, type JsonObject, stringField } from "../notebook/json.ts";
import { attempt, Problem } from "../notebook/problem.ts";
import type { KeyPath } from "./check-shape.ts";
import type { ConfigTable } from "./config-file.ts";
import type { Shape, Shapes } from "./shape.ts";

const text = (description: string): Shape => ({ type: "string", description });
const flag = (description: string): Shape => ({ type: "boolean", description });

const FOLDER_TABLE: Shape = { type: "object", additionalProperties: { type: "string" } };
const ONLY_JUPYTER = "Only Jupytext's Jupyter extension uses this.";

export const FORMAT_OPTIONS: Shapes = {
  notebook_metadata_filter: text('The notebook metadata that a text file holds, such as "all,-widgets".'),
  cell_metadata_filter: text('The cell metadata that a text file holds, such as "tags,-all".'),
  root_level_metadata_filter: text("The notebook metadata that stands at the top level of a header."),
  root_level_metadata_as_raw_cell: flag("Whether a header's other top-level keys become a raw cell."),
  hide_notebook_metadata: flag("Put a Markdown file's header in an HTML comment."),
  comment_magics: flag("Whether magics are commented out in a text file."),
  cell_markers: text('The markers around a cell, such as "{{{,}}}".'),
  custom_cell_magics: text("More cell magics whose cells are commented out, separated by commas."),
  custom_language_magics: text("More cell magics that name a language, separated by commas."),
  split_at_heading: flag("Start a new Markdown cell at each heading."),
  doxygen_equation_markers: flag("Write equations in Markdown with Doxygen's markers."),
  sphinx_convert_rst2md: flag("Convert a Sphinx Gallery script's reStructuredText to Markdown."),
};

/** Jupytext lets each of these outrank the key that replaced it. */
const DEPRECATED_OPTIONS = ["notebook_metadata_filter", "cell_metadata_filter", "cell_markers"];

export const JUPYTEXT_KEYS: Shapes = {
  formats: {
    description: 'The pairing: "ipynb,py:percent", a table from folder to format, or a list of pairings.',
    anyOf: [{ type: "string" }, FOLDER_TABLE, { type: "array", items: { anyOf: [{ type: "string" }, FOLDER_TABLE] } }],
  },
  ...FORMAT_OPTIONS,
  preferred_jupytext_formats_save: text('The format of a twin whose pairing names none, such as "py:light".'),
  preferred_jupytext_formats_read: text(ONLY_JUPYTER),
  outdated_text_notebook_margin: { type: "number", description: ONLY_JUPYTER },
  notebook_extensions: {
    description: ONLY_JUPYTER,
    anyOf: [{ type: "string" }, { type: "array", items: { type: "string" } }],
  },
  cm_config_log_level: {
    type: "string",
    enum: ["warning", "info", "info_if_changed", "debug", "none"],
    description: ONLY_JUPYTER,
  },
  default_jupytext_formats: text("The old name of formats."),
  ...Object.fromEntries(DEPRECATED_OPTIONS.map((key) => [`default_${key}`, text(`The old name of ${key}.`)])),
};

/** What a config file says in Jupytext's keys. A field is absent when the file is silent on it. */
export interface PairingKeys {
  readonly pairings?: readonly (readonly FormatSpec[])[] | undefined;
  readonly preferredFormats?: readonly FormatSpec[] | undefined;
  readonly formatOptions: JsonObject;
}

/** Jupytext takes null for "not set", and 0 and 1 for false and true. */
export function withPythonValues(values: JsonObject): JsonObject {
  const entries = Object.entries(values).filter(([key, value]) => value !== null || !Object.hasOwn(JUPYTEXT_KEYS, key));
  const isFlag = (key: string): boolean => field(FORMAT_OPTIONS, key, "type") === "boolean";
  return Object.fromEntries(
    entries.map(([key, value]) => [key, isFlag(key) && (value === 0 || value === 1) ? value === 1 : value]),
  );
}

/** The table's values have been checked against `JUPYTEXT_KEYS`. */
export function pairingKeysOf({ values, refuse }: ConfigTable): PairingKeys {
  const at = <T>(path: KeyPath, read: () => T): T => {
    const result = attempt(read);
    return result instanceof Problem ? refuse(path, result.message, result.advice) : result;
  };

  const pairingsAt = (path: KeyPath, value: Json): FormatSpec[][] => {
    if (isArray(value)) return value.flatMap((item, index) => pairingsAt([...path, index], item));
    if (typeof value === "string") return value.split(";").map((specs) => at(path, () => parseFormatSpecs(specs)));
    const folders = Object.entries(isObject(value) ? value : {});
    return [folders.flatMap(([folder, specs]) => at([...path, folder], () => inTree(folder, specs as string)))];
  };

  const formatsKey = ["formats", "default_jupytext_formats"].find((key) => values[key]) ?? "formats";
  const formats = values[formatsKey];
  const preferred = stringField(values, "preferred_jupytext_formats_save");
  const options = Object.keys(FORMAT_OPTIONS).flatMap((key): [string, Json][] => {
    const value = values[`default_${key}`] || values[key];
    return value === undefined || value === "" ? [] : [[key, value]];
  });
  const listed =
    formats === undefined ? undefined : pairingsAt([formatsKey], formats).filter(({ length }) => length > 0);
  return {
    pairings: listed && at([formatsKey], () => withSinglesJoined(listed)),
    preferredFormats: preferred
      ? at(["preferred_jupytext_formats_save"], () => parseFormatSpecs(preferred))
      : undefined,
    formatOptions: Object.fromEntries(options),
  };
}

/** For Jupytext `["ipynb", "py:percent"]` is two pairings that pair nothing, which nobody means by it. */
function withSinglesJoined(pairings: readonly FormatSpec[][]): readonly FormatSpec[][] {
  const specs = pairings.flat();
  const notebooks = specs.filter(({ extension }) => isIpynb(extension));
  const areSingles = specs.length === pairings.length;
  if (!areSingles || notebooks.length === 0 || notebooks.length === specs.length) return pairings;
  if (notebooks.length === 1) return [specs];
  throw new Problem('"formats" pairs nothing, since each item of the list is a pairing of its own', {
    advice: 'Join the formats of each pair with commas, as in ["docs///ipynb,docs///md", "ipynb,py:percent"].',
  });
}

function inTree(folder: string, specs: string): FormatSpec[] {
  return parseFormatSpecs(specs).map((spec) => ({ ...spec, prefixRoot: folder || "." }));
}
