import type { Repository } from "../../git/repository.ts";
import { combined, type Report } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { expireAtEnd } from "../../pipeline/expiry.ts";
import { withoutOrdinary } from "../../pipeline/pair/ordinary.ts";
import { deletedByCommit, filesOfCommit } from "./files.ts";
import { unfiltered } from "./missing-filter.ts";
import type { HookOptions } from "./options.ts";

/** What a git hook runs: sync, transform and check, then judge what is staged. It never stages. */
export async function hook(files: readonly string[], options: HookOptions, context: Context): Promise<Report> {
  const repository = await requireRepository(context);
  expireAtEnd(repository, context);
  // git answers while the files are being read.
  const deleted = deletedByCommit(repository);
  deleted.catch(() => {});
  const all = await filesOfCommit(files, options, repository, context);
  const selection = await withoutOrdinary(all, options, context);
  const leaks = async (): Promise<Report> => ({ findings: await unfiltered(all, repository, context) });
  // Most commits hold no notebook, and load none of the code for one.
  if (selection.files.length === 0 && (await deleted).length === 0) return combined([selection, await leaks()]);
  const { judgeCommit } = await import("./judge-commit.ts");
  const report = await judgeCommit(selection, repository, options, context);
  return { ...report, findings: [...report.findings, ...(await leaks()).findings] };
}

export async function requireRepository(context: Context): Promise<Repository> {
  const repository = await context.repository();
  if (repository) return repository;
  throw new Problem("the hook needs a git repository, and this folder is in none", {
    advice: "Use `nbpair sync` here.",
  });
}
