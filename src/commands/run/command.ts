import { RUN_MODES, type RunSettings } from "../../config/run-settings.ts";
import { badFlag } from "../../execute/messages.ts";
import { printableLine } from "../../system/printable.ts";
import { shownPath } from "../../system/shown-path.ts";
import { table } from "../../terminal/table.ts";
import {
  choice,
  choiceIn,
  type Command,
  flag,
  many,
  one,
  stringIn,
  stringsIn,
  type Values,
  wrongUsage,
} from "../command.ts";
import { duration } from "./progress.ts";
import { type NotebookRun, runNotebooks } from "./run.ts";

export const command: Command = {
  usage: "run [OPTIONS] PATH...",
  description: "Execute notebooks on their Jupyter kernels, and save the outputs in the .ipynb files.",
  examples: [
    ["run nb.ipynb", "Run it, and save its outputs"],
    ["run --print nb.py", "The same, and print the outputs"],
    ["run --mode cache -j 4 .", "Run those whose code changed, four at once"],
  ],
  options: {
    mode: choice(
      RUN_MODES,
      "Run all (force, the default), those with missing or stale outputs (auto), or changed code (cache)",
    ),
    timeout: one("SECONDS", "Time limit of a cell; 0 for none (default: 30)"),
    "startup-timeout": one("SECONDS", "Time limit for a kernel to start; 0 for none (default: 60)"),
    "allow-errors": flag("Keep a cell's error as its output, and go on"),
    "no-allow-errors": flag("Stop at an error, whatever the config says"),
    print: flag("Print the outputs as `show` does, also those before an error"),
    "in-temp": flag("Run each notebook in an empty temporary folder"),
    "no-in-temp": flag("Run in the notebook's folder, whatever the config says"),
    "run-path": one("FOLDER", "Run in this folder; on a server, a path from its root"),
    exclude: many("GLOB", "Do not run the notebooks that match"),
    kernel: { ...one("NAME", "Run on this kernel; - for the active environment's"), short: "k" },
    "kernel-alias": many("PATTERN=NAME", "Use the kernel NAME for those that match a regular expression"),
    server: one("URL", "Run on a Jupyter Server or Kernel Gateway, with the token in JUPYTER_TOKEN"),
    jobs: { ...one("N", "How many notebooks run at once (default: 1)"), short: "j" },
  },
  async run({ values, operands, context }) {
    if (operands.length === 0) throw wrongUsage("name the notebooks to run", command);
    if (values["in-temp"] && values["run-path"] !== undefined) {
      throw wrongUsage("--in-temp and --run-path exclude each other", command);
    }
    const printout = values.print ? new (await import("./printout.ts")).Printout(context) : undefined;
    const { runs, findings } = await runNotebooks(operands, context, settingsFrom(values), printout?.take);
    const notebooks = runs.map((run) => ({
      ...run,
      file: shownPath(run.file, context.cwd),
      cells: printout?.cellsOf(run.file),
    }));
    const outcome = { findings, text: values.quiet ? undefined : runTable(notebooks), data: { notebooks } };
    return printout?.addedTo(outcome, runs, values.json ? "json" : "markdown") ?? outcome;
  },
};

function settingsFrom(values: Values): RunSettings {
  const toggle = (name: string): boolean | undefined => (values[`no-${name}`] ? false : !!values[name] || undefined);
  const number = (name: string, pattern: RegExp, expected: string): number | undefined => {
    const text = stringIn(values, name);
    if (text === undefined) return undefined;
    // Jupyter's tools lift a time limit with -1.
    if (pattern.test(text)) return Math.max(0, Number(text));
    throw badFlag(name, text, expected);
  };
  const seconds = (name: string): number | undefined => number(name, /^(-1|\d*\.?\d+)$/, "a number of seconds");
  const aliases = stringsIn(values, "kernel-alias").map((text): [string, string] => {
    const at = text.lastIndexOf("=");
    if (at < 1 || at === text.length - 1) throw badFlag("kernel-alias", text, "one such as 'conda-.*=python3'");
    return [text.slice(0, at), text.slice(at + 1)];
  });
  return {
    mode: choiceIn(values, "mode", RUN_MODES),
    timeout: seconds("timeout"),
    startup_timeout: seconds("startup-timeout"),
    allow_errors: toggle("allow-errors"),
    in_temp: toggle("in-temp"),
    run_path: stringIn(values, "run-path"),
    exclude: stringsIn(values, "exclude"),
    kernel: stringIn(values, "kernel"),
    kernel_aliases: aliases.length > 0 ? Object.fromEntries(aliases) : undefined,
    server: stringIn(values, "server"),
    jobs: number("jobs", /^[1-9]\d*$/, "a whole number from 1"),
  };
}

function runTable(runs: readonly NotebookRun[]): string | undefined {
  const rows = runs.map(({ file, method, seconds, result, raised }) => [
    printableLine(file),
    method,
    duration(seconds),
    result === "ok" && raised.length > 0 ? raisedNames(raised) : result,
  ]);
  return rows.length === 0 ? undefined : table([["Notebook", "Method", "Time", "Result"], ...rows], ["Time"]);
}

function raisedNames(raised: NotebookRun["raised"]): string {
  const names = new Set(raised.map(({ name }) => name || "an error"));
  return printableLine(`raised ${[...names].join(", ")}`);
}
