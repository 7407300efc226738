import { field, isObject, type Json, type JsonObject, stringField } from "../notebook/json.ts";
import type { Cell } from "../notebook/model.ts";
import { commonestLanguage, withLanguageMagic } from "./cell-language.ts";
import type { CellSpan, FormatContext, TextNotebook } from "./format.ts";
import { type Header, readHeader, withSettings } from "./header.ts";
import { ODD_LINE_END, textLines } from "./lines.ts";
import { modernised, withFiltersOfText, withKnownFormat, withWholeKernel } from "./notebook-metadata.ts";
import { END_OF_TEXT, outlookFrom, usualGap } from "./script/pep8.ts";
import { headerComment, styleOf } from "./style.ts";
import type { CellRead, Reading, Syntax } from "./syntax.ts";
import { readYaml } from "./yaml/read.ts";

export function readCells(syntax: Syntax, text: string, context: FormatContext): TextNotebook {
  const lines = textLines(text);
  const header = readHeader(
    lines,
    headerComment(syntax, context.extension),
    syntax.abridgesKernel ? "mapping-or-kernel" : "mapping",
  );
  const warnings: { line: number; message: string }[] = [];
  const revealed: Record<string, Json> = {};
  const stated = styleOf(syntax, header.metadata, context);
  const style = { ...stated, language: stated.language ?? syntax.languageOfText?.(lines) };
  const reading: Reading = {
    ...style,
    lines,
    version: stringField(header.metadata, "jupytext", "text_representation", "format_version"),
    reveal: (option, value) => void (field(style.options, option) === undefined && (revealed[option] ??= value)),
    warn: (index, message) => void warnings.push({ line: index + 1, message }),
  };

  let found: CellRead[] = [];
  const readCell = syntax.reader(reading);
  for (let at = header.next; at < lines.length; at = found.at(-1)?.next ?? lines.length) found.push(readCell(at));
  noteUnusualGaps(found, reading);
  found = syntax.arrange?.(found, header.next) ?? found;
  const rootKeys = field(style.options, "root_level_metadata_as_raw_cell") === false && rootLevelKeys(header);
  if (rootKeys) revealed.root_level_metadata = rootKeys;
  else if (header.frontMatter) found.unshift(frontMatterCell(header.frontMatter));

  const language = style.language ?? commonestLanguage(found);
  const cells = found.map(({ type, source, options }): Cell => {
    const own = source.join("\n");
    const whole = syntax.languageOfText ? own : withLanguageMagic(own, options, language, style);
    return { type, source: whole, metadata: Object.fromEntries(options) };
  });
  let metadata = withWholeKernel(header.metadata);
  if (cells.length > 0 && field(metadata, "kernelspec", "language") === undefined)
    metadata = withSettings(metadata, { main_language: language });
  metadata = withFiltersOfText(metadata, cells, header.hasJupyterKey ? "present" : "absent", context);
  metadata = withKnownFormat(modernised(withSettings(metadata, revealed)), style.extension, syntax.name);
  const read = { notebook: { cells, metadata }, spans: found.map((cell) => cell.span), warnings };
  return ODD_LINE_END.test(text) ? inLinesOfFile(read, text) : read;
}

function rootLevelKeys({ frontMatter }: Header): JsonObject | undefined {
  const keys = frontMatter && readYaml(frontMatter.lines, (index) => frontMatter.span.sourceStart + index + 2);
  return isObject(keys) ? keys : undefined;
}

function frontMatterCell({ lines, span, gap }: NonNullable<Header["frontMatter"]>): CellRead {
  const options = new Map(gap === 1 ? [] : [["lines_to_next_cell", gap]]);
  return { type: "raw", source: ["---", ...lines, "---"], options, span, next: span.end + gap };
}

function noteUnusualGaps(cells: readonly CellRead[], { lines, extension }: Reading): void {
  let outlook = END_OF_TEXT;
  for (const { span, next, body, closed, spare = 0, options } of cells.toReversed()) {
    // The text's last line end counts as a blank line.
    const gap = next - span.end - spare + (next >= lines.length ? 1 : 0);
    const usual = body ? usualGap(body.length > 0 ? body : [""], outlook, extension) : 1;
    if (gap !== usual) options.set("lines_to_next_cell", gap);
    if (closed && extension === ".py") {
      const rest = outlookFrom(lines.slice(span.end - 1, next), outlook);
      const usualPadding = usualGap(closed.body, rest, extension) === 1 ? 0 : 2;
      if (closed.padding !== usualPadding) options.set("lines_to_end_of_cell_marker", closed.padding);
    }
    outlook = outlookFrom(lines.slice(span.start, next), outlook);
  }
}

/** Cells are cut at every line end that Python knows, but spans and warnings count only `\n`. */
function inLinesOfFile(read: TextNotebook & { spans: readonly CellSpan[] }, text: string): TextNotebook {
  const lineOf = text.split("\n").flatMap((line, index) => textLines(`${line}\n`).map(() => index));
  let end = 0;
  const spans = read.spans.map((span) => {
    const start = Math.max(end, lineOf[span.start] ?? end);
    end = span.end > span.start ? Math.max(start, (lineOf[span.end - 1] ?? 0) + 1) : start;
    return { start, sourceStart: Math.min(end, Math.max(start, lineOf[span.sourceStart] ?? end)), end };
  });
  const warnings = read.warnings.map(({ line, message }) => ({ line: (lineOf[line - 1] ?? 0) + 1, message }));
  return { notebook: read.notebook, spans, warnings };
}
