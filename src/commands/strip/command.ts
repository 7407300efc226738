import path from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { inFile } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { stripFilter } from "./filter.ts";
import { settingsFor } from "../../config/settings.ts";
import type { Finding, Outcome } from "../../notebook/finding.ts";
import type { StripSettings } from "../../config/transform-settings.ts";
import { print } from "../../terminal/print.ts";
import { strip, stripBytes } from "../../transform/strip.ts";
import { type Command, flag, wrongUsage } from "../command.ts";
import { CHECK_ONLY, STRIP_OPTIONS, transformSettingsFrom } from "../transform-options.ts";

export const command: Command = {
  usage: "strip [PATH...]",
  description:
    "Remove outputs, execution counts and noisy metadata from notebooks, paired or not. Cell ids stay.\n" +
    "With - as the path, strip standard input to standard output.",
  examples: [
    ["strip", "Strip every notebook below this folder"],
    ["strip --max-size 1k nb.ipynb", "Keep small outputs"],
  ],
  options: { check: CHECK_ONLY, ...STRIP_OPTIONS, "filter-process": flag("Act as git's long-running clean filter") },
  async run({ operands, values: { check, ...values }, context }) {
    const given = transformSettingsFrom(values).strip_options;
    if (values["filter-process"]) {
      if (check || operands.length > 0) throw wrongUsage("--filter-process takes no path and no --check", command);
      return serveGit(context, given);
    }
    if (operands.includes("-")) {
      if (check || operands.length > 1) throw wrongUsage("- takes no other path and no --check", command);
      return stripInput(context, given);
    }
    const { rewrite } = await import("../rewrite.ts");
    return rewrite(operands, context, {
      edit: (notebook, { file }, { strip_options }) => ({
        notebook: inFile(file, () => strip(notebook, { ...strip_options, ...given })),
        findings: [],
      }),
      done: "stripped",
      mode: check ? "check" : "write",
      command: "strip",
    });
  },
};

async function serveGit(context: Context, given: StripSettings | undefined): Promise<Outcome> {
  // Git gives up at the first refusal, so the reason cannot wait for the end of the run.
  const say = (finding: Finding): void => print({ findings: [finding] }, context.cwd, "full");
  await pipeline(stripFilter(process.stdin, context, given, say), process.stdout, { end: false });
  return { findings: [], output: "" };
}

async function stripInput(context: Context, given: StripSettings | undefined): Promise<Outcome> {
  const file = path.join(context.cwd, "-");
  const settings = { ...settingsFor(await context.configs.for(context.cwd), file).strip_options, ...given };
  const bytes = await buffer(process.stdin);
  return { findings: [], output: inFile(file, () => stripBytes(bytes, settings)) };
}
