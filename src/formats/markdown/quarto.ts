// Quarto: a code cell is a ```{language} chunk in the notebook's language, with its metadata on `#|` lines.
import { isObject } from "../../notebook/json.ts";
import { listed } from "../catalogue.ts";
import type { TextFormat } from "../format.ts";
import { type CommentSyntax, commentSyntax, languageNamed, usualName } from "../languages.ts";
import { commented, findLine, uncommented } from "../lines.ts";
import type { Options } from "../options/cell-options.ts";
import type { Reading, Style } from "../syntax.ts";
import { printYaml } from "../yaml/print.ts";
import { readYaml } from "../yaml/read.ts";
import { enclosed, fenceFor, type Fences, markdownFormat } from "./syntax.ts";

const OPENING = /^(`{3,})\s*\{([a-zA-Z][\w+#-]*)/;

/** Quarto's own options stay in the source, where it looks for them in a notebook too. So do all with a `-` or a `.`. */
const QUARTO_OPTIONS = new Set(
  `cache classes column content context echo error eval expandable file filename fill flow freeze height icon color
  include label layout message output padding panel renderings results title warning width`.split(/\s+/),
);

function chunkLanguage(line: string): string | undefined {
  const opening = OPENING.exec(line);
  const rest = line.slice(opening?.[0].length).trimEnd();
  return rest.endsWith("}") && /^[\s,}]/.test(rest) ? opening?.[2] : undefined;
}

const fenceName = (language: string): string => usualName(language).toLowerCase().replace(/ .*/s, "");

function languageOfText(lines: readonly string[]): string | undefined {
  for (const line of lines) {
    const language = line.startsWith("```") ? languageNamed(chunkLanguage(line) ?? "") : undefined;
    if (language) return language.name;
  }
  return undefined;
}

/** Quarto takes a chunk for code only under the kernel's own name for its language. */
function writtenName({ language = "python", kernelLanguage = "" }: Style): string {
  const own = kernelLanguage.toLowerCase();
  return chunkLanguage(`\`\`\`{${own}}`) === own && fenceName(own) === fenceName(language) ? own : fenceName(language);
}

/** Quarto's for a language that it does not know by this name, as with `c#` and `javascript`. */
const FALLBACK: CommentSyntax = { prefix: "#|", suffix: "" };

function languageComment({ language }: Style): CommentSyntax {
  const { prefix, suffix } = commentSyntax(language ?? "") ?? { prefix: "#", suffix: "" };
  return { prefix: `${prefix}|`, suffix };
}

/** The lines of Jupyter's metadata that a chunk starts with. */
function metadataLines(reading: Reading, first: number, close: number): string[] {
  const own = languageComment(reading);
  const comment = reading.lines[first]?.startsWith(own.prefix) ? own : FALLBACK;
  const yaml: string[] = [];
  for (let at = first; at < close && reading.lines[at]?.startsWith(comment.prefix); at++) {
    const line = uncommented(reading.lines[at] ?? "", comment);
    const key = /^'?(\w+)'?:(?: |$)/.exec(line)?.[1];
    if (key === undefined ? yaml.length === 0 || !/^(?:\s|- |$)/.test(line) : QUARTO_OPTIONS.has(key)) break;
    yaml.push(line);
  }
  return yaml;
}

/** Holds what follows the language between the braces, such as knitr's label and options. */
const ATTRIBUTES = "chunk_attributes";

const fences: Fences = {
  opens: (line, { language }) => fenceName(chunkLanguage(line) ?? "") === fenceName(language ?? "python"),
  read(reading, start) {
    const { lines } = reading;
    const line = (lines[start] ?? "").trimEnd();
    const [opening = "", fence = ""] = OPENING.exec(line) ?? [];
    const close = findLine(lines, start + 1, (other) => other.trimEnd() === fence);
    const yaml = metadataLines(reading, start + 1, close);
    const stated = yaml.length > 0 ? readYaml(yaml, (index) => start + index + 2) : {};
    const options: Options = new Map(isObject(stated) ? Object.entries(stated) : []);
    const attributes = line.slice(opening.length, -1);
    if (attributes.trim()) options.set(ATTRIBUTES, attributes);
    const { span, next } = enclosed(reading, start, close);
    const sourceStart = span.sourceStart + yaml.length;
    return { type: "code", source: lines.slice(sourceStart, close), options, span: { ...span, sourceStart }, next };
  },
  write({ type, source, options }, style) {
    if (type === "raw") return undefined;
    const attributes = options.get(ATTRIBUTES);
    const inBraces = typeof attributes === "string" && /^[ ,][ -\uffff]*$/.test(attributes) ? attributes : "";
    if (inBraces) options.delete(ATTRIBUTES);
    // Those that will be read back as source go last, next to it.
    const isOwn = ([key]: readonly [string, unknown]): number => Number(QUARTO_OPTIONS.has(key) || /\W/.test(key));
    const yaml = [...options]
      .sort((a, b) => isOwn(a) - isOwn(b))
      .flatMap((entry) => printYaml(Object.fromEntries([entry]), "quarto"));
    const fence = fenceFor(source);
    const name = writtenName(style);
    const comment = /^\w+$/.test(name) ? languageComment(style) : FALLBACK;
    const lines = [`${fence}{${name}${inBraces}}`, ...yaml.map((line) => commented(line, comment)), ...source, fence];
    return { lines, opening: 1 + yaml.length };
  },
};

export const quarto: TextFormat = markdownFormat(fences, {
  ...listed("quarto"),
  version: "1.0",
  commentsMagics: false,
  languageOfText,
  abridgesKernel: true,
  needsKernelLanguage: true,
});
