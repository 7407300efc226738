// MyST keeps a notebook's metadata at the top level of its front matter, beside the document's own keys.
import { field, isEmpty, isObject, type Json, type JsonObject, objectField, without } from "../../notebook/json.ts";
import type { Cell } from "../../notebook/model.ts";
import { Problem, unlessProblem } from "../../notebook/problem.ts";
import type { FormatContext } from "../format.ts";
import { frontMatterOf, withSettings } from "../header.ts";
import { EVERY_KEY, filtered, parseFilter } from "../metadata-filter.ts";
import { formatOptions } from "../notebook-metadata.ts";
import { printYaml } from "../yaml/print.ts";
import { readYaml } from "../yaml/read.ts";

const isRule = (line: string | undefined): boolean => /^-{3,}\s*$/.test(line ?? "");

/** `end` is the line after it. Without its closing line it is no front matter. */
export function readFrontMatter(lines: readonly string[]): { stated: JsonObject; end: number } {
  const close = isRule(lines[0]) ? lines.findIndex((line, at) => at > 0 && isRule(line)) : -1;
  if (close < 0) return { stated: {}, end: 0 };
  const stated = readYaml(lines.slice(1, close), (index) => index + 2) ?? {};
  if (isObject(stated)) return { stated, end: close + 1 };
  throw new Problem("has front matter that is not a mapping", { line: 2, advice: "Write it as `key: value` lines." });
}

/** The keys that a `root_level_metadata_filter` lets stand at the top level, and the others. */
function splitByLevel(metadata: JsonObject, setting: Json | undefined): [JsonObject, JsonObject] {
  const admitted = Object.keys(filtered(metadata, parseFilter(setting), EVERY_KEY));
  const others = setting === undefined ? {} : without(metadata, ...admitted);
  return [without(metadata, ...Object.keys(others)), others];
}

/** Keys that the filter keeps from the notebook's metadata belong to the document, and make a raw cell. */
export function splitFrontMatter(stated: JsonObject, context: FormatContext): { metadata: JsonObject; cell?: Cell } {
  const nested = objectField(stated, "jupyter");
  const top = isObject(field(stated, "jupyter")) ? without(stated, "jupyter") : stated;
  const settings = formatOptions(withSettings(nested, objectField(top, "jupytext")), context);
  const [own, document] = splitByLevel(top, field(settings, "root_level_metadata_filter"));
  const metadata = { ...own, ...nested };
  if (isEmpty(document)) return { metadata };
  if (field(settings, "root_level_metadata_as_raw_cell") === false) return { metadata: { ...document, ...metadata } };
  const source = ["---", ...printYaml(document, "document"), "---"].join("\n");
  return { metadata, cell: { type: "raw", source, metadata: {} } };
}

/** The keys of a first cell that can join the front matter. */
export function documentKeys(cell: Cell | undefined, options: JsonObject): JsonObject | undefined {
  const lines = field(options, "root_level_metadata_as_raw_cell") === false ? undefined : frontMatterOf(cell);
  const keys = lines && unlessProblem(() => readYaml(lines, () => 0));
  return isObject(keys) && !isEmpty(keys) ? keys : undefined;
}

export function printFrontMatter(shown: JsonObject, document: JsonObject, options: JsonObject): readonly string[] {
  const setting = field(options, "root_level_metadata_filter");
  const sorted = Object.fromEntries(Object.entries(shown).sort(([a], [b]) => (a < b ? -1 : 1)));
  const [top, nested] = splitByLevel(sorted, setting);
  let all: JsonObject = { ...document, ...top, ...(!isEmpty(nested) && { jupyter: nested }) };
  const unfiltered = Object.keys(splitByLevel(document, setting)[0]);
  const onlyExcludes = setting === undefined || (typeof setting === "string" && /^-(?!all\b)/.test(setting));
  if (unfiltered.length > 0 && onlyExcludes) {
    const words = [...(typeof setting === "string" ? [setting] : []), ...unfiltered.map((key) => `-${key}`)];
    all = withSettings(all, { root_level_metadata_filter: words.join(",") });
  }
  return isEmpty(all) ? [] : ["---", ...printYaml(all, "myst"), "---"];
}
