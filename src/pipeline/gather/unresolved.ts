// The merge driver marks a conflict inside its cell, where no other tool's check for markers finds it.
import { hasOwnConflict } from "../../decide/refusals.ts";
import type { Repository } from "../../git/repository.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { ifReadable, Reading } from "../pair/reading.ts";
import type { Selection } from "../select.ts";
import { stagedMarkers } from "../report/verdict.ts";

/** Staged notebooks, paired or not, with markers that neither side of the merge had. `said` is what is reported already. */
export async function unresolvedConflicts({ files }: Selection, said: Report, repository: Repository): Promise<Report> {
  const notebooks = files.map(({ file }) => file).filter(isIpynb);
  if (notebooks.length === 0) return { findings: [] };
  const notebookIn = async (id: string | undefined): Promise<Notebook | undefined> => {
    const bytes = id === undefined ? undefined : await repository.blob(id);
    return ifReadable(() => bytes && new Reading("", bytes, undefined, ".ipynb").notebook);
  };
  const findings: Finding[] = [];
  for (const file of notebooks.filter((each) => !said.findings.some((finding) => finding.file === each))) {
    const inGit = await repository.nameOf(file);
    const stages = await repository.conflictOf(inGit);
    // git remembers the stages after the commit too. A stash that is popped with a conflict is kept.
    const inHead = (await repository.staged()).get(inGit)?.formerId;
    const isOpen = stages && (stages[2] === inHead || (await repository.stashes()).length > 0);
    const staged = isOpen && (await notebookIn((await repository.index()).get(inGit)?.[0]));
    if (!staged || !hasOwnConflict(staged, [await notebookIn(stages[2]), await notebookIn(stages[3])])) continue;
    findings.push(stagedMarkers(file, staged.cells.findIndex(({ source }) => /^<{7}/m.test(source)) + 1));
  }
  return { findings };
}
