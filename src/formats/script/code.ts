import type { Reading, Style } from "../syntax.ts";
import { commentMagics, isHarmful, type MagicRules, uncommentMagics } from "./magics.ts";

/** Code as a text holds it. */
export function codeLines(source: readonly string[], language: string | undefined, style: Style): string[] {
  return commentMagics(source, { language, scope: style.magics, within: "code" });
}

/** Code as a notebook holds it. `first` is the index of its first line in the text. */
export function readCode(
  lines: readonly string[],
  first: number,
  reading: Reading,
  { language = reading.language, within = "code" }: Partial<Pick<MagicRules, "language" | "within">> = {},
): string[] {
  if (reading.magics !== "all") return [...lines];
  return uncommentMagics(lines, { language, scope: "all", within }, (index, command) => {
    if (reading.commands?.has(command)) return true;
    const [name = ""] = command.split(/\s/, 1);
    reading.warn(first + index, isHarmful(command) ? staysComment(name) : readAsCommand(name));
    return !isHarmful(command);
  });
}

const readAsCommand = (name: string): string =>
  `this comment is read as the shell command "${name}", as Jupytext reads it. If it is a remark, do not start it with "${name}".`;

const staysComment = (name: string): string =>
  `this stays a comment, though Jupytext would run it as the shell command "${name}". If it is a remark, do not start it with "${name}". To run it, write "# !${name}".`;
