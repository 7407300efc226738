// The one way through a run: select files, pair them, and take each pair through these steps. A command says how it
// ends: `sync` applies the plan, `check` shows it, `status` lists it, and `hook` judges the commit by it.
import type { Occasion } from "../decide/decide.ts";
import { applyPlan } from "./apply/apply.ts";
import type { Context } from "./context.ts";
import { decideOn } from "./decide.ts";
import { eachPair, type PairReport, type Visitor } from "./each-pair.ts";
import { gather, type Gathered } from "./gather/gather.ts";
import type { RunOptions } from "./options.ts";
import type { Pair } from "./pair/pair.ts";
import { type Plan, planOf } from "./plan/plan.ts";
import { reportOf } from "./report/report.ts";
import { type Selection, selectFiles } from "./select.ts";

export interface Job extends RunOptions, Omit<Visitor, "pair"> {
  end(plan: Plan): PairReport | Promise<PairReport>;
}

export async function run(files: readonly string[] | Selection, job: Job, context: Context): Promise<PairReport> {
  const selection = "findings" in files ? files : await selectFiles(files, context);
  const visit = async (pair: Pair): Promise<PairReport> => {
    const plan = await planFor(pair, job, context);
    const report = await job.end(plan);
    await job.idle?.note(plan, report, report.row);
    return report;
  };
  return eachPair(selection, { ...job, pair: visit }, context);
}

export async function planFor(pair: Pair, options: RunOptions, context: Context): Promise<Plan> {
  return planFrom(await gather(pair, options, context), options, context);
}

export async function planFrom(gathered: Gathered, options: RunOptions, context: Context): Promise<Plan> {
  const occasion: Occasion = (await options.occasion?.(gathered.pair)) ?? { kind: "sync" };
  const decision = await decideOn(gathered, occasion, options, context);
  return planOf(gathered, decision, options, context.cwd);
}

/** The ending of a run that writes. */
export async function applyAndReport(plan: Plan, options: RunOptions, context: Context): Promise<PairReport> {
  await applyPlan(plan, context);
  return reportOf(plan, options, context.cwd);
}
