import type { Commit } from "../../decide/commit.ts";
import { hiddenFiles, isBackedUpByLintStaged } from "../../git/hidden.ts";
import type { Repository } from "../../git/repository.ts";
import { combined, type Report } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { halfPairs } from "../../pipeline/gather/half-pairs.ts";
import { unresolvedConflicts } from "../../pipeline/gather/unresolved.ts";
import { idlePairs } from "../../pipeline/idle.ts";
import type { Pair, PairFile } from "../../pipeline/pair/pair.ts";
import { withVerdict } from "../../pipeline/report/verdict.ts";
import { applyAndReport, type Job, run } from "../../pipeline/run.ts";
import type { Selection } from "../../pipeline/select.ts";
import { withAddFlags } from "./add-flags.ts";
import { deletedByCommit } from "./files.ts";
import { invalidNotebookIn } from "./invalid.ts";
import type { HookOptions } from "./options.ts";

/** Judges the pairs of the selected files, and those that the commit takes apart. */
export async function judgeCommit(
  selection: Selection,
  repository: Repository,
  options: HookOptions,
  context: Context,
): Promise<Report> {
  const [deleted, hidden] = await Promise.all([
    deletedByCommit(repository),
    hiddenFiles(repository, context.env),
    repository.index(),
    repository.stashes(),
  ]);
  const halves = await halfPairs(deleted, repository, options, context);
  const wording = {
    byHand: options.byHand ?? "nbpair sync",
    isPartialCommit: repository.isPartialCommit,
    cwd: context.cwd,
  };
  const job: Job = {
    ...options,
    access: "write",
    isInCommit: true,
    idle: await idlePairs({ command: "hook", options }, context),
    standIn: async (file) => repository.blob((await repository.index()).get(repository.relative(file))?.[0] ?? ""),
    occasion: (pair) => commitOf(pair, repository, hidden),
    async end(plan) {
      const report = withVerdict(await applyAndReport(plan, options, context), plan, wording);
      return { ...report, findings: [...report.findings, ...invalidNotebookIn(plan)] };
    },
  };
  const whole = { ...selection, files: selection.files.filter(({ file }) => !halves.files.has(file)) };
  const report = await run(whole, job, context);
  const unresolved = await unresolvedConflicts(selection, report, repository);
  return withAddFlags(combined([halves, report, unresolved]), repository);
}

async function commitOf(pair: Pair, repository: Repository, hidden: ReadonlySet<string>): Promise<Commit> {
  const [index, overlooked] = await Promise.all([repository.index(), repository.overlooked()]);
  const nameOf = ({ inGit = "" }: PairFile): string => inGit;
  const rolesIn = (names: Pick<ReadonlySet<string>, "has">): string[] =>
    pair.repository === repository ? pair.files.filter((file) => names.has(nameOf(file))).map(({ role }) => role) : [];
  const tracked = pair.files.map(nameOf).filter((name) => index.has(name));
  return {
    kind: "commit",
    hidden: rolesIn(hidden),
    overlooked: rolesIn(overlooked),
    dropsWrites: await isBackedUpByLintStaged(repository, tracked),
  };
}
