import { field, jsonEqual, type JsonObject, objectField, stringField, without } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { languageMagic } from "./cell-language.ts";
import type { CellSpan, FormatContext, WrittenText } from "./format.ts";
import { frontMatterOf, printHeader, splitPreamble } from "./header.ts";
import { languageOfExtension, notebookLanguage } from "./languages.ts";
import { blankLines, lineCount, sourceLines } from "./lines.ts";
import { CELL_DEFAULT, filtered, NOTEBOOK_DEFAULT, parseFilter } from "./metadata-filter.ts";
import { modernised, withRepresentation } from "./notebook-metadata.ts";
import { activeTag } from "./options/active.ts";
import { END_OF_TEXT, outlookFrom, usualGap } from "./script/pep8.ts";
import { headerComment, styleOf } from "./style.ts";
import type { CellText, CellToWrite, Following, Style, Syntax } from "./syntax.ts";

export function writeCells(syntax: Syntax, notebook: Notebook, context: FormatContext): WrittenText {
  const metadata = modernised(notebook.metadata);
  const hides = (cell: Cell): boolean => ["hide_input", "hide_output"].some((key) => Object.hasOwn(cell.metadata, key));
  const options = { use_runtools: notebook.cells.some(hides), ...context.options };
  const stated = styleOf(syntax, metadata, { ...context, options });
  const style = { ...stated, language: stated.language ?? notebookLanguage(metadata) ?? "python" };
  const first = field(style.options, "root_level_metadata_as_raw_cell") === false ? undefined : notebook.cells[0];
  const frontMatter = frontMatterOf(first);

  const texts: { text: CellText; gap: number }[] = [];
  let next: Following = { ...END_OF_TEXT, cell: undefined };
  const cells = notebook.cells.slice(frontMatter ? 1 : 0);
  for (const [at, cell] of [...cells.entries()].reverse()) {
    const before = cells.slice(Math.max(at - 2, 0), at).reverse();
    const text = syntax.write(prepared(syntax, cell, before, style), style, next);
    const wanted = text.gap ?? recordedGap(cell) ?? usualGap(text.lines, next, style.extension);
    const gap = text.lines.length === 0 ? 0 : wanted + (text.extraGap ?? 0);
    texts.push({ text, gap });
    next = { ...outlookFrom(text.lines.concat(blankLines(gap), text.separator ?? []), next), cell: text };
  }

  const [preamble, header] = headerLines(syntax, metadata, frontMatter ?? [], style);
  const lines = preamble.concat(header);
  const spans: CellSpan[] = [];
  if (frontMatter) {
    const sourceStart = preamble.length + (header[0] === "<!--" ? 2 : 0);
    spans.push({ start: preamble.length, sourceStart, end: lines.length });
  }
  const headerGap = (frontMatter && lineCount(field(first?.metadata, "lines_to_next_cell"))) ?? undefined;
  for (const line of blankLines(headerGap ?? usualGap(header, next, style.extension))) lines.push(line);
  let separator: string | undefined;
  for (const { text, gap } of texts.reverse()) {
    const start = lines.length;
    if (separator !== undefined) lines.push(separator);
    separator = text.separator;
    spans.push({ start, sourceStart: lines.length + text.opening, end: lines.length + text.lines.length });
    for (const line of text.lines) lines.push(line);
    for (let i = 0; i < gap; i++) lines.push("");
  }
  const text = lines.join("\n");
  const ended = text === "" || text.endsWith("\n") ? text : `${text}\n`;
  return { text: ended, spans };
}

function recordedGap({ metadata }: Cell): number | undefined {
  const old = field(metadata, "noskipline") ? 0 : field(metadata, "skipline") ? 2 : undefined;
  return lineCount(field(metadata, "lines_to_next_cell")) ?? old;
}

function headerLines(
  syntax: Syntax,
  all: JsonObject,
  frontMatter: readonly string[],
  style: Style,
): [preamble: string[], header: string[]] {
  const { extension, options } = style;
  const script = languageOfExtension(extension);
  const [preamble, rest] = script ? splitPreamble(all) : [[], all];
  const implied = stringField(all, "kernelspec", "language") || script?.name;
  const settings = objectField(rest, "jupytext");
  const jupytext = settings.main_language === implied ? without(settings, "main_language") : settings;
  const own = { ...rest, jupytext: without(jupytext, "root_level_metadata") };
  const metadata = withRepresentation(own, extension, syntax.name, syntax.version(extension));
  const shown = filtered(metadata, parseFilter(field(options, "notebook_metadata_filter")), NOTEBOOK_DEFAULT);
  const hidden = syntax.name === "markdown" && field(options, "hide_notebook_metadata");
  const kernel = stringField(shown, "kernelspec", "name");
  const isAbridged =
    syntax.abridgesKernel && kernel !== undefined && jsonEqual(shown, { kernelspec: { name: kernel } });
  const jupyter: JsonObject = Object.keys(shown).length === 0 ? {} : { jupyter: isAbridged ? kernel : shown };
  const keys = { ...objectField(settings, "root_level_metadata"), ...jupyter };
  return [preamble, printHeader(keys, frontMatter, hidden ? "hidden" : headerComment(syntax, extension))];
}

function prepared(syntax: Syntax, cell: Cell, before: readonly Cell[], style: Style): CellToWrite {
  const { type, source: text, metadata } = cell;
  const source = sourceLines(text);
  const hasMetadata = Object.keys(metadata).length > 0;
  const shown = hasMetadata
    ? filtered(metadata, parseFilter(field(style.options, "cell_metadata_filter")), CELL_DEFAULT)
    : metadata;
  const options = new Map(Object.entries(shown));
  const magic = type === "code" && !syntax.languageOfText ? languageMagic(source[0] ?? "", style) : undefined;
  if (magic) {
    source.shift();
    if (magic.args) options.set("magic_args", magic.args);
    options.set("language", magic.name);
  }
  if (type === "raw" && !options.has("active") && activeTag(options) === undefined) options.set("active", "");
  const language = magic?.name ?? stringField(metadata, "language") ?? style.language;
  return { type, source, options, metadata, language, before };
}
