import { field, isObject, type JsonObject } from "../../notebook/json.ts";
import { parseJson } from "../../notebook/json-reader.ts";
import { checkLimit } from "../../notebook/limits.ts";
import type { Cell } from "../../notebook/model.ts";
import { Problem, unlessProblem } from "../../notebook/problem.ts";
import { type CellSpan, type FormatContext, NEVER_CLOSED, type TextNotebook, type Warning } from "../format.ts";
import { withSettings } from "../header.ts";
import { findLine, isBlank, textLines } from "../lines.ts";
import { withFiltersOfText, withKnownFormat } from "../notebook-metadata.ts";
import { readYaml } from "../yaml/read.ts";
import { type Block, structureOf } from "./blocks.ts";
import { readFrontMatter, splitFrontMatter } from "./front-matter.ts";

type Found = { readonly cell: Cell; readonly span: CellSpan };
type Break = Extract<Block, { kind: "break" }>;
type Directive = Extract<Block, { kind: "code" | "raw" }>;

const NO_CELL = {
  nested: "this {code-cell} is inside another block, so it is text and will not run. Move it to the top level.",
  "in-colons": "this cell is fenced with colons, so it is text and will not run. Fence it with backticks.",
};

export function readMyst(text: string, context: FormatContext): TextNotebook {
  const lines = textLines(text);
  const { stated, end } = readFrontMatter(lines);
  const front = splitFrontMatter(stated, context);
  const found: Found[] = front.cell ? [{ cell: front.cell, span: { start: 0, sourceStart: 0, end } }] : [];
  const warnings: Warning[] = [];
  let lexer: string | undefined;
  let from = end;
  let marker: Break | undefined;
  for (const block of structureOf(lines, end).blocks) {
    if (block.kind === "nested" || block.kind === "in-colons") {
      warnings.push({ line: block.start + 1, message: NO_CELL[block.kind] });
      continue;
    }
    checkLimit("cells", found.push(...prose(lines, from, block.start, marker)));
    marker = block.kind === "break" ? block : undefined;
    from = (block.kind === "break" ? block.start : block.close) + 1;
    if (block.kind === "break") continue;
    if (block.close >= lines.length) warnings.push({ line: block.start + 1, message: NEVER_CLOSED });
    const read = directive(lines, block);
    found.push(read);
    if (block.kind === "code" && block.argument && !read.cell.source.startsWith(`%%${block.argument}`))
      lexer ??= block.argument;
  }
  checkLimit("cells", found.push(...prose(lines, from, lines.length, marker)));

  let { metadata } = front;
  // MyST-NB's own keys would not pass the usual filter.
  if (field(stated, "file_format") === "mystnb") metadata = withFiltersOfText(metadata, [], "present", context);
  if (lexer !== undefined) metadata = withSettings(metadata, { default_lexer: lexer });
  if (end === 0 && field(context.options, "notebook_metadata_filter") === undefined)
    metadata = withSettings(metadata, { notebook_metadata_filter: "-all" });
  metadata = withKnownFormat(metadata, context.extension, "myst");
  return {
    notebook: { cells: found.map(({ cell }) => cell), metadata },
    spans: found.map(({ span }) => span),
    warnings,
  };
}

function prose(lines: readonly string[], from: number, end: number, marker: Break | undefined): Found[] {
  const metadata = marker?.text ? breakMetadata(marker) : {};
  while (from < end && lines[from] === "") from++;
  while (from < end && isBlank(lines[end - 1])) end--;
  if (from >= end) return [];
  const source = lines.slice(from, end).join("\n").trimEnd();
  return [
    { cell: { type: "markdown", source, metadata }, span: { start: marker?.start ?? from, sourceStart: from, end } },
  ];
}

function breakMetadata({ start, text }: Break): JsonObject {
  const value = unlessProblem(() => parseJson(text));
  if (isObject(value)) return value;
  throw new Problem("has text after +++ that is not a JSON object", {
    line: start + 1,
    advice: 'Write a cell\'s metadata as in +++ {"tags": ["note"]}.',
  });
}

function directive(lines: readonly string[], { kind, start, close, indent }: Directive): Found {
  const margin = new RegExp(`^ {0,${indent}}`);
  const body = lines.slice(start + 1, close).map((line) => (indent > 0 ? line.replace(margin, "") : line));
  const { yaml, first, length } = optionLines(body);
  const metadata = yaml.length > 0 ? (readYaml(yaml, (index) => start + first + index + 2) ?? {}) : {};
  if (!isObject(metadata))
    throw new Problem("has cell options that are not a mapping", {
      line: start + 2,
      advice: "Write them as in `:tags: [hide-input]`, or put a blank line before code that starts with `:` or `---`.",
    });
  const skipped = length + (isBlank(body[length]) ? 1 : 0);
  const source = body.slice(skipped);
  // As in Jupytext, a cell that is never closed gains a blank line, and one that starts with a colon loses one.
  if (close >= lines.length && first === 0) source.push("");
  const startsWithColon = /^\s*:/.test(body.find((line) => !isBlank(line)) ?? "");
  if (startsWithColon && source.at(-1) === "") source.pop();
  const span = { start, sourceStart: start + 1 + skipped, end: Math.min(close + 1, lines.length) };
  return { cell: { type: kind, source: source.join("\n"), metadata }, span };
}

/** Options stand between two `---` lines, or each after a colon. */
function optionLines(body: readonly string[]): { yaml: string[]; first: number; length: number } {
  if (body[0]?.startsWith("---")) {
    const close = findLine(body, 1, (line) => line.startsWith("---"));
    return { yaml: body.slice(1, close), first: 1, length: Math.min(close + 1, body.length) };
  }
  const length = findLine(body, 0, (line) => !line.trimStart().startsWith(":"));
  return { yaml: body.slice(0, length).map((line) => line.trimStart().slice(1)), first: 0, length };
}
