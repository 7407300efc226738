// A tool speaks of lines in what it was sent. The user needs them in their own file.
import path from "node:path";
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
/** As in "redefinition of unused 'os' from line 3". Outside a remark, most lines that are named are another file's. */
const LINE_IN_REMARK = /\bline (\d+)/g;
const LINE_ELSEWHERE = /(?<=` from )line (\d+)/g;
/** How Black and isort speak of standard input. */
const INPUT_AS_WORD =
  /(?<=(?:reformat|reformatted|cannot format|cannot parse:|ERROR:) )-(?=[:\s]|$)|\bSTD(?:IN|OUT)(?=\t)/g;
const MAX_LINES = 400;

export function readToolReport(said: string, { file, temporaryFile, placeAt }: Sent): ToolReport {
  let text = said;
  const own = temporaryFile && path.basename(temporaryFile);
  if (temporaryFile && own) {
    for (const spelling of [temporaryFile, path.relative(".", temporaryFile)]) text = text.replaceAll(spelling, own);
  }
  const name = own ? `(?:\\./)?${escapedForPattern(own)}` : STANDARD_INPUT;
  const remark = new RegExp(`^${name}:(\\d+)(?::\\d+)?:? +(?=\\S)`);
  const mention = new RegExp(`${name}(?::|", line )(\\d+)(?::\\d+)?`, "g");
  const moved = (found: string, line: string): string =>
    shown(placeAt(Number(line))) + (found.includes('", line ') ? '"' : "");

  // Tools also name the temporary file as a module, without its extension.
  const self = own ? new RegExp(`${name}|${escapedForPattern(path.parse(own).name)}`, "g") : INPUT_AS_WORD;
  const reworded = (line: string): string =>
    line
      .replace(mention, moved)
      .replace(SYNTAX_ERROR, moved)
      .replace(self, (found) => (own && !found.endsWith(own) ? path.parse(file).name : shown({ file })));

  const remarks: { place: Place; message: string }[] = [];
  const rest: string[] = [];
  for (const line of text.split("\n")) {
    const found = remark.exec(line);
    if (!found) rest.push(reworded(line).replace(LINE_ELSEWHERE, moved));
    else {
      const message = reworded(line.slice(found[0].length)).replace(LINE_IN_REMARK, moved);
      remarks.push({ place: placeAt(Number(found[1])), message });
    }
  }
  if (rest.length > MAX_LINES) rest.splice(MAX_LINES / 2, rest.length - MAX_LINES, "...");
  return { remarks, rest: rest.join("\n").trim() };
}

function shown({ file = "", cell, line }: Place): string {
  return [path.relative(".", file), cell && `cell ${cell}`, line].filter(Boolean).join(":");
}
