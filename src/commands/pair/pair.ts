import path from "node:path";
import type { FormatSpec } from "../../formats/spec.ts";
import { combined, type Finding, type Report } from "../../notebook/finding.ts";
import { patched } from "../../notebook/json.ts";
import { configuredTwins } from "../../pairing/twins.ts";
import type { Context } from "../../pipeline/context.ts";
import type { RunOptions } from "../../pipeline/options.ts";
import type { Pair } from "../../pipeline/pair/pair.ts";
import type { Plan } from "../../pipeline/plan/plan.ts";
import { applyAndReport, run } from "../../pipeline/run.ts";
import { NO_EDIT } from "../../pipeline/transform/edits.ts";
import { eachAlone } from "../rewrite.ts";
import { sync } from "../sync/sync.ts";
import { withPairing } from "../sync-options.ts";

/** Sets the pairing in each notebook's metadata, and writes its twins. */
export function pair(
  files: readonly string[],
  formats: readonly FormatSpec[],
  options: RunOptions,
  context: Context,
): Promise<Report> {
  return sync(files, { ...withPairing(options, formats), answeredBy: "pair" }, context);
}

/** Syncs each pair a last time, and removes the pairing from all its files. It deletes none of them. */
export function unpair(files: readonly string[], context: Context): Promise<Report> {
  const options: RunOptions = { ...withPairing({}, []), edit: NO_EDIT, missingTwins: "leave" };
  const finish = (plan: Plan): Promise<Report> => applyAndReport(plan, options, context);
  const end = async (plan: Plan): Promise<Report> => {
    const reports =
      plan.decision.stop?.kind === "no-base" ? await eachAlone(plan, options, finish, context) : [await finish(plan)];
    return combined([...reports, { findings: await stillPaired(plan.pair, context) }]);
  };
  return run(files, { ...options, access: "write", unpaired: "always", trustsNames: true, end }, context);
}

async function stillPaired({ file, files: [{ reading }] }: Pair, context: Context): Promise<Finding[]> {
  const config = await context.configs.for(path.dirname(file));
  const metadata = reading?.isIpynb ? patched(reading.notebook.metadata, { jupytext: null }) : undefined;
  if (configuredTwins(config, file, metadata).length === 0) return [];
  const message = `is still paired, by ${path.basename(config.files[0] ?? "the config file")}`;
  const advice = "Add it to `exclude` in nbpair.toml, or narrow `formats`.";
  return [{ kind: "still-paired", severity: "warning", file, message, advice }];
}
