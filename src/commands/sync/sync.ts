import type { Report } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { idlePairs } from "../../pipeline/idle.ts";
import type { RunOptions } from "../../pipeline/options.ts";
import { notPaired } from "../../pipeline/report/remarks.ts";
import { applyAndReport, type Job, run } from "../../pipeline/run.ts";

/** Brings pairs in step. No path stands for the current folder. */
export async function sync(paths: readonly string[], options: RunOptions, context: Context): Promise<Report> {
  const job: Job = {
    ...options,
    access: "write",
    trustsNames: true,
    idle: await idlePairs({ command: "sync", options }, context),
    passedOver: ({ file, isNamed }) => (isNamed ? notPaired(file) : undefined),
    end: (plan) => applyAndReport(plan, options, context),
  };
  return run(paths, job, context);
}
