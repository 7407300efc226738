import type { Json } from "../notebook/json.ts";
import type { CellType } from "../notebook/model.ts";
import type { CommentSyntax } from "./languages.ts";

/** Where Python, and so Jupytext, ends a line besides at `\n`. */
// eslint-disable-next-line no-control-regex
export const ODD_LINE_END = /[\r\v\f\x1c-\x1e\x85\u2028\u2029]/;
// eslint-disable-next-line no-control-regex
const LINE_END = /\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]/;

/** A text's lines. Its last line end starts no further line. */
export function textLines(text: string): string[] {
  const lines = text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/**
 * A cell's lines. There is at least one, and a closing `\n` starts another. Prose is cut where Jupytext cuts it; code is
 * not cut at a form feed or a line separator, which may stand in a string.
 */
export function sourceLines(source: string, type: CellType): string[] {
  if (!ODD_LINE_END.test(source)) return source.split("\n");
  const lines = source.split(type === "code" ? /\r\n?|\n/ : LINE_END);
  if (lines.at(-1) === "" && !source.endsWith("\n")) lines.pop();
  return lines;
}

/** The first line from `start` on that passes the test, or else the end of the text. */
export function findLine(lines: readonly string[], start: number, test: (line: string) => boolean): number {
  let at = start;
  while (at < lines.length && !test(lines[at] ?? "")) at++;
  return at;
}

/** The lines from `start` up to `end` that pass the test. */
export function linesWhere(
  lines: readonly string[],
  start: number,
  end: number,
  test: (line: string) => boolean,
): number[] {
  const found: number[] = [];
  for (let at = start; at < Math.min(end, lines.length); at++) if (test(lines[at] ?? "")) found.push(at);
  return found;
}

/** Past the end of a text there is no line, blank or otherwise. */
export const isBlank = (line: string | undefined): boolean => line !== undefined && line.trim() === "";

export const indentOf = (line: string): string => line.slice(0, line.length - line.trimStart().length);

export function commented(line: string, { prefix, suffix }: CommentSyntax): string {
  if (prefix === "") return line;
  // In q, a line that holds only `/` opens a block comment.
  if (line === "" && prefix === "/") return "";
  return prefix + (line && ` ${line}`) + (suffix && ` ${suffix}`);
}

export function uncommented(line: string, { prefix, suffix }: CommentSyntax): string {
  if (prefix !== "" && line.startsWith(prefix))
    line = line.slice(prefix.length + (line[prefix.length] === " " ? 1 : 0));
  if (suffix === "" || !line.endsWith(suffix)) return line;
  return line.slice(0, -suffix.length - (line.at(-suffix.length - 1) === " " ? 1 : 0));
}

/** What follows any number of comment signs, each with at most one space after it. */
export function afterCommentSigns(line: string, prefix: string): string {
  let at = 0;
  while (line.startsWith(prefix, at)) at += prefix.length + (line[at + prefix.length] === " " ? 1 : 0);
  return line.slice(at);
}

export const escapedForPattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** Steps over up to `most` blank lines, if more text follows them. A longer run starts a cell of its own. */
export function pastGap(lines: readonly string[], at: number, most: number): number {
  let next = at;
  while (next < at + most && isBlank(lines[next])) next++;
  return Math.min(next < lines.length && !isBlank(lines[next]) ? next : at, lines.length);
}

/** A count in metadata must not be able to fill the memory. */
const MAX_GAP = 1000;

export const blankLines = (count: number): string[] => new Array<string>(Math.max(count, 0)).fill("");

export function lineCount(value: Json | undefined): number | undefined {
  return typeof value === "number" && Number.isInteger(value) ? Math.min(Math.max(value, 0), MAX_GAP) : undefined;
}
