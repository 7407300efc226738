import { parseArgs } from "node:util";
import { nearest } from "../formats/nearest.ts";
import { Problem } from "../notebook/problem.ts";
import { flag, grouped, type Options, type Value, type Values } from "./command.ts";

export const COMMON_OPTIONS: Options = grouped("Report", {
  json: flag("Report as JSON"),
  quiet: { ...flag("Report only what needs attention"), short: "q" },
  "warn-only": { ...flag("Report a file that cannot be handled as a warning"), short: "w" },
  help: { ...flag("Show this help"), short: "h" },
});

export interface Arguments {
  readonly values: Values;
  readonly operands: readonly string[];
}

/** As in Jupytext, a long option may be shortened to any start that is its alone. */
export function readArguments(args: readonly string[], options: Options, help: string): Arguments {
  const refuse = (cause: string, hint = ""): Problem => new Problem(cause, { advice: `${hint}See \`${help}\`.` });
  const spelledOut = args.map((arg, i) =>
    arg.startsWith("--") && !args.slice(0, i).includes("--") ? completed(arg, options) : arg,
  );
  const { tokens } = parseArgs({ args: spelledOut, options, strict: false, allowPositionals: true, tokens: true });
  const values: Record<string, Value> = {};
  const operands: string[] = [];
  let list: string | undefined;
  for (const token of tokens) {
    if (token.kind === "positional" && list !== undefined && options[list]?.goesOnWith?.test(token.value)) {
      values[list] = [...[values[list] ?? []].flat(), token.value];
      continue;
    }
    list = token.kind === "option" ? token.name : undefined;
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    const option = Object.hasOwn(options, name) ? options[name] : undefined;
    const rivals = option ? [] : startingWith(name, options);
    if (rivals.length > 1 && rawName.startsWith("--")) throw refuse(`${rawName} may stand for ${rivals.join(" or ")}`);
    if (!option) throw refuse(`there is no option ${rawName}`, didYouMean(name, Object.keys(options), "--"));
    if (option.type === "boolean" && value !== undefined) throw refuse(`${rawName} takes no value`);
    if (option.type === "string" && (value === undefined || (!token.inlineValue && /^--\S*$/.test(value)))) {
      throw refuse(`${rawName} needs a value`);
    }
    if (value !== undefined && option.choices?.includes(value) === false) {
      const hint = didYouMean(value, option.choices) || `Choose from ${option.choices.join(", ")}. `;
      throw refuse(`"${value}" is no value for ${rawName}`, hint);
    }
    values[name] = option.multiple ? [...[values[name] ?? []].flat(), value ?? true] : (value ?? true);
  }
  return { values, operands };
}

function completed(arg: string, options: Options): string {
  const [start = ""] = arg.slice(2).split("=", 1);
  if (start === "" || Object.hasOwn(options, start)) return arg;
  const [meant, rival] = startingWith(start, options);
  return meant && !rival ? meant + arg.slice(2 + start.length) : arg;
}

function startingWith(start: string, options: Options): string[] {
  return Object.keys(options).flatMap((name) => (name.startsWith(start) ? `--${name}` : []));
}

export function didYouMean(word: string, known: readonly string[], prefix = ""): string {
  const meant = nearest(word, known);
  return meant === undefined ? "" : `Did you mean ${prefix}${meant}? `;
}
