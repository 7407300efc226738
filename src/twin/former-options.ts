// A change of settings is no edit: a text is read under the format options that it was written with.
import { type Dialect, presentOf } from "../formats/format.ts";
import { showSameOfCells } from "../formats/metadata-filter.ts";
import { formatOptions, OPTION_KEYS } from "../formats/notebook-metadata.ts";
import { hunks } from "../merge/sequence-diff.ts";
import {
  isEmpty,
  isObject,
  type Json,
  jsonEqual,
  jsonKey,
  type JsonObject,
  objectField,
  patched,
  without,
} from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { withoutLayout } from "./agreement.ts";
import { applyText } from "./apply-text.ts";
import { type ParsedText, parseIfReadable, parseText, statedMetadata } from "./parsed-text.ts";

/** The format options under which the notebook's texts are written now. A record keeps them for `asWritten`. */
export function optionsInForce({ metadata }: Pick<Notebook, "metadata">, config: JsonObject | undefined): JsonObject {
  return onlyOptions(formatOptions(metadata, { extension: "", options: config }));
}

/**
 * The text, read as it was meant. It last agreed with `agreed`, under the options `former`. Since then it may have been
 * edited, or written anew under the present options, so each option that has changed takes the value under which the
 * text holds the fewest edits. `textBytes` prints the result under the present options.
 */
export function asWritten(text: ParsedText, agreed: Notebook, former: JsonObject): ParsedText {
  const dialect = presentOf(text.dialect);
  if (dialect.format.keepsOutputs) return text;
  const parsed = text.dialect === dialect ? text : parseText(text.text, dialect);
  const read = closestReading(parsed, agreed, former, optionsOfText(parsed, agreed, former)) ?? parsed;
  return { ...read, dialect: { former: { options: former, present: dialect }, ...read.dialect } };
}

/** The values that these keys have in `options`, with a null for one that is not set. */
export function valuesOf(keys: readonly string[], options: JsonObject): JsonObject {
  return Object.fromEntries(keys.map((key) => [key, options[key] ?? null]));
}

export function changedKeys(a: JsonObject, b: JsonObject): string[] {
  const isSame = (key: string): boolean =>
    jsonEqual(a[key] ?? null, b[key] ?? null) || (key === "cell_metadata_filter" && showSameOfCells(a, b));
  return OPTION_KEYS.filter((key) => !isSame(key));
}

function onlyOptions(settings: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(settings).filter(([key]) => OPTION_KEYS.includes(key)));
}

/** The options that the text would be read under: the config's, and the notebook's own with the header's edits. */
function optionsOfText(parsed: ParsedText, agreed: Notebook, former: JsonObject): JsonObject {
  const config = parsed.dialect.context.options;
  const stated = statedMetadata(parsed);
  const own = onlyOptions(objectField(agreed.metadata, "jupytext"));
  if (!stated || jsonEqual(own, onlyOptions(objectField(stated, "jupytext")))) return optionsInForce(agreed, config);
  const changedInConfig = changedKeys(former, optionsInForce(agreed, config));
  const typed = { ...parsed, dialect: under(parsed.dialect, agreed, valuesOf(changedInConfig, former)) };
  return optionsInForce(applyText(agreed, typed), config);
}

/** Those of `options` that are not the notebook's own stand in for the config's too, of which a header may hold a copy. */
function under(dialect: Dialect, notebook: Notebook, options: JsonObject): Dialect {
  const ofConfig = without(options, ...Object.keys(objectField(notebook.metadata, "jupytext")));
  const { format, context } = dialect;
  return { format, context: { ...context, options: patched(context.options ?? {}, ofConfig), forcedOptions: options } };
}

interface Reading {
  readonly options: JsonObject;
  readonly read: ParsedText | undefined;
  /** How many lines and keys of the notebook it would change. */
  readonly edits: number;
}

/** Undefined if no option has changed. */
function closestReading(
  parsed: ParsedText,
  notebook: Notebook,
  former: JsonObject,
  present: JsonObject,
): ParsedText | undefined {
  const hasHeader = statedMetadata(parsed) !== undefined;
  const changed = changedKeys(former, present).filter((key) => hasHeader || key !== "notebook_metadata_filter");
  if (changed.length === 0) return undefined;

  const readingUnder = (options: JsonObject): Reading => {
    const read = parseIfReadable(parsed.text, under(parsed.dialect, notebook, options));
    return { options, read, edits: read ? editsBetween(notebook, applyText(notebook, read)) : Infinity };
  };
  let best = readingUnder(valuesOf(changed, former));
  for (const key of changed) {
    if (best.edits === 0) break;
    const other = readingUnder({ ...best.options, [key]: present[key] ?? null });
    // Where the edits do not tell, they were typed for the present value. A filter's former value deletes nothing unseen.
    const winsTie = !key.endsWith("_metadata_filter");
    if (other.edits < best.edits || (other.edits === best.edits && winsTie)) best = other;
  }
  return best.read;
}

function editsBetween(before: Notebook, after: Notebook): number {
  if (before === after) return 0;
  const settingsOf = (metadata: JsonObject): string[] =>
    leavesOf(metadata)
      .map(([path, value]) => `\n${path} ${jsonKey(value)}`)
      .sort();
  const linesOf = ({ cells, metadata }: Notebook): string[] =>
    settingsOf(metadata).concat(
      cells.flatMap((cell) => [`\n${cell.type}`, ...settingsOf(withoutLayout(cell)), ...cell.source.split("\n")]),
    );
  const sizes = hunks(linesOf(before), linesOf(after)).map(
    ({ aStart, aEnd, bStart, bEnd }) => aEnd - aStart + bEnd - bStart,
  );
  return sizes.reduce((sum, size) => sum + size, 1);
}

/** The values below the nested mappings, by their paths as a filter spells them. */
function leavesOf(metadata: JsonObject): (readonly [path: string, value: Json])[] {
  return Object.entries(metadata).flatMap(([key, value]) =>
    isObject(value) && !isEmpty(value)
      ? leavesOf(value).map(([path, leaf]) => [`${key}.${path}`, leaf] as const)
      : [[key, value] as const],
  );
}
