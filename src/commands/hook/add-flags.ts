import path from "node:path";
import type { Repository } from "../../git/repository.ts";
import type { Report } from "../../notebook/finding.ts";
import { statsOf } from "../../system/files.ts";

/** `git add` refuses a file outside a sparse checkout, and a tracked file in a folder that is ignored. */
export async function withAddFlags(given: Report, repository: Repository): Promise<Report> {
  const report = {
    ...given,
    toAdd: await Promise.all((given.toAdd ?? []).map((file) => asGitSpells(file, repository))),
  };
  const folders = new Set(report.toAdd.map((file) => path.posix.dirname(repository.relative(file))));
  if (folders.size === 0) return report;
  const addFlags: NonNullable<Report["addFlags"]>[number][] = [];
  if (await repository.guardsSparseCheckout()) addFlags.push("--sparse");
  folders.delete(".");
  const ignored = await Promise.all([...folders].map((folder) => repository.ignores(folder)));
  if (ignored.includes(true)) addFlags.push("--force");
  return addFlags.length > 0 ? { ...report, addFlags } : report;
}

/** Given a tracked file in another spelling, `git add` does nothing and says nothing. */
async function asGitSpells(file: string, repository: Repository): Promise<string> {
  const spelled = path.resolve(repository.top, await repository.nameOf(file));
  return spelled === file || statsOf(spelled) ? spelled : file;
}
