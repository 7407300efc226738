// MyST Markdown: cells are `{code-cell}` and `{raw-cell}` directives, and `+++` parts two cells of prose.
import { listed } from "../catalogue.ts";
import type { TextFormat } from "../format.ts";
import { textLines } from "../lines.ts";
import { structureOf } from "./blocks.ts";
import { readFrontMatter } from "./front-matter.ts";
import { readMyst } from "./read.ts";
import { writeMyst } from "./write.ts";

const NOTEBOOK_KEY = /^(?:(?:jupytext|kernelspec)\s*:|file_format\s*:\s*["']?mystnb|\s+format_name\s*:\s*["']?myst)/;

/** It reads no YAML, since it is asked about Markdown files that are no notebooks, and whose front matter may be anything. */
function recognises(text: string, { extension }: { extension: string }): boolean {
  if (!/^\.(?:md|markdown)$/i.test(extension)) return true;
  const lines = textLines(text);
  const close = lines[0]?.startsWith("---") ? lines.findIndex((line, at) => at > 0 && line.startsWith("---")) : -1;
  if (lines.slice(0, close + 1).some((line) => NOTEBOOK_KEY.test(line))) return true;
  return (
    text.includes("-cell}") &&
    structureOf(lines, close + 1).blocks.some(({ kind }) => kind === "code" || kind === "raw")
  );
}

export const myst: TextFormat = {
  ...listed("myst"),
  read: readMyst,
  write: writeMyst,
  recognises,
  enclosures(text) {
    const lines = textLines(text);
    return structureOf(lines, readFrontMatter(lines).end).enclosures;
  },
};
