// What the user has to tell git of a move. It is worked out before the files are moved.
import path from "node:path";
import type { Finding, Report } from "../../notebook/finding.ts";
import { isWithin } from "../../pairing/notebook-name.ts";
import { isRespelling, type Move, pathAfter } from "../../system/move-file.ts";
import { fileWord, inSequence } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { Context } from "../context.ts";

/** `files` are those of pairs. Of the other files in `folders`, only the tracked ones are to be staged. */
export async function stagingOf(files: readonly Move[], folders: readonly Move[], context: Context): Promise<Report> {
  const repository = await context.repository();
  if (!repository) return { findings: [] };
  const index = await repository.index();
  const real = ({ from, to }: Move): Move => ({ from: context.inRealFolder(from), to: context.inRealFolder(to) });
  const [ofPairs, realFolders] = [files.map(real), folders.map(real)];
  const others = (folders.length > 0 ? [...index.keys()] : [])
    .map((name) => path.join(repository.top, name))
    .filter(
      (file) => realFolders.some(({ from }) => isWithin(file, from)) && !ofPairs.some(({ from }) => from === file),
    )
    .map((from) => ({ from, to: pathAfter(realFolders, from) }));

  const toAdd: string[] = [];
  const unseen: Move[] = [];
  for (const move of [...ofPairs, ...others].filter(({ from, to }) => from !== to)) {
    // Where the old spelling still opens the file, `git add` keeps that.
    if (isRespelling(move) && index.has(repository.relative(move.from))) {
      unseen.push(move);
      continue;
    }
    // `git add` stages a removal too, and refuses a path that it ignores, has never known, or finds in another repository.
    for (const file of [move.from, move.to]) {
      if ((await context.repositoryAround(path.dirname(file))) !== repository) continue;
      const name = await repository.nameOf(file);
      if (index.has(name) || (file === move.to && !(await repository.ignores(name)))) toAdd.push(file);
    }
  }
  return { findings: renameInGit(unseen, context.cwd), toAdd };
}

function renameInGit(moves: readonly Move[], cwd: string): Finding[] {
  if (moves.length === 0) return [];
  const word = (file: string): string => fileWord(shownPath(file, cwd));
  const advice = `To stage it: ${inSequence(moves.map(({ from, to }) => `git mv ${word(from)} ${word(to)}`))}`;
  return [{ kind: "next", severity: "info", message: "git does not see a change of spelling alone", advice }];
}
