import {
  field,
  isEmpty,
  isObject,
  type Json,
  jsonEqual,
  type JsonObject,
  stringsIn,
  without,
} from "../notebook/json.ts";
import { withoutRunMetadata } from "../notebook/run-metadata.ts";
import type { Purpose } from "./format.ts";
import { memoByText } from "./memo.ts";
import { isOptionName } from "./options/cell-options.ts";

/** Keys may be paths, such as `jupytext.text_representation`. */
export interface MetadataFilter {
  readonly additional: readonly string[] | "all";
  readonly excluded: readonly string[] | "all";
}

export const NOTEBOOK_DEFAULT: MetadataFilter = {
  additional: ["jupytext", "kernelspec", "kernel_info", "orphan", "tocdepth"],
  excluded: [],
};

export const EVERY_KEY: MetadataFilter = { additional: "all", excluded: [] };

/** A text shows these by its layout. */
const NEVER_SHOWN = ["skipline", "noskipline", "cell_marker", "lines_to_next_cell", "lines_to_end_of_cell_marker"];

export const CELL_DEFAULT: MetadataFilter = {
  additional: "all",
  excluded: [...["autoscroll", "collapsed", "scrolled", "trusted", "execution", "ExecuteTime"], ...NEVER_SHOWN],
};

const parsed = memoByText<MetadataFilter>();

/** Reads `a,b,-c`, `all,-c` and `a,-all`, and the booleans and tables of older notebooks. */
export function parseFilter(setting: Json | undefined): MetadataFilter {
  if (typeof setting === "boolean") return parseFilter(setting ? "all" : "-all");
  if (typeof setting === "string") return parsed(setting, () => parseWords(setting));
  const keys = (list: Json | undefined): MetadataFilter["additional"] => (list === "all" ? list : stringsIn(list));
  return { additional: keys(field(setting, "additional")), excluded: keys(field(setting, "excluded")) };
}

function parseWords(setting: string): MetadataFilter {
  const words = setting.split(",").map((word) => word.trim());
  const side = (keys: string[]): MetadataFilter["additional"] => (keys.includes("all") ? "all" : keys.filter(Boolean));
  return {
    additional: side(words.filter((word) => !word.startsWith("-")).map((word) => word.replace(/^\+/, "").trim())),
    excluded: side(words.filter((word) => word.startsWith("-")).map((word) => word.slice(1).trim())),
  };
}

export function printFilter({ additional, excluded }: MetadataFilter): string {
  return [...[additional].flat(), ...[excluded].flat().map((key) => `-${key}`)].join(",");
}

/** The filter, changed as little as it must be to let `keys` through. */
export function admitting({ additional, excluded }: MetadataFilter, keys: ReadonlySet<string>): MetadataFilter {
  return {
    additional: additional === "all" ? additional : [...new Set([...additional, ...keys])],
    excluded: excluded === "all" ? excluded : excluded.filter((key) => !keys.has(key)),
  };
}

/** What a text shows of some metadata. A key that no option could be named is left out. */
export function filtered(metadata: JsonObject, user: MetadataFilter, usual: MetadataFilter): JsonObject {
  const listed = (keys: MetadataFilter["additional"]): readonly string[] => (keys === "all" ? [] : keys);
  const added = listed(user.additional);
  const removed = listed(user.excluded);
  if (user.excluded === "all") return select(metadata, added, []);
  if (user.additional === "all") return select(metadata, "all", removed);
  if (usual.additional !== "all") return select(metadata, [...added, ...usual.additional], removed);
  return select(metadata, "all", [...removed, ...listed(usual.excluded).filter((key) => !added.includes(key))]);
}

export function shownOfNotebook(metadata: JsonObject, options: JsonObject): JsonObject {
  return filtered(metadata, parseFilter(field(options, "notebook_metadata_filter")), NOTEBOOK_DEFAULT);
}

/** An empty list of tags, which JupyterLab leaves on many cells, is shown only by a filter with `all` or `-all`. */
export function shownOfCell(metadata: JsonObject, options: JsonObject, purpose: Purpose = "twin"): JsonObject {
  if (isEmpty(metadata)) return metadata;
  const filter = cellFilterIn(options);
  const shown = filteredFor(purpose, metadata, filter);
  const isExplicit = filter.additional === "all" || filter.excluded === "all";
  return without(shown, ...NEVER_SHOWN, ...(!isExplicit && jsonEqual(field(shown, "tags"), []) ? ["tags"] : []));
}

export const cellFilterIn = (options: JsonObject): MetadataFilter =>
  parseFilter(field(options, "cell_metadata_filter"));

/** A reader lists in the cells' filter each key that it meets, also those that the filter shows anyway. */
export function showSameOfCells(a: JsonObject, b: JsonObject): boolean {
  const essenceOf = (options: JsonObject): string => {
    const { additional, excluded } = cellFilterIn(options);
    const isNeeded = (path: string): boolean =>
      excluded === "all" || isEmpty(shownOfCell({ [path.replace(/\..*/, "")]: true }, {}));
    return printFilter({
      additional: additional === "all" ? additional : additional.filter(isNeeded).sort(),
      excluded,
    });
  };
  return essenceOf(a) === essenceOf(b);
}

/** What describes a run reaches a twin only if the filter asks for it, by name or with `all`. */
export function filteredFor(purpose: Purpose, metadata: JsonObject, filter: MetadataFilter): JsonObject {
  const shown = filtered(metadata, filter, CELL_DEFAULT);
  return purpose === "twin" ? withoutRunMetadata(shown, askedFor(shown, filter)) : shown;
}

/** The keys of the metadata that the filter names, whole or in part. */
export function askedFor(metadata: JsonObject, { additional }: MetadataFilter): string[] {
  const isNamed = (key: string): boolean =>
    additional === "all" || additional.some((path) => path === key || path.startsWith(`${key}.`));
  return Object.keys(metadata).filter(isNamed);
}

function select(metadata: JsonObject, wanted: readonly string[] | "all", unwanted: readonly string[]): JsonObject {
  const below = (paths: readonly string[], key: string): string[] =>
    paths.filter((path) => path.startsWith(`${key}.`)).map((path) => path.slice(key.length + 1));
  const named = wanted === "all" ? undefined : new Set(wanted);
  const paths = wanted === "all" ? [] : wanted.filter((path) => path.includes("."));
  const isFlat = paths.length === 0 && unwanted.every((path) => !path.includes("."));
  const whole: [string, Json][] = [];
  const partial: [string, Json][] = [];
  for (const [key, value] of Object.entries(metadata)) {
    if (!isOptionName(key) || unwanted.includes(key)) continue;
    const inside = isFlat ? [] : below(paths, key);
    const outside = isFlat ? [] : below(unwanted, key);
    if (named?.has(key) ?? true)
      whole.push([key, isObject(value) && outside.length > 0 ? select(value, "all", outside) : value]);
    else if (isObject(value) && inside.length > 0) partial.push([key, select(value, inside, outside)]);
  }
  return Object.fromEntries([...whole, ...partial]);
}
