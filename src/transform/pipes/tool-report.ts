// A tool speaks of lines in what it was sent. The user needs them in their own file.
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { escapedForPattern } from "../../formats/lines.ts";
import type { Place } from "../../notebook/problem.ts";

export interface ToolReport {
  /** The lines of the form `file:line:column: message`. */
  readonly remarks: readonly { readonly place: Place; readonly message: string }[];
  /** All else that it said. */
  readonly rest: string;
}

export interface Sent {
  readonly file: string;
  readonly temporaryFile: string | undefined;
  /** Takes a line counted from 1. */
  readonly placeAt: (line: number) => Place;
}

const STANDARD_INPUT = "(?<![^\\s\"'])(?:-|stdin|<stdin>|\\(stdin\\)|<string>|<unknown>)";
/** As Black and Ruff report one. */
const SYNTAX_ERROR = /(?<=annot parse[^:\n]{0,60}: |Failed to parse at )(\d+):\d+/g;
const MAX_LINES = 400;

export function readToolReport(said: string, { file, temporaryFile, placeAt }: Sent): ToolReport {
  let text = stripVTControlCharacters(said).replaceAll("\r\n", "\n");
  const own = temporaryFile && path.basename(temporaryFile);
  if (temporaryFile && own) {
    for (const spelling of [temporaryFile, path.relative(".", temporaryFile)]) text = text.replaceAll(spelling, own);
  }
  const name = own ? `(?:\\./)?${escapedForPattern(own)}` : STANDARD_INPUT;
  const remark = new RegExp(`^${name}:(\\d+)(?::\\d+)?:? +(?=\\S)`);
  const mention = new RegExp(`${name}(?::|", line )(\\d+)(?::\\d+)?`, "g");
  const moved = (found: string, line: string): string =>
    shown(placeAt(Number(line))) + (found.includes('", line ') ? '"' : "");

  const remarks: { place: Place; message: string }[] = [];
  const rest: string[] = [];
  for (const line of text.split("\n")) {
    const found = remark.exec(line);
    if (found) remarks.push({ place: placeAt(Number(found[1])), message: line.slice(found[0].length) });
    else {
      const located = line.replace(mention, moved).replace(SYNTAX_ERROR, moved);
      rest.push(own ? located.replaceAll(own, () => shown({ file })) : located);
    }
  }
  if (rest.length > MAX_LINES) rest.splice(MAX_LINES / 2, rest.length - MAX_LINES, "...");
  return { remarks, rest: rest.join("\n").trim() };
}

function shown({ file = "", cell, line }: Place): string {
  return [path.relative(".", file), cell && `cell ${cell}`, line].filter(Boolean).join(":");
}
