import { looksTyped } from "./scalars.ts";

/** PyYAML breaks a scalar at the first chance past this column. */
export const WIDTH = 80;

export interface StringPlace {
  readonly column: number;
  /** That of continuation lines. Without it the string is a key, and stays on its line. */
  readonly indent?: number;
  readonly inFlow: boolean;
  /** What may stand unescaped. */
  readonly charset: "ascii" | "unicode";
}

const NEEDS_ESCAPES = {
  ascii: /[^\n -~]| \n|\n /,
  unicode: /[^\n -~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10fffe}]| \n|\n /u,
};

const ESCAPES = new Map(
  [...'\0\x07\b\t\n\v\f\r\x1b"\\\x85\xa0\u2028\u2029'].map((char, i) => [char, '0abtnvfre"\\N_LP'.charAt(i)]),
);

/** A string in the quotes that PyYAML picks for it, broken into lines where PyYAML breaks it. */
export function printString(text: string, place: StringPlace): string {
  if (NEEDS_ESCAPES[place.charset].test(text) || (place.indent === undefined && text.includes("\n")))
    return doubleQuoted(text, place);
  if (mayBePlain(text, place)) return folded(text, place.column, place.indent);
  return `'${folded(text.replaceAll("'", "''"), place.column + 1, place.indent)}'`;
}

function mayBePlain(text: string, { inFlow }: StringPlace): boolean {
  if (/^(?:[ #,[\]{}&*!|>'"%@`]|---|\.\.\.|[?-](?: |$))|:(?: |$)| #| $|\n/.test(text)) return false;
  return !(inFlow && /[,?[\]{}:]/.test(text)) && !looksTyped(text);
}

function folded(text: string, column: number, indent: number | undefined): string {
  if (indent === undefined || (column + text.length <= WIDTH && !text.includes("\n"))) return text;
  const newLine = `\n${" ".repeat(indent)}`;
  const pieces = text.match(/ +|\n+|[^ \n]+/g) ?? [];
  const written = pieces.map((piece, i) => {
    const breaks = piece === " " && column > WIDTH && i > 0 && i < pieces.length - 1;
    if (!breaks && !piece.startsWith("\n")) {
      column += piece.length;
      return piece;
    }
    column = indent;
    return breaks ? newLine : piece + newLine;
  });
  return written.join("");
}

function escaped(char: string, charset: StringPlace["charset"]): string {
  if (char >= "\xa0" && char.length === 1 && !NEEDS_ESCAPES[charset].test(char)) return char;
  const short = ESCAPES.get(char);
  if (short !== undefined) return `\\${short}`;
  const point = char.codePointAt(0) ?? 0;
  if (point >= 0x20 && point < 0x7f) return char;
  const hex = (digits: number): string => point.toString(16).toUpperCase().padStart(digits, "0");
  if (point <= 0xff) return `\\x${hex(2)}`;
  return point <= 0xffff ? `\\u${hex(4)}` : `\\U${hex(8)}`;
}

/** A line may end before a space and after an escape. */
function doubleQuoted(text: string, { column, indent, charset }: StringPlace): string {
  const units = Array.from(text, (char) => escaped(char, charset));
  let written = '"';
  column++;
  const breakBefore = (next: number): void => {
    const lead = units[next] === " " ? "\\" : "";
    written += `\\\n${" ".repeat(indent ?? 0)}${lead}`;
    column = (indent ?? 0) + lead.length;
  };
  for (const [i, unit] of units.entries()) {
    const mayBreak = indent !== undefined && i > 0 && i < units.length - 1;
    const isEscape = unit.length > 1;
    const followsEscape = (units[i - 1]?.length ?? 0) > 1;
    if (mayBreak && !isEscape && (unit === " " || followsEscape) && column > WIDTH) breakBefore(i);
    written += unit;
    column += unit.length;
    if (mayBreak && isEscape && column - 1 > WIDTH) breakBefore(i + 1);
  }
  return `${written}"`;
}
