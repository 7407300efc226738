// R scripts for knitr::spin: prose follows `#'`, and chunk options follow `#+`.
import { listed } from "../catalogue.ts";
import { formatOf } from "../define.ts";
import type { TextFormat } from "../format.ts";
import type { CommentSyntax } from "../languages.ts";
import { commented, uncommented } from "../lines.ts";
import { activeIn } from "../options/active.ts";
import type { Options } from "../options/cell-options.ts";
import { printChunkOptions, readChunkOptions } from "../options/knitr.ts";
import type { CellRead, CellText, CellToWrite, Reading, Style } from "../syntax.ts";
import { codeLines, readCode } from "./code.ts";
import { escapeMarkers, unescapeMarkers } from "./light-markers.ts";
import { codeExtent, proseExtent } from "./paragraphs.ts";
import { startsParagraph, stringsWithMarkers } from "./strings.ts";

const PROSE: CommentSyntax = { prefix: "#'", suffix: "" };

const isProse = (line: string): boolean => line.startsWith(PROSE.prefix);

function readCell(reading: Reading, start: number): CellRead {
  const { lines, comment, extension } = reading;
  const first = lines[start] ?? "";
  if (isProse(first)) {
    const { end, next } = proseExtent(lines, start, isProse);
    const source = lines.slice(start, end).map((line) => uncommented(line, PROSE));
    const span = { start, sourceStart: start, end };
    return { type: "markdown", source: unescapeMarkers(source, reading), options: new Map(), span, next };
  }
  const isMarked = first.startsWith("#+");
  const options: Options = isMarked ? readChunkOptions(first.slice(2), reading, start) : new Map<string, never>();
  const sourceStart = isMarked ? start + 1 : start;
  const opens = (line: string): boolean => line.startsWith("#+") || isProse(line);
  const { end, next } = codeExtent(lines, start, sourceStart, { language: "R", opens });
  const body = lines.slice(sourceStart, end);
  const runs = activeIn(extension, options) ?? true;
  const source = runs ? readCode(body, sourceStart, reading) : body.map((line) => uncommented(line, comment));
  const type = activeIn(".ipynb", options) === false ? "raw" : "code";
  if (options.get("active") === "") options.delete("active");
  return { type, source: unescapeMarkers(source, reading), options, span: { start, sourceStart, end }, next };
}

function writeCell({ type, source, options, language }: CellToWrite, style: Style): CellText {
  const escaped = escapeMarkers(source, style);
  if (type === "markdown") return { lines: escaped.map((line) => commented(line, PROSE)), opening: 0 };
  const runs = activeIn(style.extension, options) ?? true;
  if (!runs) options.set("eval", false);
  const lines = runs ? codeLines(escaped, language, style) : escaped.map((line) => commented(line, style.comment));
  const text = printChunkOptions(options, style);
  return text ? { lines: [`#+ ${text}`].concat(lines), opening: 1 } : { lines, opening: 0 };
}

export const spin: TextFormat = formatOf({
  ...listed("spin"),
  version: "1.0",
  headerComment: PROSE,
  commentsMagics: true,
  reader: (reading) => (start) => readCell(reading, start),
  enclosures: (lines, span) => stringsWithMarkers(lines, span, "R", (at) => startsParagraph(lines, at)),
  write: writeCell,
});
