import { combined, type Report } from "../notebook/finding.ts";
import type { Context } from "../pipeline/context.ts";
import type { PairReport } from "../pipeline/each-pair.ts";
import type { RunOptions } from "../pipeline/options.ts";
import { withFiles } from "../pipeline/pair/pair.ts";
import type { Plan } from "../pipeline/plan/plan.ts";
import { applyAndReport, planFor, run } from "../pipeline/run.ts";
import { wouldWrite } from "./check/check.ts";

export interface Rewrite extends RunOptions {
  /** `check` writes nothing, and fails if something would change. */
  readonly mode: "write" | "check";
  /** The command that `check` advises. */
  readonly command: string;
}

/** Edits notebooks, paired or not. A pair is synced first, and each of its files is written once. */
export function rewrite(paths: readonly string[], context: Context, options: Rewrite): Promise<Report> {
  const finish = async (plan: Plan): Promise<PairReport> =>
    options.mode === "write"
      ? applyAndReport(plan, options, context)
      : { findings: await wouldWrite(plan, `\`nbpair ${options.command}\``, context.cwd) };
  const end = async (plan: Plan): Promise<PairReport> =>
    plan.decision.stop?.kind === "no-base" ? combined(await eachAlone(plan, options, finish, context)) : finish(plan);
  const access = options.mode === "write" ? "write" : "read";
  return run(paths, { ...options, access, unpaired: "always", trustsNames: true, end }, context);
}

/** Nothing says which of the files is ahead, so each is edited by itself. */
export async function eachAlone(
  { pair, findings }: Plan,
  options: RunOptions,
  finish: (plan: Plan) => Report | Promise<Report>,
  context: Context,
): Promise<Report[]> {
  const reports: Report[] = [];
  for (const file of pair.files.filter(({ state }) => state)) {
    reports.push(await finish(await planFor({ ...withFiles(pair, [file]), file: file.path }, options, context)));
  }
  return [...reports, { findings: findings.map((finding) => ({ ...finding, severity: "warning" })) }];
}
