// Databricks' source format: a line of its own parts the cells, and those in another language stand behind `# MAGIC`.
import { field, type JsonObject, stringField } from "../notebook/json.ts";
import { checkLimit } from "../notebook/limits.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { listed } from "./catalogue.ts";
import type { CellSpan, FormatContext, TextFormat, TextNotebook, Warning, WrittenText } from "./format.ts";
import { languageOfExtension } from "./languages.ts";
import { findLine, isBlank, sourceLines, textLines } from "./lines.ts";
import { withKnownFormat } from "./notebook-metadata.ts";

/** Where Databricks keeps a cell's title in an .ipynb file. */
const CELL_KEY = "application/vnd.databricks.v1+cell";
const MARKDOWN = /^\s*%md(?:-sandbox)?(?:[ \t]*\n|[ \t]|$)/;
const USUAL_MARKDOWN = "%md\n";
const ENVIRONMENT_START = "# /// script";
const ENVIRONMENT_END = "# ///";

const NOT_MAGIC =
  "this line has no MAGIC, so the %md cell that holds it is read as code. Start a cell above it, or add MAGIC.";

export const databricks: TextFormat = {
  ...listed("databricks"),
  read,
  write,
  recognises: (text, { extension }) => text.split("\n", 1)[0]?.trimEnd() === signsOf(extension).header,
};

interface Signs {
  readonly comment: string;
  readonly header: string;
  readonly separator: string;
  readonly title: string;
  readonly magic: string;
}

function signsOf(extension: string): Signs {
  const comment = languageOfExtension(extension)?.comment.prefix ?? "--";
  return {
    comment,
    header: `${comment} Databricks notebook source`,
    separator: `${comment} COMMAND ----------`,
    title: `${comment} DBTITLE `,
    magic: `${comment} MAGIC`,
  };
}

function read(text: string, { extension }: FormatContext): TextNotebook {
  const signs = signsOf(extension);
  const lines = textLines(text);
  const isSeparator = (line: string | undefined): boolean => line?.trimEnd() === signs.separator;
  const cells: Cell[] = [];
  const spans: CellSpan[] = [];
  const warnings: Warning[] = [];
  const add = (start: number, from: number, limit: number): void => {
    const { cell, span } = readCell(lines, { start, sourceStart: from, end: limit }, signs);
    if (cell.type === "code" && cell.source.startsWith(`${signs.magic} %md`)) {
      const plain = findLine(lines, span.sourceStart, (line) => !isBlank(line) && !line.startsWith(signs.magic));
      if (plain < span.end) warnings.push({ line: plain + 1, message: NOT_MAGIC });
    }
    checkLimit("cells", cells.push(cell));
    spans.push(span);
  };

  const top = lines[0]?.trimEnd() === signs.header ? 1 : 0;
  const first = top + environmentLength(lines.slice(top, findLine(lines, top, isSeparator)));
  if (first > top) add(top, top, first);
  let at = findLine(lines, first, isSeparator);
  if (at < lines.length || !lines.slice(first).every(isBlank)) add(first, first, at);
  while (at < lines.length) {
    const next = findLine(lines, at + 1, isSeparator);
    add(at, at + 1, next);
    at = next;
  }
  const jupytext = { main_language: languageOfExtension(extension)?.name ?? "sql" };
  return { notebook: { cells, metadata: withKnownFormat({ jupytext }, extension, "databricks") }, spans, warnings };
}

/** A notebook's dependencies may stand at its top, as in PEP 723, with no separator below. They make a cell. */
function environmentLength(lines: readonly string[]): number {
  return lines[0] === ENVIRONMENT_START ? lines.indexOf(ENVIRONMENT_END) + 1 : 0;
}

/** `room` takes in the blank lines around the cell, which formatters add to and which are no part of it. */
function readCell(lines: readonly string[], room: CellSpan, signs: Signs): { cell: Cell; span: CellSpan } {
  let { sourceStart, end } = room;
  while (end > sourceStart && isBlank(lines[end - 1])) end--;
  const skipBlanks = (): void => {
    while (sourceStart < end && isBlank(lines[sourceStart])) sourceStart++;
  };
  skipBlanks();
  const title = sourceStart < end ? readTitle(lines[sourceStart] ?? "", signs) : undefined;
  if (title) sourceStart++;
  skipBlanks();

  const metadata: JsonObject = title ? { [CELL_KEY]: title } : {};
  const body = lines.slice(sourceStart, end);
  const isMagic = body.every((line) => isBlank(line) || line === signs.magic || line.startsWith(`${signs.magic} `));
  const source = (isMagic ? body.map((line) => line.slice(signs.magic.length + 1)) : body).join("\n");
  const opening = isMagic ? MARKDOWN.exec(source)?.[0] : undefined;
  if (opening === undefined) return { cell: { type: "code", source, metadata }, span: { ...room, sourceStart, end } };

  const isUsual = opening === USUAL_MARKDOWN || source === USUAL_MARKDOWN.trim();
  const layout: JsonObject = isUsual ? {} : { cell_marker: opening };
  return {
    cell: { type: "markdown", source: source.slice(opening.length), metadata: { ...metadata, ...layout } },
    span: { ...room, sourceStart: sourceStart + opening.split("\n").length - 1, end },
  };
}

function readTitle(line: string, signs: Signs): JsonObject | undefined {
  const [, shown, title] =
    (line.startsWith(signs.title) && /^([01]),(.+)$/s.exec(line.slice(signs.title.length))) || [];
  return title === undefined ? undefined : { showTitle: shown === "1", title };
}

function write({ cells }: Notebook, { extension }: FormatContext): WrittenText {
  const signs = signsOf(extension);
  const lines = [signs.header];
  const top = cells[0]?.type === "code" ? sourceLines(cells[0].source, "code") : [];
  const unseparated = top.length > 0 && environmentLength(top) === top.length && !titleLine(cells[0], signs) ? 2 : 1;
  const spans = cells.map((cell, index): CellSpan => {
    const separator = index < unseparated ? [] : [signs.separator, ""];
    if (separator.length > 0) lines.push("");
    const start = lines.length;
    const { opening, source } = writeCell(cell, signs);
    for (const line of separator.concat(opening, source)) lines.push(line);
    if (opening.length + source.length > 0)
      return { start, sourceStart: lines.length - source.length, end: lines.length };
    // Databricks gives an empty cell an empty line.
    lines.push("");
    const end = separator.length > 0 ? start + 1 : start;
    return { start, sourceStart: end, end };
  });
  return { text: `${lines.join("\n")}\n`, spans };
}

/** Databricks has no raw cells. One is written as Markdown, so that it does not run. */
function writeCell(cell: Cell, signs: Signs): { opening: string[]; source: string[] } {
  const { type, source, metadata } = cell;
  const title = titleLine(cell, signs) ?? [];
  const asMagic = (line: string): string => (line === "" ? signs.magic : `${signs.magic} ${line}`);
  if (type === "code") {
    const lines = source === "" ? [] : sourceLines(source, type);
    const first = lines.find((line) => !isBlank(line) && !line.startsWith(signs.comment)) ?? "";
    return { opening: [title].flat(), source: /^\s*%+[a-z]/i.test(first) ? lines.map(asMagic) : lines };
  }
  const typed = stringField(metadata, "cell_marker") ?? "";
  const marker = MARKDOWN.exec(`${typed}text`)?.[0] === typed ? typed : USUAL_MARKDOWN;
  const lines = sourceLines(source === "" ? marker.trimEnd() : marker + source, "code").map(asMagic);
  const count = marker.split("\n").length - 1;
  return { opening: [title, lines.slice(0, count)].flat(), source: lines.slice(count) };
}

function titleLine(cell: Cell | undefined, signs: Signs): string | undefined {
  const title = stringField(cell?.metadata, CELL_KEY, "title")?.replace(/[\r\n]+/g, " ");
  const isShown = field(cell?.metadata, CELL_KEY, "showTitle") !== false;
  return title ? `${signs.title}${Number(isShown)},${title}` : undefined;
}
