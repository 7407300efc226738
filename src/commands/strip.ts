import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { Context } from "../operations/context.ts";
import { stripFilter } from "../operations/strip-filter.ts";
import { settingsFor } from "../pairing/settings.ts";
import type { Finding, Outcome } from "../report/finding.ts";
import type { StripSettings } from "../transform/settings.ts";
import { stripBytes } from "../transform/strip-bytes.ts";
import { type Command, flag, wrongUsage } from "./command.ts";
import { STRIP_OPTIONS, transformSettingsFrom } from "./transform-options.ts";
import path from "node:path";
import { inFile } from "../notebook/problem.ts";

export const command: Command = {
  usage: "strip [PATH...]",
  description:
    "Remove outputs, execution counts and noisy metadata from notebooks, paired or not. Cell ids stay. " +
    "With - as the path, strip standard input to standard output.",
  options: {
    ...STRIP_OPTIONS,
    "filter-process": flag("Act as git's long-running clean filter"),
  },
  async run({ operands, values, context }) {
    const given = transformSettingsFrom(values).strip_options;
    if (values["filter-process"]) {
      if (operands.length > 0) throw wrongUsage("--filter-process takes its files from git", command);
      return serveGit(context, given);
    }
    if (operands.join() !== "-") throw wrongUsage("- must be the only path", command);
    return stripInput(context, given);
  },
};

async function serveGit(context: Context, given: StripSettings | undefined): Promise<Outcome> {
  // Git gives up at the first refusal, so the reason cannot wait for the end of the run.
  const say = async (finding: Finding): Promise<void> =>
    (await import("../report/print.ts")).print({ findings: [finding] }, context.cwd, "full");
  await pipeline(stripFilter(process.stdin, context, given, say), process.stdout, { end: false });
  return { findings: [], output: "" };
}

async function stripInput(context: Context, given: StripSettings | undefined): Promise<Outcome> {
  const file = path.join(context.cwd, "-");
  const settings = { ...settingsFor(await context.configs.for(context.cwd), file).strip_options, ...given };
  const bytes = await buffer(process.stdin);
  return { findings: [], output: inFile(file, () => stripBytes(bytes, settings)) };
}
