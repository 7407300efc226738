// What comes before the first cell: a shebang, a coding line, and YAML between two `---` lines.
import { field, isEmpty, isObject, type JsonObject, objectField, stringField, without } from "../notebook/json.ts";
import type { Cell } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import type { CellSpan } from "./format.ts";
import type { CommentSyntax } from "./languages.ts";
import { commented, isBlank, sourceLines, uncommented } from "./lines.ts";
import { printYaml } from "./yaml/print.ts";
import { readYaml } from "./yaml/read.ts";

export const NO_COMMENT: CommentSyntax = { prefix: "", suffix: "" };

export const isRule = (line: string | undefined): boolean => line?.trimEnd() === "---";

export interface Header {
  /** What stands under `jupyter:`, with the shebang and the coding line. */
  readonly metadata: JsonObject;
  readonly hasJupyterKey: boolean;
  /** The YAML's other lines, such as a document's title, which the notebook holds as its first cell. */
  readonly frontMatter?: { readonly lines: readonly string[]; readonly span: CellSpan; readonly gap: number };
  /** The first line of the first cell. */
  readonly next: number;
}

function isCodingLine(line: string, prefix: string): boolean {
  return line.trimStart().startsWith(prefix.replace("#'", "#")) && /coding[:=][ \t]*[-\w.]/.test(line);
}

function readPreamble(lines: readonly string[], { prefix }: CommentSyntax): Record<string, string> {
  const found: Record<string, string> = {};
  if (prefix === "") return found;
  if (lines[0]?.startsWith("#!")) found.executable = lines[0].slice(2);
  const line = lines[Object.keys(found).length] ?? "";
  if (isCodingLine(line, prefix)) found.encoding = line;
  return found;
}

export function withSettings(metadata: JsonObject, settings: JsonObject): JsonObject {
  if (isEmpty(settings)) return metadata;
  return { ...metadata, jupytext: { ...objectField(metadata, "jupytext"), ...settings } };
}

const JUPYTER_KEY = { mapping: /^jupyter\s*:\s*$/, "mapping-or-kernel": /^jupyter\s*:/ };

export function readHeader(
  lines: readonly string[],
  comment: CommentSyntax,
  entry: keyof typeof JUPYTER_KEY = "mapping",
): Header {
  const preamble = readPreamble(lines, comment);
  const first = Object.keys(preamble).length;
  const block = findBlock(lines, first, comment);
  if (!block) return { metadata: withSettings({}, preamble), hasJupyterKey: false, next: first };

  const jupyter: number[] = [];
  const others: string[] = block.lead;
  const bare = (at: number): string => uncommented(lines[at] ?? "", comment);
  for (let at = block.open + 1, inJupyter = false; at < block.close; at++) {
    const line = bare(at);
    if (/^\S/.test(line)) inJupyter = JUPYTER_KEY[entry].test(line);
    if (inJupyter) jupyter.push(at);
    else others.push(line);
  }
  const lineOf = (index: number): number => (jupyter[index] ?? 0) + 1;
  const value = (jupyter.length > 0 && field(readYaml(jupyter.map(bare), lineOf), "jupyter")) || {};
  const stated =
    typeof value === "string" && entry === "mapping-or-kernel"
      ? { kernelspec: { name: value }, jupytext: { notebook_metadata_filter: "kernelspec.name,-all" } }
      : value;
  if (!isObject(stated))
    throw new Problem("has a header whose jupyter entry is not a mapping", {
      line: lineOf(0),
      advice: "Put keys such as kernelspec under it, or remove it.",
    });
  const gap = block.end < lines.length && isBlank(bare(block.end)) ? 1 : 0;
  const span = { start: first, sourceStart: block.open, end: block.end };
  return {
    metadata: withSettings(stated, preamble),
    hasJupyterKey: jupyter.length > 0,
    ...(others.length > 0 && { frontMatter: { lines: others, span, gap } }),
    next: block.end + gap,
  };
}

/** In Markdown the header may be hidden in an HTML comment. */
function findBlock(
  lines: readonly string[],
  first: number,
  comment: CommentSyntax,
): { lead: string[]; open: number; close: number; end: number } | undefined {
  const bare = (at: number): string | undefined => {
    const line = lines[at];
    if (line === "" && comment.prefix === "/") return line;
    return line?.startsWith(comment.prefix) ? uncommented(line, comment) : undefined;
  };
  const afterBlanks = (at: number): number => {
    while (isBlank(bare(at))) at++;
    return at;
  };
  const start = afterBlanks(first);
  const hidden = comment.prefix === "" && lines[start]?.trim() === "<!--";
  const open = hidden ? afterBlanks(start + 1) : start;
  if (!isRule(bare(open))) return undefined;
  let close = open + 1;
  for (; !isRule(bare(close)); close++) if (bare(close) === undefined) return undefined;
  const last = hidden ? afterBlanks(close + 1) : close;
  if (hidden && lines[last]?.trim() !== "-->") return undefined;
  return { lead: lines.slice(first, start).map((line) => uncommented(line, comment)), open, close, end: last + 1 };
}

/** The YAML of a raw cell that starts and ends with `---`. */
export function frontMatterOf(cell: Cell | undefined): string[] | undefined {
  if (cell?.type !== "raw") return undefined;
  const lines = sourceLines(cell.source.trim(), "raw");
  return lines.length >= 2 && isRule(lines[0]) && isRule(lines.at(-1)) ? lines.slice(1, -1) : undefined;
}

/** Takes the shebang and the coding line out of a script's metadata, to be its first lines. */
export function splitPreamble(metadata: JsonObject, { prefix }: CommentSyntax): [lines: string[], rest: JsonObject] {
  const [executable, encoding] = ["executable", "encoding"].map((key) => stringField(metadata, "jupytext", key));
  if (executable === undefined && encoding === undefined) return [[], metadata];
  const lines = [
    ...(executable === undefined ? [] : [`#!${executable}`]),
    ...(encoding && isCodingLine(encoding, prefix) ? [encoding] : []),
  ];
  const jupytext = without(objectField(metadata, "jupytext"), "executable", "encoding");
  // A line break in one, or a coding line that is no comment, would be code that no cell holds.
  return [lines.filter((line) => !/[\r\n]/.test(line)), { ...metadata, jupytext }];
}

export function printHeader(
  keys: JsonObject,
  frontMatter: readonly string[],
  comment: CommentSyntax | "hidden",
): string[] {
  const yaml = isEmpty(keys) ? [] : printYaml(keys, "header");
  if (yaml.length + frontMatter.length === 0) return [];
  const lines = ["---", ...frontMatter, ...yaml, "---"];
  return comment === "hidden" ? ["<!--", "", ...lines, "", "-->"] : lines.map((line) => commented(line, comment));
}
