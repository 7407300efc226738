// From the text of `--pipe` or `--check` to a program and its arguments.
import fs from "node:fs";
import path from "node:path";
import { split } from "shlex";
import { needsShell, notACommand, programNotFound } from "./messages.ts";
import { findProgram } from "../../system/find-program.ts";
import { IS_WINDOWS } from "../../system/platform.ts";

export type Role = "pipe" | "check";

export interface CommandLine {
  /** What messages call it. */
  readonly name: string;
  readonly program: string;
  readonly args: readonly string[];
}

const FILE = "{}";
const SHELL_OPERATORS = ["|", "||", "&&", "<", ">", ">>", "2>&1"];

/** How Python's tools are told to read the notebook. Left without it, most would work on the whole current folder. */
const INPUTS = new Map([
  ...["autoflake", "autopep8", "black", "flake8", "isort", "pycodestyle", "ruff"].map((tool) => [tool, "-"] as const),
  ...["mypy", "pylint", "pyright", "pytest", "unittest"].map((tool) => [tool, FILE] as const),
]);

export const standsForFile = (arg: string): boolean =>
  arg === FILE || (arg.startsWith("-") && arg.endsWith(`=${FILE}`));

/** `sentAs` is the notebook's own path with the extension of the format that it is sent in. */
export function commandLine(text: string, role: Role, sentAs: string): CommandLine {
  const { name, args, tool, isModule } = parsed(text);
  const program = findProgram(name, path.dirname(sentAs));
  if (program === undefined) throw programNotFound(name, fs.existsSync(name) ? "not-executable" : "missing");
  const added = completion(tool, args.slice(isModule ? 2 : 0), role, sentAs);
  return {
    name: isModule ? tool : path.basename(name),
    program,
    args: [...args, ...added],
  };
}

export const isForPython = (text: string): boolean => INPUTS.has(parsed(text).tool);

/** `tool` is `black` for `python -m black` too. */
function parsed(text: string): { name: string; args: string[]; tool: string; isModule: boolean } {
  const given = wordsOf(text);
  const [name, ...args] = given[0] === "unittest" ? ["python", "-m", ...given] : given;
  if (name === undefined) throw notACommand(text, "is empty");
  const isModule = args[0] === "-m" && /^py/.test(toolName(name));
  return { name, args, tool: isModule ? (args[1] ?? name) : toolName(name), isModule };
}

const toolName = (program: string): string => path.basename(program).replace(/\.(?:exe|cmd|bat)$/i, "");

function wordsOf(text: string): string[] {
  // On Windows a backslash separates folders, and escapes only a quote.
  const escaped = IS_WINDOWS ? text.replace(/'[^']*'|\\"|\\/g, (found) => (found === "\\" ? "\\\\" : found)) : text;
  let words: string[];
  try {
    words = split(escaped);
  } catch {
    throw notACommand(text, "has a quote that is not closed, or ends in a backslash");
  }
  const operator = SHELL_OPERATORS.find((each) => words.includes(each) && text.includes(` ${each} `));
  if (operator !== undefined) throw needsShell(text, operator);
  return words;
}

function completion(tool: string, args: readonly string[], role: Role, sentAs: string): string[] {
  if (args.includes("-") || args.some(standsForFile)) return [];
  if (tool === "prettier")
    return args.some((arg) => arg.startsWith("--stdin-filepath")) ? [] : ["--stdin-filepath", sentAs];
  if (tool === "ruff" && args.length === 0) return [role === "pipe" ? "format" : "check", "-"];
  const input = INPUTS.get(tool);
  return input === undefined ? [] : [input];
}
