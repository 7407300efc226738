import { COMMON_OPTIONS } from "./arguments.ts";
import type { Command, Option } from "./command.ts";
import { COMMANDS } from "./table.ts";

const WIDEST_TERM = 34;

export function helpFor({ usage, description, options }: Command): string {
  const rows = Object.entries({ ...options, ...COMMON_OPTIONS, ...options }).map(([name, option]) => [
    term(name, option),
    option.help,
  ]);
  return `Usage: nbpair ${usage}\n\n${description}\n\nOptions:\n${columns(rows)}`;
}

export function overview(flags: Command): string {
  const commands = columns(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]));
  return [
    "nbpair keeps Jupyter notebooks and their text twins in step.\n",
    `Usage: nbpair COMMAND [OPTION...] [PATH...]\n\nCommands (each has --help):\n${commands}`,
    helpFor(flags),
  ].join("\n");
}

function term(name: string, { short, value, choices }: Option): string {
  return [short && `-${short},`, `--${name}`, value ?? choices?.join("|")].filter(Boolean).join(" ");
}

function columns(rows: readonly (readonly string[])[]): string {
  const width = Math.max(...rows.map(([left = ""]) => (left.length > WIDEST_TERM ? 0 : left.length)));
  const padded = (left: string): string =>
    left.length > width ? `${left}\n${" ".repeat(width + 2)}` : left.padEnd(width);
  return rows.map(([left = "", right]) => `  ${padded(left)}  ${right}\n`).join("");
}
