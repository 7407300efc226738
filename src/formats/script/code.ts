import { readAsCommand } from "../warnings.ts";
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
    reading.warn(first + index, readAsCommand(command.split(/\s/, 1).join()));
  });
}
