import path from "node:path";
import type { Repository } from "../../git/repository.ts";
import type { Report } from "../../notebook/finding.ts";
import { sinceNeedsRepository } from "../../pipeline/report/writes.ts";
import { statsOf } from "../../system/files.ts";
import type { Context } from "../../pipeline/context.ts";
import { eachPair, type PairReport } from "../../pipeline/each-pair.ts";
import type { Pair } from "../../pipeline/pair/pair.ts";
import { mayBeNotebook, withoutExcluded } from "../../pipeline/select.ts";
import { type SyncOptions, syncPair } from "./sync.ts";

/**
 * Lets git-ignored twins follow a checkout or a merge. Git has already updated a pair whose files it all tracks, and
 * syncing one that was committed out of step would only leave changes in the way of the next checkout.
 */
export async function syncSince(revision: string, options: SyncOptions, context: Context): Promise<Report> {
  const repository = await context.repository();
  if (!repository) throw sinceNeedsRepository();
  const files = (await changedSince(revision, repository))
    .map((name) => ({ file: path.join(repository.top, name), isNamed: false }))
    .filter(({ file }) => mayBeNotebook(file) && statsOf(file)?.isFile());
  const pair = async (found: Pair): Promise<PairReport> =>
    (await hasIgnoredFile(found, repository)) ? syncPair(found, options, context) : { findings: [] };
  return eachPair(await withoutExcluded(files, context), { ...options, pair }, context);
}

async function changedSince(revision: string, repository: Repository): Promise<string[]> {
  // After a clone and in a new worktree, git names the previous commit with zeros.
  if (/^0{40,}$/.test(revision)) return [...(await repository.index()).keys()];
  const diff = ["diff", "--cached", "--name-only", "-z", "--no-renames", "--no-relative"];
  return (await repository.raw([...diff, "--end-of-options", revision, "--"])).split("\0");
}

async function hasIgnoredFile({ files }: Pair, repository: Repository): Promise<boolean> {
  const tracked = await repository.index();
  for (const { inGit } of files) {
    if (inGit !== undefined && !tracked.has(inGit) && (await repository.ignores(inGit))) return true;
  }
  return false;
}
