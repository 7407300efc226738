import type { StripSettings } from "../../config/transform-settings.ts";
import type { Finding, Outcome } from "../../notebook/finding.ts";
import { inFile } from "../../notebook/problem.ts";
import { strip } from "../../transform/strip.ts";
import { type Call, type Command, flag, wrongUsage } from "../command.ts";
import { CHECK_ONLY, STRIP_OPTIONS, transformSettingsFrom } from "../transform-options.ts";

/** The kinds of finding with which a check says what would be written. */
const WRITES = ["out-of-step", "missing"];

export const command: Command = {
  usage: "strip [PATH...]",
  description:
    "Remove outputs, execution counts and noisy metadata from notebooks, paired or not. Cell ids stay.\n" +
    "With - as the path, strip standard input to standard output.",
  examples: [
    ["strip", "Strip every notebook below this folder"],
    ["strip --max-size 1k nb.ipynb", "Keep small outputs"],
  ],
  options: {
    check: CHECK_ONLY,
    verify: flag("Write nothing; name the files that would change, and fail if there are any"),
    "dry-run": flag("Write nothing; name the files that would change"),
    textconv: { ...flag("Print the named files stripped, and leave them as they are"), short: "t" },
    ...STRIP_OPTIONS,
    "filter-process": flag("Act as git's long-running clean filter"),
  },
  async run(call) {
    const { check, verify, "dry-run": isDryRun, ...values } = call.values;
    const given = transformSettingsFrom(values).strip_options;
    const outcome = await stripAll(call, given, check || verify || isDryRun ? "check" : "write");
    if (check || !(verify || isDryRun)) return outcome;
    const briefly = (finding: Finding): Finding => ({
      ...finding,
      severity: verify ? "attention" : "info",
      detail: undefined,
    });
    return {
      ...outcome,
      findings: outcome.findings.map((each) => (WRITES.includes(each.kind) ? briefly(each) : each)),
    };
  },
};

async function stripAll(
  { operands, values, context }: Call,
  given: StripSettings | undefined,
  mode: "write" | "check",
): Promise<Outcome> {
  if (values["filter-process"]) {
    if (mode === "check" || values.textconv || operands.length > 0) {
      throw wrongUsage("--filter-process takes no path, and no flag that changes what is written", command);
    }
    const { serveGit } = await import("./filter.ts");
    return serveGit(given, context);
  }
  if (values.textconv || operands.includes("-")) {
    if (!values.textconv && operands.length > 1) throw wrongUsage("- takes no other path", command);
    const { stripToOutput } = await import("./to-output.ts");
    return stripToOutput(operands.length > 0 ? operands : ["-"], given, mode === "check" ? mode : "print", context);
  }
  const { rewrite } = await import("../rewrite.ts");
  return rewrite(operands, context, {
    edit: (notebook, { file }, { strip_options }) => ({
      notebook: inFile(file, () => strip(notebook, { ...strip_options, ...given })),
      findings: [],
    }),
    done: "stripped",
    strips: true,
    mode,
    command: "strip",
  });
}
