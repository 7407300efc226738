import {
  field,
  isEmpty,
  jsonEqual,
  type JsonObject,
  objectField,
  patched,
  stringField,
  without,
} from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { languageMagic } from "./cell-language.ts";
import type { CellSpan, FormatContext, WrittenText } from "./format.ts";
import { frontMatterOf, printHeader, splitPreamble, withSettings } from "./header.ts";
import { languageOfExtension, notebookLanguage } from "./languages.ts";
import { blankLines, commented, lineCount, sourceLines } from "./lines.ts";
import { shownOfCell, shownOfNotebook } from "./metadata-filter.ts";
import { modernised, withRepresentation } from "./notebook-metadata.ts";
import { activeTag } from "./options/active.ts";
import { escapeGoMain } from "./script/magics.ts";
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
  const firstOfType = new Map(cells.map(({ type }, at) => [type, at] as const).reverse());
  for (const [at, cell] of [...cells.entries()].reverse()) {
    const rank = firstOfType.get(cell.type) === at ? "first-of-type" : "later";
    const text = syntax.write(prepared(syntax, cell, at === 0 ? "first" : rank, style), style, next);
    const wanted = text.gap ?? recordedGap(cell) ?? usualGap(text.lines, next, style.extension);
    const gap = text.lines.length === 0 ? 0 : wanted + (text.extraGap ?? 0);
    texts.push({ text, gap });
    next = { ...outlookFrom(text.lines.concat(blankLines(gap), text.separator ?? []), next), cell: text };
  }

  const [preamble, header] = headerLines(syntax, withCodingLine(metadata, cells, style), frontMatter ?? [], style);
  const lines = preamble.concat(header);
  const spans: CellSpan[] = [];
  if (frontMatter) {
    const sourceStart = preamble.length + (header[0] === "<!--" ? 2 : 0);
    spans.push({ start: preamble.length, sourceStart, end: lines.length });
  }
  const headerGap = frontMatter && lineCount(field(first?.metadata, "lines_to_next_cell"));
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

/** Python's source is UTF-8 unless it says otherwise. A script in another language says so when it matters. */
function withCodingLine(metadata: JsonObject, cells: readonly Cell[], { extension, comment }: Style): JsonObject {
  if (extension === ".py" || comment.prefix === "" || field(metadata, "jupytext", "encoding") !== undefined)
    return metadata;
  if (!cells.some(({ source }) => /[\x80-\uffff]/.test(source))) return metadata;
  return withSettings(metadata, { encoding: commented("-*- coding: utf-8 -*-", comment) });
}

function recordedGap({ metadata }: Cell): number | undefined {
  const recorded = lineCount(field(metadata, "lines_to_next_cell"));
  if (recorded !== undefined) return recorded;
  if (field(metadata, "noskipline")) return 0;
  return field(metadata, "skipline") ? 2 : undefined;
}

function headerLines(
  syntax: Syntax,
  all: JsonObject,
  frontMatter: readonly string[],
  style: Style,
): [preamble: string[], header: string[]] {
  const { extension, options } = style;
  const script = languageOfExtension(extension);
  const [preamble, rest] = script ? splitPreamble(all, script.comment) : [[], all];
  const implied = stringField(all, "kernelspec", "language") || script?.name;
  const settings = objectField(rest, "jupytext");
  const jupytext = settings.main_language === implied ? without(settings, "main_language") : settings;
  const own = { ...rest, jupytext: without(jupytext, "root_level_metadata") };
  const metadata = withRepresentation(own, extension, syntax.name, syntax.version);
  const shown = shownOfNotebook(metadata, options);
  const hidden = syntax.name === "markdown" && field(options, "hide_notebook_metadata");
  const kernel = stringField(shown, "kernelspec", "name");
  const isAbridged =
    syntax.abridgesKernel && kernel !== undefined && jsonEqual(shown, { kernelspec: { name: kernel } });
  const lacksLanguage = syntax.needsKernelLanguage && kernel !== undefined && !style.kernelLanguage;
  const whole = lacksLanguage ? patched(shown, { kernelspec: { language: style.language ?? null } }) : shown;
  const jupyter: JsonObject = isEmpty(shown) ? {} : { jupyter: isAbridged ? kernel : whole };
  const keys = { ...objectField(settings, "root_level_metadata"), ...jupyter };
  return [preamble, printHeader(keys, frontMatter, hidden ? "hidden" : headerComment(syntax, extension))];
}

function prepared(syntax: Syntax, cell: Cell, rank: CellToWrite["rank"], style: Style): CellToWrite {
  const { type, source: text, metadata } = cell;
  const source = style.extension === ".go" ? sourceLines(text, type).map(escapeGoMain) : sourceLines(text, type);
  const options = new Map(Object.entries(shownOfCell(metadata, style.options, style.purpose)));
  const keepsMagic = syntax.keepsLanguageMagics || syntax.languageOfText;
  const magic = type === "code" && !keepsMagic ? languageMagic(source[0] ?? "", style) : undefined;
  if (magic) {
    source.shift();
    if (magic.args) options.set("magic_args", magic.args);
    options.set("language", magic.name);
  }
  if (type === "raw" && !options.has("active") && activeTag(options) === undefined) options.set("active", "");
  const language = magic?.name ?? stringField(metadata, "language") ?? style.language;
  return { type, source, options, metadata, language, rank };
}
