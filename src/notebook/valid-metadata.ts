// What nbformat's schema asks of metadata. People type `tags="a"` for `tags=["a"]`, and YAML reads a name such as 3.10
// as a number: a value whose meaning is plain is mended, and any other is kept out of an .ipynb file.
import { field, isArray, isEmpty, isNumber, isObject, type Json, jsonEqual, type JsonObject, without } from "./json.ts";
import { INLINE_LAYOUT, printJson } from "./json-printer.ts";
import type { Cell, CellType, Notebook } from "./model.ts";
import { Problem } from "./problem.ts";

interface Rule {
  /** Follows "must be". */
  readonly wanted: string;
  readonly isValid: (value: Json) => boolean;
  /** What an invalid value may have been meant as. Null stands for no value at all. */
  readonly mend?: (value: Json, owner: JsonObject) => Json;
}

type Rules = Readonly<Record<string, Rule>>;

const isString = (value: Json | undefined): value is string => typeof value === "string";
const asString = (value: Json): Json => (isNumber(value) ? printJson(value, INLINE_LAYOUT) : value);
const asList = (value: Json): readonly Json[] => (isArray(value) ? value : [value]);

function asBoolean(value: Json): Json {
  const word = asString(value);
  return isString(word) && /^(?:true|false|yes|no|1|0)$/i.test(word) ? /^[ty1]/i.test(word) : value;
}

const STRING: Rule = { wanted: "a string", isValid: isString, mend: asString };
const OBJECT: Rule = { wanted: "a mapping", isValid: isObject };

const TAGS: Rule = {
  wanted: 'a list of words, as in ["parameters"]',
  isValid: (tags) =>
    isArray(tags) && tags.every((tag) => isString(tag) && /^[^,]+$/.test(tag)) && new Set(tags).size === tags.length,
  mend(tags) {
    const split = (tag: Json): Json[] => (isString(tag) ? tag.split(",").map((word) => word.trim()) : [tag]);
    return [...new Set(asList(tags).map(asString).flatMap(split))].filter((tag) => tag !== "" && tag !== null);
  },
};

const OF_ANY_CELL: Rules = {
  tags: TAGS,
  name: {
    wanted: "a string of one line",
    isValid: (name) => isString(name) && /^[^\n]+$/.test(name),
    mend: (name) => (isString(name) ? name.trim() || null : asString(name)),
  },
  jupyter: OBJECT,
};

const OF_CELL: Readonly<Record<CellType, Rules>> = {
  markdown: OF_ANY_CELL,
  raw: { ...OF_ANY_CELL, format: STRING },
  code: {
    ...OF_ANY_CELL,
    collapsed: { wanted: "true or false", isValid: (value) => typeof value === "boolean", mend: asBoolean },
    scrolled: {
      wanted: 'true, false or "auto"',
      isValid: (value) => typeof value === "boolean" || value === "auto",
      mend: asBoolean,
    },
    execution: {
      wanted: "a mapping of strings",
      isValid: (times) => isObject(times) && Object.values(times).every(isString),
    },
  },
};

/** A mapping that must have the keys which `complete` tries to give it. A lone word is taken for its `name`. */
function named(
  required: readonly string[],
  rules: Rules,
  complete: (own: JsonObject, owner: JsonObject) => JsonObject,
): Rule {
  return {
    wanted: `a mapping with ${required.map((key) => `"${key}"`).join(" and ")}, whose values are strings`,
    isValid: (value) =>
      isObject(value) && required.every((key) => Object.hasOwn(value, key)) && faultsOf(value, rules).length === 0,
    mend(value, owner) {
      const own = mended(isObject(value) ? value : { name: value }, rules);
      return isEmpty(own) ? null : { ...own, ...complete(own, owner) };
    },
  };
}

const USUAL_KERNELS: JsonObject = { python: "python3", R: "ir" };

function wholeKernel({ name, display_name, language }: JsonObject): JsonObject {
  const found = name ?? (isString(language) ? field(USUAL_KERNELS, language) : undefined);
  return found === undefined ? {} : { name: found, display_name: display_name ?? found };
}

function wholeLanguage({ name }: JsonObject, metadata: JsonObject): JsonObject {
  const found = name ?? field(metadata, "kernelspec", "language") ?? field(metadata, "jupytext", "main_language");
  return found === undefined ? {} : { name: found };
}

const OF_LANGUAGE: Rules = {
  name: STRING,
  file_extension: STRING,
  mimetype: STRING,
  pygments_lexer: STRING,
  codemirror_mode: { ...STRING, isValid: (mode) => isString(mode) || isObject(mode) },
};

const OF_NOTEBOOK: Rules = {
  kernelspec: named(["name", "display_name"], { name: STRING, display_name: STRING }, wholeKernel),
  language_info: named(["name"], OF_LANGUAGE, wholeLanguage),
  title: STRING,
  authors: { wanted: "a list", isValid: isArray, mend: asList },
  orig_nbformat: {
    wanted: "a whole number from 1",
    isValid: (value) => typeof value === "number" && Number.isInteger(value) && value >= 1,
  },
};

/** The keys that the first minor versions of nbformat 4 say nothing of. */
const SINCE_MINOR: Readonly<Record<string, number>> = { authors: 2, title: 2, jupyter: 3, execution: 4 };

function faultsOf(metadata: JsonObject, rules: Rules): [key: string, value: Json, rule: Rule][] {
  const faults: [string, Json, Rule][] = [];
  for (const key in rules) {
    const value = metadata[key];
    if (value !== undefined && rules[key]?.isValid(value) === false) faults.push([key, value, rules[key]]);
  }
  return faults;
}

/** The first fault in the metadata of a notebook or of a cell, as in `"tags" must be a list`. */
export function metadataFault(metadata: JsonObject, owner: CellType | "notebook", minor: number): string | undefined {
  const faults = faultsOf(metadata, owner === "notebook" ? OF_NOTEBOOK : OF_CELL[owner]);
  const [key, , rule] = faults.find(([name]) => minor >= (SINCE_MINOR[name] ?? 0)) ?? [];
  return rule && `"${key}" must be ${rule.wanted}`;
}

/** It returns `metadata` itself if there is nothing to mend. What equals the value in `spared` is left alone. */
function mended(metadata: JsonObject, rules: Rules, spared?: JsonObject): JsonObject {
  let result = metadata;
  for (const [key, value, { isValid, mend }] of faultsOf(metadata, rules)) {
    if (jsonEqual(value, spared?.[key])) continue;
    const meant = value === null ? null : mend?.(value, metadata);
    if (meant === null) result = without(result, key);
    else if (meant !== undefined && isValid(meant)) result = { ...result, [key]: meant };
  }
  return result;
}

/** The notebook with all mended that can be. */
export function withMendedMetadata(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) => {
    const metadata = isEmpty(cell.metadata) ? cell.metadata : mended(cell.metadata, OF_CELL[cell.type]);
    return metadata === cell.metadata ? cell : { ...cell, metadata };
  });
  return { ...notebook, cells, metadata: mended(notebook.metadata, OF_NOTEBOOK) };
}

/** The metadata to write. A fault that the file already has stays, like every other byte that no edit touches. */
export function validNotebookMetadata({ metadata, origin }: Notebook): JsonObject {
  const held = origin?.value.metadata;
  return metadata === held ? metadata : refusingFaults(mended(metadata, OF_NOTEBOOK, held), OF_NOTEBOOK, held);
}

/** Likewise for the cell with this number, from 1, on its way into `file`. A merge brings cells from other files. */
export function validCellMetadata({ type, metadata, origin }: Cell, number: number, file: Uint8Array): JsonObject {
  if (isEmpty(metadata)) return metadata;
  const held = origin?.value.type === type ? origin.value.metadata : undefined;
  const rules = OF_CELL[type];
  return refusingFaults(mended(metadata, rules, origin?.bytes === file ? held : undefined), rules, held, number);
}

function refusingFaults(metadata: JsonObject, rules: Rules, held: JsonObject | undefined, cell?: number): JsonObject {
  for (const [key, value, { wanted }] of faultsOf(metadata, rules)) {
    if (jsonEqual(value, held?.[key])) continue;
    const shown = printJson(value, INLINE_LAYOUT).replace(/(?<=^.{80}).+/s, "…");
    throw new Problem(`would make an invalid notebook: "${key}" must be ${wanted}, not ${shown}`, {
      cell,
      advice: `Correct or remove "${key}" in the ${cell === undefined ? "header" : "cell's options"}, or wherever it was set.`,
    });
  }
  return metadata;
}
