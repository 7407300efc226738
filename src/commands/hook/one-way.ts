import { combined, type Report } from "../../notebook/finding.ts";
import { notStaged, untracked } from "../../pipeline/report/verdict.ts";
import { realPath, statsOf } from "../../system/files.ts";
import type { Context } from "../../pipeline/context.ts";
import { convertFile } from "../convert/convert.ts";
import type { ConvertOptions } from "../convert/options.ts";
import { withAddFlags } from "./add-flags.ts";
import { filesOfCommit } from "./files.ts";
import type { HookOptions } from "./options.ts";
import { requireRepository } from "./hook.ts";

/** A hook that converts one way, or edits in place, and fails until the results are staged. */
export async function convertHook(
  given: readonly string[],
  options: ConvertOptions & Pick<HookOptions, "all">,
  context: Context,
): Promise<Report> {
  const repository = await requireRepository(context);
  const selection = await filesOfCommit(given, options, repository, context);
  const results = [];
  for (const { file } of selection.files.filter((each) => statsOf(each.file))) {
    results.push({ file, ...(await convertFile({ file, isNamed: false }, { ...options, update: true }, context)) });
  }
  const reports: Report[] = [selection];
  for (const { file: source, findings, target } of results) {
    const file = target && realPath(target.file);
    const inGit = file && (await context.repositoryOf(file)) === repository ? await repository.nameOf(file) : undefined;
    const isTracked = inGit !== undefined && (await repository.index()).has(inGit);
    if (!file || inGit === undefined || (!isTracked && (await repository.ignores(inGit)))) reports.push({ findings });
    else if (target.isWritten) {
      const raised = findings.map((each) =>
        each.severity === "info" && each.file === target.file ? { ...each, severity: "attention" as const } : each,
      );
      reports.push({ findings: raised, toAdd: [file] });
    } else if (target.file === source) reports.push({ findings });
    else if (!isTracked) reports.push({ findings: [untracked(file), ...findings], toAdd: [file] });
    else if (
      !(await repository.staged()).has(await repository.nameOf(source)) ||
      !(await repository.unstaged()).has(inGit)
    )
      reports.push({ findings });
    else
      reports.push({
        findings: [notStaged(file, repository.isPartialCommit ? "partial commit" : "index"), ...findings],
        toAdd: [file],
      });
  }
  return withAddFlags(combined(reports), repository);
}
