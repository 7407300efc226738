// The part of one cell that a command gets to see in a script.
import type { Language } from "../../formats/languages.ts";
import { indentOf } from "../../formats/lines.ts";
import { commentMagics } from "../../formats/script/magics.ts";
import { normaliseLineEnds } from "../../system/line-ends.ts";
import { dedented } from "./indent.ts";
import { localsUsedByMagics } from "./magic-names.ts";
import type { Masks } from "./masks.ts";
import { lineEnd } from "./python-lines.ts";
import { bodyOf, type MaskedCode, maskPython, openingMagicsEnd, withSemicolon } from "./python.ts";

export interface ExposedCell {
  readonly code: string;
  /** For each line of `code`, its line in the cell. */
  readonly lines: readonly number[];
  /** The cell's source once a command has turned `code` into `result`. */
  readonly restore: (result: string) => string;
}

/** Beside Python, the languages in which a closing `;` hides a cell's value. */
const QUIETED_BY_SEMICOLON = ["julia", "matlab", "sage"];

/** Undefined for a cell that a cell magic puts in another language. */
export function expose(
  source: string,
  language: Language,
  masks: Masks,
  place: "alone" | "in a block",
): ExposedCell | undefined {
  const { text: typed, restore } = normaliseLineEnds(source);
  const isPython = language.magics === "ipython";
  if (isPython ? bodyOf(typed) !== "python" : hasCellMagic(typed, language)) return undefined;

  const text = isPython && place === "alone" ? dedented(typed) : typed;
  // Opening magics are left out altogether, so that no command can put an import above `%%time` or `!pip install`.
  const opening = text.slice(0, isPython ? openingMagicsEnd(text) : 0);
  const { before, body, after } = betweenBlankLines(text.slice(opening.length));
  const head = opening + before;
  const masked = isPython ? maskPython(body, masks, localsUsedByMagics(body)) : maskOther(body, language, masks);
  const skipped = head.split("\n").length - 1;
  const quieted = (code: string): string => (isPython ? withSemicolon(code, masks) : closed(code));
  return {
    code: masked.text,
    lines: masked.lines.map((line) => line + skipped),
    restore(result) {
      const code = masks.reveal(masked.closingSemicolon ? quieted(result) : result);
      if (result === masked.text) return source;
      if (code === "") return restore(opening);
      return restore(head === "" || head.endsWith("\n") ? head + code + after : `${head}\n${code}${after}`);
    },
  };
}

/** A text cut into the blank lines that open it, what they hold, and the blank lines that close it. */
export function betweenBlankLines(text: string): { before: string; body: string; after: string } {
  if (text.trim() === "") return { before: text, body: "", after: "" };
  const start = text.lastIndexOf("\n", indentOf(text).length) + 1;
  const end = lineEnd(text, text.trimEnd().length);
  return { before: text.slice(0, start), body: text.slice(start, end), after: text.slice(end) };
}

function hasCellMagic(text: string, { magics }: Language): boolean {
  const sign = magics === "dotnet" ? /^#![a-z]+#?[ \t]*\n/i : /^%%[a-z]/i;
  return magics !== "none" && sign.test(text.trimStart());
}

function maskOther(body: string, { name, comment }: Language, masks: Masks): MaskedCode {
  const lines = body.split("\n");
  const hidden = commentMagics(lines, { language: name, scope: "all", within: "code" });
  const shown = lines.map((line, i) => {
    const isMagic = hidden[i] !== line && !line.trimStart().startsWith(comment.prefix);
    return isMagic ? indentOf(line) + masks.hide(line.trimStart(), "comment") : line;
  });
  const text = shown.join("\n");
  const closingSemicolon = QUIETED_BY_SEMICOLON.includes(name) && text.trimEnd().endsWith(";");
  return { text, lines: lines.map((_, i) => i), closingSemicolon };
}

const closed = (code: string): string => (code === "" || code.trimEnd().endsWith(";") ? code : `${code.trimEnd()};`);
