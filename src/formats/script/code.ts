import type { Reading, Style } from "../syntax.ts";
import { commentMagics, type MagicRules, uncommentMagics } from "./magics.ts";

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
    const [name] = command.split(/\s/, 1);
    const cause = `this comment is read as the shell command "${name}", as Jupytext reads it.`;
    reading.warn(first + index, `${cause} If it is a remark, do not start it with "${name}".`);
  });
}
