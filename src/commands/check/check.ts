import { hasTransforms } from "../../config/transform-settings.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { trackingOf } from "../../pipeline/gather/in-git.ts";
import { idlePairs } from "../../pipeline/idle.ts";
import type { RunOptions } from "../../pipeline/options.ts";
import type { Plan, PlannedWrite } from "../../pipeline/plan/plan.ts";
import { withDiff } from "../../pipeline/report/report.ts";
import { run } from "../../pipeline/run.ts";

/** Reports what `sync` would change, and writes nothing. */
export async function check(paths: readonly string[], options: RunOptions, context: Context): Promise<Report> {
  const hasOptions = !!options.formats || !!options.prefer || hasTransforms(options.settings ?? {});
  const command = hasOptions ? "`nbpair sync` with the same options" : "`nbpair sync`";
  const end = async (plan: Plan): Promise<Report> => ({ findings: await wouldWrite(plan, command, context.cwd) });
  const idle = await idlePairs({ command: "check", options }, context);
  return run(paths, { ...options, access: "read", idle, end }, context);
}

/** The plan's writes as diffs. `command` is what makes them. */
export async function wouldWrite(
  { pair, decision, writes, findings }: Plan,
  command: string,
  cwd: string,
): Promise<Finding[]> {
  // A fresh clone has no git-ignored twin, and needs none.
  const due: PlannedWrite[] = [];
  for (const write of writes) {
    if (write.file.state || !pair.repository || (await trackingOf(pair, write.file)) !== "ignored") due.push(write);
  }
  const changes = due.map((write): Finding => ({
    ...withDiff(write, cwd),
    kind: write.finding.kind === "created" ? "missing" : "out-of-step",
    severity: "attention",
    message: `would be ${write.finding.message.replace(/^metadata updated/, "given new metadata")}`,
    advice: `Run ${command}, and commit the result.`,
  }));
  const isHalfTracked = ({ kind }: Finding): boolean =>
    kind === "left-over" && decision.sides[0]?.inGit.index !== undefined;
  return [
    ...changes,
    ...findings.map((each): Finding => (isHalfTracked(each) ? { ...each, severity: "attention" } : each)),
  ];
}
