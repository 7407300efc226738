import { field, isObject, type Json, type JsonObject } from "../notebook/json.ts";
import { checkLimit } from "../notebook/limits.ts";
import type { Cell } from "../notebook/model.ts";
import { commonestLanguage, withLanguageMagic } from "./cell-language.ts";
import type { FormatContext, TextNotebook, Warning } from "./format.ts";
import { type Header, readHeader, withSettings } from "./header.ts";
import { textLines } from "./lines.ts";
import { modernised, withFiltersOfText, withKnownFormat } from "./notebook-metadata.ts";
import { unescapeGoMain } from "./script/magics.ts";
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
  const warnings: Warning[] = [];
  const revealed: Record<string, Json> = {};
  const stated = styleOf(syntax, header.metadata, context);
  const style = { ...stated, language: stated.language ?? syntax.languageOfText?.(lines) };
  const reading: Reading = {
    lines,
    reveal(option, value) {
      if (field(style.options, option) === undefined) revealed[option] ??= value;
    },
    commands: context.commands,
    warn: (index, message, last) =>
      warnings.push({ line: index + 1, message, ...(last !== undefined && { lastLine: last + 1 }) }),
    ...style,
  };

  let found: CellRead[] = [];
  const readCell = syntax.reader(reading);
  for (let at = header.next; at < lines.length;) {
    const cell = readCell(at);
    checkLimit("cells", found.push(cell));
    at = cell.next;
  }
  noteUnusualGaps(found, reading);
  found = syntax.arrange?.(found, header.next) ?? found;
  const rootKeys = field(style.options, "root_level_metadata_as_raw_cell") === false && rootLevelKeys(header);
  if (rootKeys) revealed.root_level_metadata = rootKeys;
  else if (header.frontMatter) found.unshift(frontMatterCell(header.frontMatter));

  const language = style.language ?? commonestLanguage(found, style);
  const cells = found.map(({ type, source, options }): Cell => {
    const own = (style.extension === ".go" ? source.map(unescapeGoMain) : source).join("\n");
    const whole = syntax.languageOfText ? own : withLanguageMagic(own, options, language, style);
    return { type, source: whole, metadata: options.size === 0 ? {} : Object.fromEntries(options) };
  });
  let { metadata } = header;
  if (cells.length > 0 && field(metadata, "kernelspec", "language") === undefined)
    metadata = withSettings(metadata, { main_language: language });
  metadata = withFiltersOfText(metadata, cells, header.hasJupyterKey ? "present" : "absent", context);
  metadata = withKnownFormat(modernised(withSettings(metadata, revealed)), style.extension, syntax.name);
  return { notebook: { cells, metadata }, spans: found.map((cell) => cell.span), warnings };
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
