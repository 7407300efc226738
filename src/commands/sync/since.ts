import path from "node:path";
import type { Repository } from "../../git/repository.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { eachPair, type PairReport } from "../../pipeline/each-pair.ts";
import { trackingOf } from "../../pipeline/gather/in-git.ts";
import type { RunOptions } from "../../pipeline/options.ts";
import type { Pair } from "../../pipeline/pair/pair.ts";
import { applyAndReport, planFor } from "../../pipeline/run.ts";
import { mayBeNotebook, withoutExcluded } from "../../pipeline/select.ts";
import { statsOf } from "../../system/files.ts";

interface SinceOptions extends RunOptions {
  /** Files whose uncommitted changes git has yet to put back. A write to one of them would be in its way. */
  readonly putAside?: ReadonlySet<string>;
}

const notYet = (file: string): Finding => ({
  kind: "next",
  severity: "info",
  file,
  message: "was not synced, since git still has to put your uncommitted changes back into it",
  advice: "Afterwards, run: nbpair sync",
});

/**
 * Lets git-ignored twins follow a checkout or a merge. Git has already updated a pair whose files it all tracks, and
 * syncing one that was committed out of step would only leave changes in the way of the next checkout.
 */
export async function syncSince(revision: string, options: SinceOptions, context: Context): Promise<Report> {
  const repository = await repositoryFor("--since", context);
  const files = (await changedSince(revision, repository))
    .map((name) => ({ file: path.join(repository.top, name), isNamed: false }))
    .filter(({ file }) => mayBeNotebook(file) && statsOf(file)?.isFile());
  const visit = async (pair: Pair): Promise<PairReport> => {
    const tracking = await Promise.all(pair.files.map((file) => trackingOf(pair, file)));
    if (!tracking.includes("ignored")) return { findings: [] };
    const waiting = pair.files.find((file) => options.putAside?.has(file.path));
    if (waiting) return { findings: [notYet(waiting.path)] };
    return applyAndReport(await planFor(pair, options, context), options, context);
  };
  return eachPair(await withoutExcluded(files, context), { ...options, access: "write", pair: visit }, context);
}

export async function repositoryFor(flag: string, context: Context): Promise<Repository> {
  const repository = await context.repository();
  if (repository) return repository;
  throw new Problem(`${flag} needs a git repository`, { advice: "Change into one, or leave the option out." });
}

async function changedSince(revision: string, repository: Repository): Promise<string[]> {
  // After a clone and in a new worktree, git names the previous commit with zeros.
  if (/^0{40,}$/.test(revision)) return [...(await repository.index()).keys()];
  return namesInDiff(["--cached", "--end-of-options", revision], repository);
}

export async function namesInDiff(args: readonly string[], repository: Repository): Promise<string[]> {
  const names = await repository.raw(["diff", "--name-only", "-z", "--no-renames", ...args, "--"]);
  return names.split("\0").filter(Boolean);
}
