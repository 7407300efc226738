import { hiddenFiles } from "../../git/hidden.ts";
import type { Repository } from "../../git/repository.ts";
import { combined, type Report } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { eachPair, type Visitor } from "../../pipeline/each-pair.ts";
import { withNamesOfGit } from "../../pipeline/gather/in-git.ts";
import type { Selection } from "../../pipeline/select.ts";
import { withAddFlags } from "./add-flags.ts";
import { halfPairs } from "./half-pairs.ts";
import { judge } from "./judge.ts";
import type { HookOptions } from "./options.ts";
import { unresolvedConflicts } from "./unresolved.ts";

/** Judges the pairs of the selected files, and those that the commit takes apart. */
export async function judgeCommit(
  selection: Selection,
  repository: Repository,
  options: HookOptions,
  context: Context,
): Promise<Report> {
  // git answers while the files are being read.
  const halves = halfPairs(repository, options, context);
  halves.catch(() => {});
  repository.index().catch(() => {});
  let hidden: Promise<ReadonlySet<string>> | undefined;
  const visitor: Visitor = {
    ...options,
    access: "write",
    standIn: async (file) => repository.blob((await repository.index()).get(repository.relative(file))?.[0] ?? ""),
    async pair(pair) {
      hidden ??= hiddenFiles(repository, context.env);
      const [halfGone, hiddenNow] = await Promise.all([halves, hidden, repository.index()]);
      if (halfGone.files.has(pair.file)) return { findings: [] };
      const commit = { repository, hidden: hiddenNow, byHand: options.byHand ?? "nbpair sync" };
      return judge(await withNamesOfGit(pair), commit, options, context);
    },
  };
  const report = await eachPair(selection, visitor, context);
  const unresolved = await unresolvedConflicts(selection, report, repository);
  return withAddFlags(combined([await halves, report, unresolved]), repository);
}
