import { isEmpty, type JsonObject, numberSpelled, objectField, stringField, without } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { type CellSpan, type FormatContext, mapSpan, type WrittenText } from "../format.ts";
import { CELL_LANGUAGES } from "../languages.ts";
import { textLines } from "../lines.ts";
import { fenceFor } from "../markdown/syntax.ts";
import { shownOfCell, shownOfNotebook } from "../metadata-filter.ts";
import { formatOptions, modernised, withRepresentation } from "../notebook-metadata.ts";
import { pythonJson } from "../options/python-json.ts";
import { printYaml } from "../yaml/print.ts";
import { documentKeys, printFrontMatter } from "./front-matter.ts";

/** Magics that Pygments knows no lexer by, so that Sphinx would warn of it. */
const NO_LEXER = ["coconut", "fs", "jenner", "script", "sos", "spark", "svg", "xonsh"];

export function writeMyst(notebook: Notebook, context: FormatContext): WrittenText {
  const metadata = modernised(notebook.metadata);
  const options = formatOptions(metadata, context);
  const lexer = stringField(metadata, "language_info", "pygments_lexer") ?? stringField(options, "default_lexer");
  const document = documentKeys(notebook.cells[0], options);
  const lines = [...printFrontMatter(shownMetadata(metadata, options, context), document ?? {}, options)];
  const spans: CellSpan[] = document ? [{ start: 0, sourceStart: 0, end: lines.length }] : [];
  let previous: Cell | undefined;
  for (const cell of notebook.cells.slice(spans.length)) {
    const shown = shownOfCell(cell.metadata, options, context.purpose ?? "conversion");
    const source = cell.source === "" ? [""] : textLines(cell.source);
    const fence = cell.type === "markdown" ? undefined : fenceFor(source);
    const opening = fence ? directiveOpening(cell, shown, fence, lexer) : proseOpening(shown, previous);
    if (lines.length > 0) lines.push("");
    const start = lines.length;
    for (const line of opening.concat(source, fence ?? [])) lines.push(line);
    spans.push({ start, sourceStart: start + opening.length, end: lines.length });
    previous = cell;
  }
  const text = `${lines.join("\n").trimEnd()}\n`;
  const count = textLines(text).length;
  const within = (line: number): number => Math.min(line, count);
  return { text, spans: spans.map((span) => mapSpan(span, within)) };
}

function shownMetadata(metadata: JsonObject, options: JsonObject, { extension }: FormatContext): JsonObject {
  const own = objectField(metadata, "jupytext");
  const isImplied = own.main_language === stringField(metadata, "kernelspec", "language");
  const jupytext = without(own, "default_lexer", ...(isImplied ? ["main_language"] : []));
  const all = withRepresentation({ ...metadata, jupytext }, extension, "myst", numberSpelled("0.13"));
  return shownOfNotebook(all, options);
}

function proseOpening(metadata: JsonObject, previous: Cell | undefined): string[] {
  if (!isEmpty(metadata)) return [`+++ ${pythonJson(metadata)}`, ""];
  return previous?.type === "markdown" ? ["+++", ""] : [];
}

function directiveOpening({ type, source }: Cell, metadata: JsonObject, fence: string, lexer?: string): string[] {
  const magic = /^%%([^ \r\n]+)/.exec(source)?.[1] ?? "";
  const own = CELL_LANGUAGES.has(magic) && !NO_LEXER.includes(magic) ? magic : lexer;
  const language = type === "code" ? own : undefined;
  const first = `${fence}{${type}-cell}${language ? ` ${language}` : ""}`;
  if (isEmpty(metadata)) return /^(?:---|:)/.test(source) ? [first, ""] : [first];
  const yaml = printYaml(metadata, "myst");
  if (yaml.every((line) => /^\p{L}/u.test(line))) return [first, ...yaml.map((line) => `:${line}`), ""];
  return [first, "---"].concat(yaml, "---");
}
