import { Problem } from "../notebook/problem.ts";
import type { Context } from "../pipeline/context.ts";
import type { Outcome } from "../notebook/finding.ts";

export interface Option {
  readonly type: "string" | "boolean";
  readonly multiple?: boolean;
  readonly short?: string;
  /** The placeholder in help. */
  readonly value?: string;
  /** The only values that are accepted. */
  readonly choices?: readonly string[];
  /** Words of this shape that follow its value are values too. */
  readonly goesOnWith?: RegExp;
  readonly help: string;
  /** The heading that it stands under in help. */
  readonly group?: string;
}

export type Options = Readonly<Record<string, Option>>;
export type Value = string | boolean | (string | boolean)[] | undefined;
export type Values = Readonly<Record<string, Value>>;

export interface Call {
  readonly values: Values;
  readonly operands: readonly string[];
  readonly context: Context;
  /** Prints at once, for a command that `streams`. */
  readonly say: (outcome: Outcome) => void;
}

/** Every command also takes `--help`, `--json`, `--quiet` and `--warn-only`. */
export interface Command {
  /** What follows `nbpair`, such as `sync [PATH...]`. */
  readonly usage: string;
  readonly description: string;
  /** What follows `nbpair`, and what that does. */
  readonly examples: readonly (readonly [args: string, effect: string])[];
  readonly options: Options;
  /** A command that is used on other people's work runs none of the repository's code, unless it is given `--trust`. */
  readonly asksForTrust?: boolean;
  /** It reports as it goes, so `--json` gives one line for each finding. */
  readonly streams?: boolean;
  run(call: Call): Promise<Outcome>;
}

export const flag = (help: string): Option => ({ type: "boolean", help });
export const one = (value: string, help: string): Option => ({ type: "string", value, help });
export const many = (value: string, help: string): Option => ({ type: "string", multiple: true, value, help });
export const choice = (choices: readonly string[], help: string): Option => ({ type: "string", choices, help });

export const TRUST: Option = flag("Use the repository's own programs, such as a pandoc in its .venv");

export function grouped(group: string, options: Options): Options {
  return Object.fromEntries(Object.entries(options).map(([name, option]) => [name, { ...option, group }]));
}

export function stringsIn(values: Values, name: string): string[] {
  return [values[name] ?? []].flat().map(String);
}

export function stringIn(values: Values, name: string): string | undefined {
  return stringsIn(values, name).at(-1);
}

export function choiceIn<T extends string>(values: Values, name: string, choices: readonly T[]): T | undefined {
  return choices.find((each) => each === values[name]);
}

export function wrongUsage(cause: string, { usage }: Pick<Command, "usage">): Problem {
  return new Problem(cause, { advice: `Usage: nbpair ${usage}` });
}
