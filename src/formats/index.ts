// The library's entry for editors and browsers: nothing that it loads needs Node.
import type { Notebook } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import { withMendedMetadata } from "../notebook/valid-metadata.ts";
import { detectFormat } from "./detect.ts";
import type { FormatContext, TextNotebook, WrittenText } from "./format.ts";
import { findFormat } from "./registry.ts";
import { type FormatSpec, parseFormatSpec, resolveAuto } from "./spec.ts";

export { Carried } from "../notebook/carried.ts";
export { type Json, type JsonObject, SpelledNumber } from "../notebook/json.ts";
export type { Cell, CellType, Notebook } from "../notebook/model.ts";
export { type Place, Problem } from "../notebook/problem.ts";
export { readIpynb } from "../notebook/read-ipynb.ts";
export { writeIpynb } from "../notebook/write-ipynb.ts";
export { detectFormat } from "./detect.ts";
export type { CellSpan, FormatContext, ProgramRunner, TextFormat, TextNotebook, WrittenText } from "./format.ts";
export { allFormats, findFormat, registerFormat } from "./registry.ts";

export type TextSettings = Omit<FormatContext, "extension">;

/**
 * Reads a text notebook. `format` is spelled as on the command line: `py:percent`, `myst`, or a bare extension such as
 * `py`, for which the text's header or content decides. The result names the format that was used.
 */
export function readText(
  text: string,
  format: string,
  settings: TextSettings = {},
): TextNotebook & { readonly format: string } {
  const { extension, name } = textSpec(format);
  const plain = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const found = name === undefined ? detectFormat(plain, extension) : findFormat(extension, name);
  const read = found.read(plain, { ...settings, extension });
  return { ...read, notebook: withMendedMetadata(read.notebook), format: `${extension.slice(1)}:${found.name}` };
}

/** Writes a notebook as text, with `\n` line ends. In `format`, `auto` stands for the extension of its language. */
export function writeText(notebook: Notebook, format: string, settings: TextSettings = {}): WrittenText {
  const { extension, name } = resolveAuto(textSpec(format), notebook.metadata);
  return findFormat(extension, name).write(notebook, { ...settings, extension });
}

function textSpec(format: string): FormatSpec {
  const spec = parseFormatSpec(format);
  if (spec.extension.toLowerCase() !== ".ipynb") return spec;
  throw new Problem(`"${format}" is not a text format`, { advice: "Use readIpynb or writeIpynb." });
}
