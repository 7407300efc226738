import { COMMON_OPTIONS } from "./arguments.ts";
import type { Command, Option } from "./command.ts";

const WIDEST_TERM = 34;

type Row = readonly [term: string, meaning: string];

export function helpFor({ usage, description, examples, options }: Command): string {
  const groups = new Map<string, Row[]>([["Options", []]]);
  for (const [name, option] of Object.entries({ ...options, ...COMMON_OPTIONS })) {
    const { group = "Options", help } = option;
    groups.set(group, [...(groups.get(group) ?? []), [term(name, option), help]]);
  }
  const exampleRows = examples.map(([args, effect]): Row => [`nbpair ${args}`, effect]);
  return [
    `Usage: nbpair ${usage}\n`,
    `Examples:\n${columns(exampleRows, Infinity)}`,
    `${description}\n`,
    ...[...groups].filter(([, rows]) => rows.length > 0).map(([group, rows]) => `${group}:\n${columns(rows)}`),
  ].join("\n");
}

export function overview(summaries: readonly Row[]): string {
  return [
    "nbpair keeps Jupyter notebooks and their text twins in step.",
    "Usage: nbpair COMMAND [OPTION...] [PATH...]\n",
    columns(summaries),
    "Examples and flags: nbpair help COMMAND. Jupytext's flags: nbpair help jupytext.\n",
  ].join("\n");
}

function term(name: string, { short, value, choices }: Option): string {
  return [short && `-${short},`, `--${name}`, value ?? choices?.join("|")].filter(Boolean).join(" ");
}

/** A term that is longer than `widest` gets a line of its own. */
function columns(rows: readonly Row[], widest = WIDEST_TERM): string {
  const width = Math.max(...rows.map(([left]) => (left.length > widest ? 0 : left.length)));
  const padded = (left: string): string =>
    left.length > width ? `${left}\n${" ".repeat(width + 2)}` : left.padEnd(width);
  return rows.map(([left, right]) => `  ${padded(left)}  ${right}\n`).join("");
}
