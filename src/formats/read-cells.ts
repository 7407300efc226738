import { field, type Json, stringField } from "../notebook/json.ts";
import type { Cell } from "../notebook/model.ts";
import { commonestLanguage, withLanguageMagic } from "./cell-language.ts";
import type { CellSpan, FormatContext, TextNotebook } from "./format.ts";
import { type Header, readHeader, withSettings } from "./header.ts";
import { ODD_LINE_END, textLines } from "./lines.ts";
import { modernised, withFiltersOfText, withKnownFormat } from "./notebook-metadata.ts";
import { END_OF_TEXT, outlookFrom, usualGap } from "./script/pep8.ts";
import { headerComment, styleOf } from "./style.ts";
import type { CellRead, Reading, Syntax } from "./syntax.ts";

export function readCells(syntax: Syntax, text: string, context: FormatContext): TextNotebook {
  const lines = textLines(text);
  const header = readHeader(lines, headerComment(syntax, context.extension));
  const warnings: { line: number; message: string }[] = [];
  const revealed: Record<string, Json> = {};
  const style = styleOf(syntax, header.metadata, context);
  const reading: Reading = {
    ...style,
    lines,
    version: stringField(header.metadata, "jupytext", "text_representation", "format_version"),
    reveal: (option, value) => void (field(style.options, option) === undefined && (revealed[option] ??= value)),
    warn: (index, message) => void warnings.push({ line: index + 1, message }),
  };

  const found: CellRead[] = [];
  const readCell = syntax.reader(reading);
  for (let at = header.next; at < lines.length; at = found.at(-1)?.next ?? lines.length) found.push(readCell(at));
  noteUnusualGaps(found, reading);
  if (header.frontMatter) found.unshift(frontMatterCell(header.frontMatter));

  const language = style.language ?? commonestLanguage(found);
  const cells = found.map(({ type, source, options }): Cell => {
    const whole = withLanguageMagic(source.join("\n"), options, language, style);
    return { type, source: whole, metadata: Object.fromEntries(options) };
  });
  let { metadata } = header;
  if (cells.length > 0 && field(metadata, "kernelspec", "language") === undefined)
    metadata = withSettings(metadata, { main_language: language });
  metadata = withFiltersOfText(metadata, cells, header.hasJupyterKey ? "present" : "absent", context);
  metadata = withKnownFormat(modernised(withSettings(metadata, revealed)), style.extension, syntax.name);
  const read = { notebook: { cells, metadata }, spans: found.map((cell) => cell.span), warnings };
  return ODD_LINE_END.test(text) ? inLinesOfFile(read, text) : read;
}

function frontMatterCell({ lines, span, gap }: NonNullable<Header["frontMatter"]>): CellRead {
  const options = new Map(gap === 1 ? [] : [["lines_to_next_cell", gap]]);
  return { type: "raw", source: ["---", ...lines, "---"], options, span, next: span.end + gap };
}

function noteUnusualGaps(cells: readonly CellRead[], { lines, extension }: Reading): void {
  let outlook = END_OF_TEXT;
  for (const { span, next, body, options } of cells.toReversed()) {
    // The text's last line end counts as a blank line.
    const gap = next - span.end + (next >= lines.length ? 1 : 0);
    const usual = body ? usualGap(body.length > 0 ? body : [""], outlook, extension) : 1;
    if (gap !== usual) options.set("lines_to_next_cell", gap);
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
