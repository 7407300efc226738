// Jupytext's flags, as a front end to the same operations as the commands.
import path from "node:path";
import { Problem } from "../../notebook/problem.ts";
import type { Outcome } from "../../notebook/finding.ts";
import { type Call, type Command, flag, grouped, one, type Values } from "../command.ts";
import { command as hook } from "../hook/command.ts";
import { convertOptionsFrom, pipingPairsOnly, specIn, syncOptionsFrom } from "../sync-options.ts";

const IN_PLACE = [
  "pipe",
  "check",
  "fmt",
  "strip",
  "update-metadata",
  "opt",
  "format-options",
  "set-kernel",
  "execute",
  "run-path",
];

export const command: Command = {
  usage: "[JUPYTEXT'S FLAGS] [FILE...]",
  description:
    "With no command, the arguments are Jupytext's, as in `nbpair --to md nb.ipynb`. No file means standard input.",
  examples: [
    ["--sync nb.py", "The same as `nbpair sync nb.py`"],
    ["--to md nb.ipynb", "Convert one way"],
    ["--set-formats ipynb,py:percent nb.ipynb", "Pair a notebook"],
  ],
  options: {
    ...hook.options,
    ...grouped("From Jupytext", {
      "paired-paths": { ...flag("List the other files of the notebook's pair"), short: "p" },
      test: flag("Check that a round trip through --to changes nothing that matters"),
      "test-strict": flag("Check that a round trip changes nothing at all"),
      stop: { ...flag("With --test, show only each file's first difference"), short: "x" },
      diff: { ...flag("Show how the inputs of two notebooks differ"), short: "d" },
      "diff-format": one("FORMAT", "The text format that --diff compares in"),
      "pre-commit": flag("Refused, since it stages files: use `nbpair hook`"),
      version: { ...flag("Show nbpair's version"), short: "v" },
    }),
  },
  run,
};

async function run(call: Call): Promise<Outcome> {
  const { values, operands, context } = call;
  if (values["pre-commit"]) {
    throw new Problem("--pre-commit stages files, which nbpair never does", {
      advice: "Use `nbpair hook`, which says what to add.",
    });
  }
  if (values["pre-commit-mode"]) return hook.run(call);
  if (values["paired-paths"]) return pairedPaths(call);
  if (values.diff) {
    const [before, after, ...more] = operands;
    if (before === undefined || after === undefined || more.length > 0) throw refusal("--diff compares two notebooks");
    const { textDiff } = await import("./text-diff.ts");
    const diff = await textDiff(before, after, specIn(values, "diff-format"), context);
    return { findings: [], text: diff, data: { diff } };
  }
  if (values.test || values["test-strict"]) {
    const allowed = values["test-strict"] ? "nothing" : "expected";
    const { testRoundTrip } = await import("./round-trip-test.ts");
    return testRoundTrip(named(call), { ...convertOptionsFrom(call), allowed, stopsAtFirst: !!values.stop }, context);
  }

  const converts = hasAny(values, ["to", "output"]);
  const syncs = hasAny(values, ["sync", "set-formats"]);
  if (!converts && !syncs && !hasAny(values, IN_PLACE))
    throw refusal("nothing to do", "Give a command, or --to, --output or --sync. ");
  const synced = syncs ? await syncFiles(call, converts) : { findings: [] };
  if (syncs && (!converts || synced.findings.some(({ severity }) => severity === "error" || severity === "attention")))
    return synced;
  if (operands.length === 0 && process.stdin.isTTY) throw refusal("no notebook is named");
  const { convert } = await import("../convert/convert.ts");
  const converted = await convert(operands.length > 0 ? operands : ["-"], convertOptionsFrom(call), context);
  return { ...converted, findings: [...synced.findings, ...converted.findings] };
}

async function syncFiles(call: Call, converts: boolean): Promise<Outcome> {
  const { values, context } = call;
  if (values["set-formats"] === "") {
    const { unpair } = await import("../pair/pair.ts");
    return unpair(named(call), context);
  }
  const { sync } = await import("../sync/sync.ts");
  const options = { ...syncOptionsFrom(call), withoutBase: values.sync ? "newest" : "ask" } as const;
  const execute = converts ? undefined : options.execute;
  if (values["set-formats"] === undefined)
    return sync(call.operands, pipingPairsOnly({ ...options, execute }), context);
  return sync(named(call), { ...options, execute, unpaired: "always" }, context);
}

async function pairedPaths(call: Call): Promise<Outcome> {
  const [given, ...more] = named(call);
  if (given === undefined || more.length > 0) throw refusal("--paired-paths takes one notebook");
  const { context } = call;
  const file = path.resolve(context.cwd, given);
  const { findPair } = await import("../../pipeline/pair/pair.ts");
  const pair = await findPair({ file, isNamed: true }, { unpaired: "never" }, context);
  const others = (pair?.files ?? []).filter((twin) => twin.path !== file);
  const paths = others.map((twin) => (path.isAbsolute(given) ? twin.path : path.relative(context.cwd, twin.path)));
  return { findings: [], text: paths.map((each) => `${each}\n`).join(""), data: { paths } };
}

function named({ operands }: Call): readonly string[] {
  if (operands.length === 0) throw refusal("no notebook is named");
  return operands;
}

function hasAny(values: Values, names: readonly string[]): boolean {
  return names.some((name) => values[name] !== undefined);
}

function refusal(cause: string, hint = ""): Problem {
  return new Problem(cause, { advice: `${hint}See \`nbpair help jupytext\`.` });
}
