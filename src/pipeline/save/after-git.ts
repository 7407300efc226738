// A checkout changes files as a save does, but nobody has edited them.
import path from "node:path";
import { indexTime, unfinishedSeries, type Wait } from "../../git/at-work.ts";
import type { Repository } from "../../git/repository.ts";
import { statsOf } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { holdsBlob, trackingOf } from "../gather/in-git.ts";
import type { PairFile } from "../pair/pair.ts";
import { holdingBack, type Plan } from "../plan/plan.ts";
import { committedApart } from "./messages.ts";

/**
 * Where git alone has changed a pair, only its ignored files follow: any other write would be in the way of the next
 * checkout. In the middle of a rebase not even those do, since they would lose the outputs of cells that come back.
 */
export async function afterGit(plan: Plan, occasion: "saved" | "opened", context: Context): Promise<Plan | Wait> {
  const { pair, writes } = plan;
  const { repository } = pair;
  if (!repository || writes.length + plan.findings.length === 0) return plan;
  const series = await unfinishedSeries(repository);
  if (series) return (await isAsGitLeftIt(plan, repository)) ? series : plan;
  if (occasion === "opened" || hasStagedChange(plan) || !(await isAsGitLeftIt(plan, repository))) return plan;
  if (await hasNewConfig(plan, repository, context)) return plan;

  const seenByGit: PairFile[] = [];
  for (const { file } of writes) if ((await trackingOf(pair, file)) !== "ignored") seenByGit.push(file);
  if (seenByGit.length === 0) return plan;
  const findings = seenByGit.map((file) => committedApart(file.path, pair.file, context.cwd));
  return { ...holdingBack(plan, () => true), result: undefined, findings };
}

/** Whether the tracked files are those of the index, and the others have not been saved since the last sync. */
async function isAsGitLeftIt({ pair, facts: { index, record } }: Plan, repository: Repository): Promise<boolean> {
  const tracked = pair.files.filter(({ role, isLeftOut }) => index[role] !== undefined && !isLeftOut);
  const others = pair.files.filter((file) => file.state && !tracked.includes(file));
  if (tracked.length === 0 || others.some(({ role, state }) => state?.stamp !== record?.stamps[role])) return false;
  if (tracked.some(({ state }) => !state || state.modified > indexTime(repository))) return false;
  // With a filter or other line ends, a file that was checked out differs from its blob.
  const differing = tracked.filter((file) => !holdsBlob(file, index[file.role]));
  const unstaged = differing.length > 0 ? await repository.unstaged() : undefined;
  return !differing.some(({ inGit = "" }) => unstaged?.has(inGit));
}

function hasStagedChange({ pair, facts: { index, head } }: Plan): boolean {
  return pair.files.some(({ role }) => index[role] !== head[role]);
}

async function hasNewConfig({ pair }: Plan, repository: Repository, { configs }: Context): Promise<boolean> {
  const { files } = await configs.for(path.dirname(pair.file));
  return files.some((file) => (statsOf(file)?.mtimeMs ?? 0) > indexTime(repository));
}
