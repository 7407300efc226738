import { type Colour, terminalLines } from "../ansi.ts";
import { highlightedLines } from "../highlight.ts";
import type { Code, Terminal } from "../nodes.ts";

const LONGEST_LINE = 10_000;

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

export function escaped(text: string): string {
  return text
    .replace(/[\\~^`[\]<>{}$&#_%]/g, (character) => SPECIAL[character] ?? `\\${character}`)
    .replace(/[\p{Cc}\p{Cs}]+/gu, " ");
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
    return character === "-" || character === "," ? `${character}{}` : escaped(character);
  };
  let unbroken = 0;
  return text.replace(/./gsu, (character) => {
    unbroken = character === " " ? 0 : unbroken + 1;
    return spell(character) + (unbroken > 0 && unbroken % 24 === 0 ? "\\allowbreak{}" : "");
  });
}

/** Lines are paragraphs, not verbatim text, so that they wrap and can stand anywhere. */
function listing(lines: readonly string[], rule: string): string {
  return `\n\\begin{nblisting}{${rule}}\n${lines.map((line) => `\\nbline ${line}\\par\n`).join("")}\\end{nblisting}\n`;
}

export function codeLatex({ text, language, numberedFrom }: Code): string {
  const lines = highlightedLines(text, language).map((tokens, i) => {
    const number =
      numberedFrom === undefined ? "" : `\\textcolor{nbcomment}{${typed(`${numberedFrom + i}  `.padStart(5))}}`;
    return (
      number + tokens.map(({ text, kind }) => (kind ? `\\textcolor{nb${kind}}{${typed(text)}}` : typed(text))).join("")
    );
  });
  return listing(lines, "nbnote");
}

const ANSI = "1E252D C4262E 18793A 946200 0B62C4 9333B5 0E7686 6D7885".split(" ");

export function terminalLatex({ text, origin }: Terminal): string {
  const hex = (colour: Colour): string | undefined =>
    typeof colour === "string" ? colour.slice(1).toUpperCase() : ANSI[colour % 8];
  const lines = terminalLines(text).map((runs) =>
    runs
      .map(({ text, style: { colour } }) =>
        colour === undefined ? typed(text) : `\\textcolor[HTML]{${hex(colour)}}{${typed(text)}}`,
      )
      .join(""),
  );
  return listing(lines, { error: "nbdanger", stderr: "nbwarning", stdout: "white", result: "white" }[origin]);
}
