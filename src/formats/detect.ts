import { stringField } from "../notebook/json.ts";
import type { FormatContext, TextFormat } from "./format.ts";
import { NO_COMMENT, readHeader } from "./header.ts";
import { type Language, languageOfExtension } from "./languages.ts";
import { textLines } from "./lines.ts";
import { currentName } from "./catalogue.ts";
import { findFormat, formatsOf } from "./registry.ts";
import { light, lightWithMarkers } from "./script/light.ts";
import { isMagicLine } from "./script/magics.ts";
import { hydrogen, percent, percentMarker } from "./script/percent.ts";
import { sphinx } from "./script/sphinx.ts";
import { spin } from "./script/spin.ts";
import { StringTracker } from "./script/strings.ts";

/** The format that a text's header names, or else the one that its content shows. */
export function detectFormat(text: string, extension: string): TextFormat {
  const usual = findFormat(extension);
  const candidates = formatsOf(extension);
  if (candidates.length === 1) return usual;
  const lines = textLines(text);
  const language = languageOfExtension(extension);
  const named = namedInHeader(lines, extension, language);
  if (named !== undefined) return findFormat(extension, named);
  const others = candidates.filter((format) => ![usual, percent, hydrogen].includes(format));
  const recognised = others.find((format) => format.recognises?.(text, { extension }));
  return recognised ?? (language ? scriptFormat(lines, language) : usual);
}

/** Whether a text that nothing pairs is a notebook all the same. */
export function looksLikeNotebook(text: string, context: FormatContext): boolean {
  const format = detectFormat(text, context.extension);
  if (format.recognises) return format.recognises(text, context);
  return /^\W*(jupytext|kernelspec):/m.test(text.slice(0, 4096)) || formatsOf(context.extension).length === 1;
}

function namedInHeader(
  lines: readonly string[],
  extension: string,
  language: Language | undefined,
): string | undefined {
  const comment =
    language?.name === "R" && lines[0]?.startsWith("#'") ? { prefix: "#'", suffix: "" } : language?.comment;
  const { metadata } = readHeader(lines, comment ?? NO_COMMENT);
  const stated = (key: string): string | undefined => stringField(metadata, "jupytext", "text_representation", key);
  // A header that was copied from a file of another kind says nothing about this one.
  const isOwn = (stated("extension") ?? extension).toLowerCase() === extension.toLowerCase();
  const name = currentName(stated("format_name"));
  return isOwn || formatsOf(extension).some((format) => format.name === name) ? name : undefined;
}

function scriptFormat(lines: readonly string[], { name, comment }: Language): TextFormat {
  const strings = new StringTracker(name === "R" ? name : "python");
  const code = lines.filter((line) => {
    strings.read(line);
    return !strings.inString;
  });
  const isComment = (line: string): boolean => line.trimStart().startsWith(comment.prefix);
  // An indented marker, or that of a subcell, is too weak a sign.
  const isMarker = (line: string): boolean =>
    line.startsWith(comment.prefix) && percentMarker(line, comment)?.startsWith("%") === false;
  if (code.some(isMarker)) {
    const rules = { language: name, scope: "all", within: "anything" } as const;
    return code.some((line) => !isComment(line) && isMagicLine(line, rules)) ? hydrogen : percent;
  }
  const comments = code.filter((line) => line.startsWith(comment.prefix));
  const has = (sign: string): boolean =>
    comments.some((line) => line.slice(comment.prefix.length).trimStart().startsWith(sign));
  if (has("{{{")) return lightWithMarkers("{{{,}}}");
  if (has("region")) return lightWithMarkers("region,endregion");
  if (name === "python" && comments.filter((line) => /^# ?#{19,}\s*$/.test(line)).length >= 2) return sphinx;
  return name === "R" && comments.some((line) => line.startsWith("#'")) ? spin : light;
}
