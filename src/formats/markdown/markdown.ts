// Jupytext's Markdown: a fenced block in a language that Jupyter knows is a code cell.
import { listed } from "../catalogue.ts";
import type { TextFormat } from "../format.ts";
import { activeIn } from "../options/active.ts";
import { isJsonStyle, printOptions, splitLanguage, takeString } from "../options/cell-options.ts";
import { codeLines } from "../script/code.ts";
import type { Style } from "../syntax.ts";
import { isCellLanguage, readFenced } from "./code.ts";
import { fenceFor, type Fences, markdownFormat } from "./syntax.ts";

const info = (line: string): string => line.replace(/^`+/, "").trim();

function isInCellLanguage(line: string, style: Style): boolean {
  return line.startsWith("```") && isCellLanguage(/^wolfram language|^\S*/.exec(info(line))?.[0] ?? "", style);
}

const isNoEval = (line: string): boolean => line.includes(".noeval") && splitLanguage(info(line))[1].has(".noeval");

const fences: Fences = {
  opens: (line, style) => isInCellLanguage(line, style) && !isNoEval(line),
  opensExample: (line, style) => isInCellLanguage(line, style) && isNoEval(line),
  read(reading, start) {
    const line = reading.lines[start] ?? "";
    const text = info(line);
    if (isJsonStyle(text)) reading.reveal("cell_metadata_json", true);
    const spaced = reading.language?.includes(" ") && text.startsWith(reading.language) ? reading.language : "";
    const [language, options] = splitLanguage(spaced ? text.replace(spaced, "_") : text);
    const fence = /^`+/.exec(line)?.[0] ?? "";
    return readFenced(reading, start, spaced || language, options, (other) => other.startsWith(fence));
  },
  write({ type, source, options, language }, style) {
    if (options.get("active") === "") options.delete("active");
    const named = takeString(options, "language") ?? language ?? "";
    if (type === "raw" && activeIn(style.extension, options) !== true) return undefined;
    const fence = fenceFor(source);
    const opening = fence + printOptions(named, options, "pairs");
    return { lines: [opening].concat(codeLines(source, named, style), fence), opening: 1 };
  },
};

export const markdown: TextFormat = markdownFormat(fences, {
  ...listed("markdown"),
  version: "1.3",
  commentsMagics: false,
});
