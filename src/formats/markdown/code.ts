import { activeIn } from "../options/active.ts";
import type { Options } from "../options/cell-options.ts";
import { readCode } from "../script/code.ts";
import { StringTracker } from "../script/strings.ts";
import type { CellRead, Reading } from "../syntax.ts";
import { enclosed } from "./syntax.ts";

/** A fenced cell as Jupytext reads it: a fence inside one of the code's strings does not close it. */
export function readFenced(
  reading: Reading,
  start: number,
  language: string,
  options: Options,
  closes: (line: string) => boolean,
): CellRead {
  const { lines } = reading;
  const strings = new StringTracker(language);
  let close = start + 1;
  while (close < lines.length && (strings.inString || !closes(lines[close] ?? ""))) strings.read(lines[close++] ?? "");
  const source = readCode(lines.slice(start + 1, close), start + 1, reading, { language });
  const type = activeIn(".ipynb", options) === false ? "raw" : "code";
  if (type === "raw" && options.get("active") === "") options.delete("active");
  options.set("language", language);
  return { type, source, options, ...enclosed(reading, start, close) };
}
