import { hiddenFiles } from "../../git/hidden.ts";
import type { Repository } from "../../git/repository.ts";
import type { Report } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { combined, eachPair, type Visitor } from "../../pipeline/each-pair.ts";
import { withNamesOfGit } from "../../pipeline/gather/in-git.ts";
import type { RunOptions } from "../../pipeline/options.ts";
import { withAddFlags } from "./add-flags.ts";
import { filesOfCommit } from "./files.ts";
import { halfPairs } from "./half-pairs.ts";
import { judge } from "./judge.ts";
import { unresolvedConflicts } from "./unresolved.ts";

export interface HookOptions extends RunOptions {
  /** Judge every pair of the repository, and not only those with staged changes. */
  readonly all?: boolean | undefined;
  /** The command that mends a pair by hand as this hook would. By default `nbpair sync`. */
  readonly byHand?: string | undefined;
}

/** What a git hook runs: sync, transform and check, then judge what is staged. It never stages. */
export async function hook(files: readonly string[], options: HookOptions, context: Context): Promise<Report> {
  const repository = await requireRepository(context);
  // git answers while the files are being read.
  const halves = halfPairs(repository, options, context);
  halves.catch(() => {});
  let hidden: Promise<ReadonlySet<string>> | undefined;
  const visitor: Visitor = {
    ...options,
    access: "write",
    standIn: async (file) => repository.blob((await repository.index()).get(repository.relative(file))?.[0] ?? ""),
    onCloserLook: () => void repository.index().catch(() => {}),
    async pair(pair) {
      hidden ??= hiddenFiles(repository, context.env);
      const [halfGone, hiddenNow] = await Promise.all([halves, hidden, repository.index()]);
      if (halfGone.files.has(pair.file)) return { findings: [] };
      return judge(
        await withNamesOfGit(pair),
        { repository, hidden: hiddenNow, byHand: options.byHand ?? "nbpair sync" },
        options,
        context,
      );
    },
  };
  const selection = await filesOfCommit(files, options, repository, context);
  const report = await eachPair(selection, visitor, context);
  const unresolved = await unresolvedConflicts(selection, report, repository);
  return withAddFlags(combined([await halves, report, unresolved]), repository);
}

export async function requireRepository(context: Context): Promise<Repository> {
  const repository = await context.repository();
  if (repository) return repository;
  throw new Problem("the hook needs a git repository, and this folder is in none", {
    advice: "Use `nbpair sync` here.",
  });
}
