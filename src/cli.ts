import manifest from "../package.json" with { type: "json" };
import { COMMON_OPTIONS, didYouMean, readArguments } from "./commands/arguments.ts";
import type { Values } from "./commands/command.ts";
import { helpFor, overview } from "./commands/help.ts";
import { COMMANDS, JUPYTEXT } from "./commands/table.ts";
import { exitStatus, type Finding, type Outcome } from "./notebook/finding.ts";
import { Problem } from "./notebook/problem.ts";
import { Context } from "./pipeline/context.ts";
import { findingOfFailure } from "./system/failure.ts";
import { commandInShell } from "./system/own-command.ts";
import { print, type Style } from "./terminal/print.ts";
import { terminalProgress } from "./terminal/progress.ts";

/** Runs a command line and returns its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  const surroundings = { progress: terminalProgress() };
  let context = new Context(surroundings);
  let values: Values = { json: args.includes("--json") };
  let json: Style = "json";
  const say = (said: Outcome): void => {
    context.progress.clear();
    print(withOwnCommand(said, context), context.cwd, values.json ? json : values.quiet ? "quiet" : "full");
  };
  let outcome: Outcome;
  try {
    const [name = "help", ...rest] = args;
    if (name === "help") outcome = await helpOn(rest[0]);
    else {
      const entry = COMMANDS.get(name);
      const { command } = await (entry ?? JUPYTEXT).load();
      if (command.streams) json = "json-lines";
      const options = { ...COMMON_OPTIONS, ...command.options };
      const given = readArguments(entry ? rest : args, options, entry ? `nbpair ${name} --help` : JUPYTEXT.help);
      values = given.values;
      if (command.asksForTrust && !values.trust) context = new Context({ ...surroundings, trust: false });
      if (values.help) outcome = await helpOn(entry ? name : args.length > 1 ? "jupytext" : undefined);
      else if (values.version) outcome = { findings: [], output: `${manifest.version}\n` };
      else if (!entry && isMeantAsCommand(name, values)) throw unknown(name, "is not a command");
      else outcome = await command.run({ ...given, context, say });
    }
    if (values["warn-only"]) outcome = { ...outcome, findings: outcome.findings.map(asWarning) };
  } catch (error) {
    outcome = { findings: [findingOfFailure(error)] };
  }
  await context.close();
  say(outcome);
  return outcome.status ?? exitStatus(outcome);
}

async function helpOn(topic: string | undefined): Promise<Outcome> {
  if (topic === undefined) {
    return { findings: [], output: overview([...COMMANDS].map(([name, { summary }]) => [name, summary])) };
  }
  const entry = topic === "jupytext" ? JUPYTEXT : COMMANDS.get(topic);
  if (!entry) throw unknown(topic, "is no topic of the help");
  const { command } = await entry.load();
  return { findings: [], output: helpFor(command) };
}

/** Jupytext's flags may follow a file's name, and that may have no extension. */
function isMeantAsCommand(word: string, values: Values): boolean {
  return !/^-|[./\\]/.test(word) && Object.keys(values).every((name) => Object.hasOwn(COMMON_OPTIONS, name));
}

function unknown(word: string, cause: string): Problem {
  const hint = didYouMean(word, [...COMMANDS.keys()]);
  return new Problem(`"${word}" ${cause}`, { advice: `${hint}See \`nbpair --help\`.` });
}

/** Advice names the command as the user's shell finds it. */
function withOwnCommand(outcome: Outcome, { env, cwd }: Context): Outcome {
  const advised = new RegExp(`(?<=\`|(?<!Usage): )nbpair(?= (${[...COMMANDS.keys()].join("|")}|help|--help)\\b)`, "g");
  let own: string | undefined;
  const spelled = (): string => (own ??= commandInShell(process.argv[1] ?? "", env, cwd));
  return {
    ...outcome,
    findings: outcome.findings.map((each) => ({ ...each, advice: each.advice?.replace(advised, spelled) })),
  };
}

function asWarning(finding: Finding): Finding {
  return finding.severity === "error" ? { ...finding, severity: "warning" } : finding;
}
