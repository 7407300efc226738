import { CELL_LANGUAGES } from "../languages.ts";
import { activeIn } from "../options/active.ts";
import type { Options } from "../options/cell-options.ts";
import { readCode } from "../script/code.ts";
import { StringTracker } from "../script/strings.ts";
import type { CellRead, Reading, Style } from "../syntax.ts";
import { enclosed } from "./syntax.ts";

const UPPER_CASE = new Set([...CELL_LANGUAGES].map((name) => name.toUpperCase()));

/** A block in any other language is prose. The kernel's own always counts, though Jupytext may not know it. */
export function isCellLanguage(name: string, { language, customMagics }: Style): boolean {
  return CELL_LANGUAGES.has(name) || UPPER_CASE.has(name) || customMagics.includes(name) || name === language;
}

/** A fenced cell as Jupytext reads it: a fence inside one of the code's strings does not close it. */
export function readFenced(
  reading: Reading,
  start: number,
  language: string,
  options: Options,
  closes: (line: string) => boolean,
): CellRead {
  const { lines } = reading;
  const type = activeIn(".ipynb", options) === false ? "raw" : "code";
  // knitr ends a chunk at its fence, whatever quote is open.
  const strings = new StringTracker(language === "R" ? undefined : language);
  let close = start + 1;
  while (close < lines.length && (strings.inString || !closes(lines[close] ?? ""))) strings.read(lines[close++] ?? "");
  const body = lines.slice(start + 1, close);
  // A document that names no kernel was not written from a notebook, and `# %in%` in its R is a comment.
  const hasMagics =
    activeIn(reading.extension, options) !== false && (reading.language !== undefined || language === "python");
  const source = hasMagics ? readCode(body, start + 1, reading, { language }) : body;
  if (type === "raw" && options.get("active") === "") options.delete("active");
  options.set("language", language);
  return { type, source, options, ...enclosed(reading, start, close) };
}
