import { stringField } from "../notebook/json.ts";
import type { TextFormat } from "./format.ts";
import { NO_COMMENT, readHeader } from "./header.ts";
import { commentSyntax } from "./languages.ts";
import { textLines } from "./lines.ts";
import { findFormat } from "./registry.ts";

/** The format that a text's header names, or else the one that its content shows. */
export function detectFormat(text: string, extension: string): TextFormat {
  const { metadata } = readHeader(textLines(text), commentSyntax(extension) ?? NO_COMMENT);
  return findFormat(extension, stringField(metadata, "jupytext", "text_representation", "format_name"));
}
