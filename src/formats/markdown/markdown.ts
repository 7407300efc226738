// Jupytext's Markdown: a fenced block in a language that Jupyter knows is a code cell.
import { formatOf } from "../define.ts";
import type { TextFormat } from "../format.ts";
import { CELL_LANGUAGES } from "../languages.ts";
import { activeIn } from "../options/active.ts";
import { isJsonStyle, printOptions, splitLanguage, takeString } from "../options/cell-options.ts";
import { codeLines } from "../script/code.ts";
import { readFenced } from "./code.ts";
import { fenceFor, type Fences, markdownSyntax } from "./syntax.ts";

const info = (line: string): string => line.replace(/^`+/, "").trim();

const UPPER_CASE = new Set([...CELL_LANGUAGES].map((name) => name.toUpperCase()));

const fences: Fences = {
  opens(line, { language, customMagics }) {
    const text = info(line);
    const [word = ""] = text.split(/\s/, 1);
    const isKnown = CELL_LANGUAGES.has(word) || UPPER_CASE.has(word) || customMagics.includes(word);
    // Jupytext reads the code of a kernel that it does not know as prose.
    const isOwn = language !== undefined && (text === language || text.startsWith(`${language} `));
    return (isKnown || isOwn) && !(text.includes(".noeval") && splitLanguage(text)[1].has(".noeval"));
  },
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
    const opening = fence + printOptions(named, options, style.optionStyle);
    return { lines: [opening].concat(codeLines(source, named, style), fence), opening: 1 };
  },
};

export const markdown: TextFormat = formatOf(
  markdownSyntax(
    { name: "markdown", version: () => "1.3", extensions: [".md", ".markdown"], commentsMagics: false },
    fences,
  ),
);
