import manifest from "../package.json" with { type: "json" };
import { COMMON_OPTIONS, readArguments } from "./commands/arguments.ts";
import type { Values } from "./commands/command.ts";
import { COMMANDS } from "./commands/table.ts";
import { Context } from "./pipeline/context.ts";
import { findingOfFailure } from "./system/failure.ts";
import { exitStatus, type Finding, type Outcome } from "./notebook/finding.ts";
import { terminalProgress } from "./terminal/progress.ts";
import { optimiseSooner } from "./system/engine.ts";

/** Runs a command line and returns its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  const context = new Context({ progress: terminalProgress(), onManyPairs: optimiseSooner });
  let values: Values = { json: args.includes("--json") };
  let outcome: Outcome;
  try {
    const [name = "--help", ...rest] = args;
    const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
    const { command } = await (entry?.load() ?? import("./commands/jupytext/command.ts"));
    const options = { ...COMMON_OPTIONS, ...command.options };
    const given = await readArguments(
      entry ? rest : [name, ...rest],
      options,
      `nbpair ${entry ? `${name} ` : ""}--help`,
    );
    values = given.values;
    if (values.help) {
      const { helpFor, overview } = await import("./commands/help.ts");
      outcome = { findings: [], output: entry ? helpFor(command) : overview(command) };
    } else if (values.version) {
      outcome = { findings: [], output: `${manifest.version}\n` };
    } else {
      outcome = await command.run({ ...given, context });
      if (values["warn-only"]) outcome = { ...outcome, findings: outcome.findings.map(asWarning) };
    }
  } catch (error) {
    outcome = { findings: [findingOfFailure(error)] };
  }
  await context.close();
  context.progress.clear();
  if (values.json || outcome.findings.length > 0 || outcome.output !== undefined || outcome.text) {
    const style = values.json ? "json" : values.quiet ? "quiet" : "full";
    (await import("./terminal/print.ts")).print(outcome, context.cwd, style);
  }
  return outcome.status ?? exitStatus(outcome);
}

function asWarning(finding: Finding): Finding {
  return finding.severity === "error" ? { ...finding, severity: "warning" } : finding;
}
