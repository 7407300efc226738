// R Markdown: a code cell is a chunk, such as ```{r name, echo=FALSE}.
import { listed } from "../catalogue.ts";
import type { TextFormat } from "../format.ts";
import { activeIn } from "../options/active.ts";
import { takeString } from "../options/cell-options.ts";
import { printChunkOptions, readChunkOptions } from "../options/knitr.ts";
import { codeLines } from "../script/code.ts";
import { isCellLanguage, readFenced } from "./code.ts";
import { type Fences, markdownFormat } from "./syntax.ts";

const isChunk = (line: string): boolean => line.startsWith("```{") && line.trimEnd().endsWith("}");

const engineOf = (text: string): string => /^wolfram language|^[^\s,}]*/.exec(text)?.[0] ?? "";

const fences: Fences = {
  opens(line, style) {
    if (!isChunk(line)) return false;
    const engine = engineOf(line.slice(4));
    return engine === "r" || isCellLanguage(engine, style);
  },
  opensAlone: isChunk,
  read(reading, start) {
    const text = (reading.lines[start] ?? "").trimEnd().slice(4, -1);
    const engine = engineOf(text);
    const options = readChunkOptions(text.slice(engine.length), reading, start);
    const language = takeString(options, "language") ?? (engine === "r" ? "R" : engine);
    return readFenced(reading, start, language, options, (line) => line.trimEnd() === "```");
  },
  write({ source, options, language }, style) {
    const named = takeString(options, "language") ?? language ?? "";
    const runs = activeIn(style.extension, options) ?? true;
    if (!runs) options.set("eval", false);
    const text = printChunkOptions(options, style);
    const opening = `\`\`\`{${named.toLowerCase()}${text && ` ${text}`}}`;
    return { lines: [opening].concat(runs ? codeLines(source, named, style) : source, "```"), opening: 1 };
  },
};

export const rmarkdown: TextFormat = markdownFormat(fences, {
  ...listed("rmarkdown"),
  version: "1.2",
  commentsMagics: true,
});
