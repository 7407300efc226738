// An IPython cell as plain Python, and back.
import type { Masks } from "./masks.ts";
import { lineEnd, type LogicalLine, logicalLines } from "./python-lines.ts";

/** Cell magics whose body is Python that the kernel runs, or that another interpreter does. */
const IN_KERNEL = new Set(["capture", "debug", "ipytest", "memit", "prun", "time", "timeit"]);
const ELSEWHERE = new Set(["pypy", "python", "python3"]);
/** In Databricks, one `%` on the first line puts the whole cell in another language. */
const DATABRICKS_LANGUAGE = /^%(?:(?:fs|md|md-sandbox|r|scala|sh)\s|sql[ \t]*\n)/;

export interface MaskedCode {
  readonly text: string;
  /** For each line of `text`, its line in what was masked. Both count from 0. */
  readonly lines: readonly number[];
  readonly closingSemicolon: boolean;
}

export function bodyOf(source: string): "python" | "separate-python" | "foreign" {
  if (DATABRICKS_LANGUAGE.test(source.trimStart())) return "foreign";
  let body: "python" | "separate-python" = "python";
  if (!source.includes("%%")) return body;
  for (const { start, end } of logicalLines(source)) {
    const name = /^%%(\S*)/.exec(source.slice(start, end))?.[1];
    if (name === undefined || IN_KERNEL.has(name)) continue;
    if (!ELSEWHERE.has(name)) return "foreign";
    body = "separate-python";
  }
  return body;
}

/** Where the magics that open a cell end, with the comments among them. */
export function openingMagicsEnd(source: string): number {
  let end = 0;
  for (const line of logicalLines(source)) {
    if (line.magic !== line.start || line.indented) break;
    end = line.end;
  }
  return end;
}

/** `localsIn` gives the variables that a magic uses, for its stand-in to use them too. */
export function maskPython(
  source: string,
  masks: Masks,
  localsIn?: (magic: LogicalLine) => readonly string[],
): MaskedCode {
  const pieces: string[] = [];
  const lines = [0];
  let at = 0;
  let line = 0;
  const lineEnds = (text: string): number => text.split("\n").length - 1;
  const copyTo = (end: number): void => {
    const piece = source.slice(at, end);
    pieces.push(piece);
    for (let count = lineEnds(piece); count > 0; count--) lines.push(++line);
  };

  let last: LogicalLine | undefined;
  for (last of logicalLines(source)) {
    const { start, end, magic, indented } = last;
    if (magic === undefined) continue;
    copyTo(magic);
    const hidden = source.slice(magic, end);
    const statement = indented ? "block" : "module";
    pieces.push(masks.hide(hidden, magic > start ? "value" : statement, localsIn?.(last)));
    line += lineEnds(hidden);
    at = end;
  }
  const semicolon = last && last.magic === undefined && source[last.end - 1] === ";" ? last.end - 1 : undefined;
  if (semicolon !== undefined) {
    copyTo(at + source.slice(at, semicolon).trimEnd().length);
    at = semicolon + 1;
  }
  copyTo(source.length);
  return { text: pieces.join(""), lines, closingSemicolon: semicolon !== undefined };
}

export const lastLineOf = (code: string): LogicalLine | undefined => [...logicalLines(code)].at(-1);

/** Puts back the `;` that hides a cell's value. `code` is still masked. */
export function withSemicolon(code: string, masks: Masks): string {
  const last = lastLineOf(code);
  if (!last || code[last.end - 1] === ";" || masks.isIn(code.slice(last.start, lineEnd(code, last.end)))) return code;
  return `${code.slice(0, last.end)};${code.slice(last.end)}`;
}
