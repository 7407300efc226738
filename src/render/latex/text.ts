import { type Colour, terminalLines } from "../ansi.ts";
import { highlightedLines } from "../highlight.ts";
import { enclosed } from "../maths/tex.ts";
import type { Code, Terminal } from "../nodes.ts";
import { words } from "../words.ts";

const LONGEST_LINE = 10_000;
/** TeX holds a whole paragraph in its memory, which is small. */
const LONGEST_PARAGRAPH = 10_000;

const BREAK = "\\allowbreak{}";
const LONG_WORD = /([\S\u00a0]{18,})/u;
/** Of a long word: a number, whole; else up to the next sign, or as much as the narrowest column holds. */
const PIECE = /-?\d[\d.]{0,23}(?:e[+-]?\d{1,3})?[,;)\]}]?|(?:[\p{L}\p{N}]\p{M}*){1,16}[^\p{L}\p{N}]?|[^]/gu;
/** Fewer characters always fit a line of a listing. */
const FITS_A_LISTING = 60;

const SPECIAL: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "`": "\\textasciigrave{}",
  "[": "{[}",
  "]": "{]}",
  "<": "{<}",
  ">": "{>}",
};

export function escapedForTex(text: string): string {
  return text
    .normalize()
    .replace(/[\\~^`[\]<>{}$&#_%]/g, (character) => SPECIAL[character] ?? `\\${character}`)
    .replace(/[\p{Cc}\p{Cs}]+/gu, " ");
}

/** TeX breaks no line inside a word with signs in it, such as an address or a row of numbers. */
function withBreaks(text: string, spell: (part: string) => string): string {
  return text
    .split(LONG_WORD)
    .map((part, i) => (i % 2 === 0 ? spell(part) : (part.match(PIECE) ?? []).map(spell).join(BREAK)))
    .join("");
}

export const wordsLatex = (text: string): string => withBreaks(text, escapedForTex);

export function inParagraphs(text: string): string {
  return (text.match(new RegExp(`[^]{1,${LONGEST_PARAGRAPH}}`, "gu")) ?? []).map(wordsLatex).join("\n\n");
}

/** TeX reads no line of more than 200,000 bytes. A comment sign joins the parts of a longer one. */
export function withShortLines(latex: string): string {
  const cut = (line: string): string => {
    let length = 0;
    return line.replace(/\\(?:[a-zA-Z]+|.)|./gsu, (word) => {
      if ((length += word.length) < LONGEST_LINE || word === " ") return word;
      length = 0;
      return `%\n${word}`;
    });
  };
  return latex
    .split("\n")
    .map((line) => (line.length > LONGEST_LINE ? cut(line) : line))
    .join("\n");
}

/** For the typewriter font: every space is kept, no two characters join, and a long word can be broken. */
export function typed(text: string): string {
  const spell = (character: string): string => {
    if (character === " " || character === "\t") return "\\ ".repeat(character === " " ? 1 : 4);
    if (character === "'") return "\\textquotesingle{}";
    return character === "-" || character === "," ? `${character}{}` : escapedForTex(character);
  };
  return withBreaks(text, (part) => part.replace(/./gsu, spell));
}

interface Coloured {
  readonly text: string;
  /** The arguments of `\textcolor` that name it. */
  readonly colour: string | undefined;
}

/** Lines are paragraphs, not verbatim text, so that they wrap and can stand anywhere. */
function listing(lines: readonly (readonly Coloured[])[], rule: string): string {
  const paragraphs: string[] = [];
  for (const line of lines) {
    let paragraph = "";
    const isLong = line.reduce((length, { text }) => length + text.length, 0) > FITS_A_LISTING;
    for (const { text, colour } of line) {
      for (const part of text.match(/.{1,1000}/gsu) ?? []) {
        if (paragraph.length > LONGEST_PARAGRAPH) {
          paragraphs.push(paragraph);
          paragraph = "";
        }
        paragraph += colour ? `\\textcolor${colour}{${typed(part)}}` : typed(part);
        if (isLong) paragraph += BREAK;
      }
    }
    paragraphs.push(paragraph);
  }
  return `\n${enclosed("nblisting", `{${rule}}\n${paragraphs.map((line) => `\\nbline ${line}\\par\n`).join("")}`)}\n`;
}

export function codeLatex({ text, language, numberedFrom }: Code): string {
  const lines = highlightedLines(text, language).map((tokens, i) => [
    { text: numberedFrom === undefined ? "" : `${numberedFrom + i}  `.padStart(5), colour: "{nbcomment}" },
    ...tokens.map(({ text, kind }) => ({ text, colour: kind && `{nb${kind}}` })),
  ]);
  return listing(lines, "nbnote");
}

const ANSI = words("1E252D C4262E 18793A 946200 0B62C4 9333B5 0E7686 6D7885");

export function terminalLatex({ text, origin }: Terminal): string {
  const named = (colour: Colour | undefined): string | undefined => {
    const hex = typeof colour === "number" ? ANSI[colour % 8] : /^#([\da-f]{6})$/.exec(colour ?? "")?.[1];
    return hex && `[HTML]{${hex.toUpperCase()}}`;
  };
  const lines = terminalLines(text).map((runs) =>
    runs.map(({ text, style }) => ({ text, colour: named(style.colour) })),
  );
  return listing(lines, { error: "nbdanger", stderr: "nbwarning", stdout: "white", result: "white" }[origin]);
}
