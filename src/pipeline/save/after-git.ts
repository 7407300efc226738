// A checkout changes files as a save does, but nobody has edited them.
import { indexTime, unfinishedSeries, type Wait } from "../../git/at-work.ts";
import { holdsBlob, trackingOf } from "../gather/in-git.ts";
import type { PairFile } from "../pair/pair.ts";
import { holdingBack, type Plan } from "../plan/plan.ts";
import { committedApart } from "./messages.ts";

/**
 * Where git alone has changed a pair, only its ignored files follow: any other write would be in the way of the next
 * checkout. In the middle of a rebase not even those do, since they would lose the outputs of cells that come back.
 */
export async function afterGit(plan: Plan, occasion: "saved" | "opened", cwd: string): Promise<Plan | Wait> {
  const { pair, facts, writes, decision } = plan;
  if (!pair.repository || (decision.kind === "agreed" && writes.length === 0)) return plan;
  const series = unfinishedSeries(pair.repository);
  if (facts.policy.prefer !== undefined || (!series && occasion === "opened")) return plan;

  const present = pair.files.filter(({ state }) => state);
  const tracked = present.filter(({ role }) => facts.index[role] !== undefined);
  const isUntouched = ({ role, state }: PairFile): boolean => state?.stamp === facts.record?.stamps[role];
  if (tracked.length === 0 || !present.every((file) => tracked.includes(file) || isUntouched(file))) return plan;
  for (const file of tracked) if (!(await isAsCheckedOut(file, plan))) return plan;
  if (series) return series;
  if (tracked.some(({ role }) => facts.index[role] !== facts.head[role])) return plan;

  const seenByGit: PairFile[] = [];
  for (const { file } of writes) if ((await trackingOf(pair, file)) !== "ignored") seenByGit.push(file);
  if (seenByGit.length === 0) return plan;
  const held = holdingBack(plan, () => true);
  return { ...held, result: undefined, findings: seenByGit.map(({ path }) => committedApart(path, pair.file, cwd)) };
}

async function isAsCheckedOut(file: PairFile, { pair: { repository }, facts }: Plan): Promise<boolean> {
  if (!repository || (file.state?.modified ?? 0) > indexTime(repository)) return false;
  return holdsBlob(file, facts.index[file.role]) || !(await repository.unstaged()).has(file.inGit ?? "");
}
