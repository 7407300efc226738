import type { Finding } from "../../notebook/finding.ts";
import { fileWord, inSequence, makingFolders, pathspecWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";

const attention = (kind: string, file: string, message: string, advice?: string): Finding => ({
  kind,
  severity: "attention",
  file,
  message,
  advice,
});

export const untracked = (file: string): Finding => attention("untracked", file, "is a twin that git does not track");

export const notStaged = (file: string, commit: "index" | "partial commit"): Finding =>
  commit === "index"
    ? attention("unstaged", file, "has changes that belong in this commit and are not staged")
    : attention(
        "unstaged",
        file,
        "has changes that belong in this commit",
        "Name it in `git commit` too, or name no file.",
      );

const WHY_NOT_HERE = {
  hidden: "has unstaged changes that are hidden while hooks run, and its pair needs mending",
  dropped: "needs its pair mended, and lint-staged takes back whatever a failing task writes",
};

export const syncFirst = (file: string, why: keyof typeof WHY_NOT_HERE, command: string, cwd: string): Finding =>
  attention(
    "unstaged",
    file,
    WHY_NOT_HERE[why],
    `Nothing was written. First run: ${command} ${fileWord(shownPath(file, cwd))}`,
  );

export const stagedMarkers = (file: string, cell: number): Finding => ({
  ...attention("markers", file, "holds git's conflict markers", "Resolve the conflict, and stage the notebook again."),
  cell,
});

export const stagedAndGone = (file: string, cwd: string): Finding =>
  attention(
    "staged-and-gone",
    file,
    "is gone from the work tree, and its staged changes leave the pair to be mended",
    `Nothing was written. Bring it back with \`git restore ${pathspecWord(shownPath(file, cwd))}\`, and commit again.`,
  );

export const hiddenFromGit = (file: string, cwd: string): Finding => {
  const word = fileWord(shownPath(file, cwd));
  return attention(
    "unstaged",
    file,
    "has changes that belong in this commit, and git was told to overlook it",
    `First run: ${inSequence([`git update-index --no-assume-unchanged ${word}`, `git update-index --no-skip-worktree ${word}`])}`,
  );
};

export const halfDeleted = (deleted: string, twin: string, cwd: string): Finding =>
  attention(
    "half-deleted",
    twin,
    `stays, but its twin ${shownPath(deleted, cwd)} is deleted`,
    `Delete it too, unpair it, or take the deletion back with \`git restore --staged --worktree ${pathspecWord(shownPath(deleted, cwd))}\`.`,
  );

/** The file is still in the work tree, where restoring it would overwrite its edits. */
export const halfUntracked = (removed: string, twin: string, cwd: string): Finding =>
  attention(
    "half-deleted",
    twin,
    `stays, but its twin ${shownPath(removed, cwd)} is removed from git`,
    `Remove it too, unpair it, list ${shownPath(removed, cwd)} in .gitignore, or take the removal back with \`git restore --staged ${pathspecWord(shownPath(removed, cwd))}\`.`,
  );

export interface Move {
  readonly from: string;
  readonly to: string;
  /** Outermost first. `git mv` makes none. */
  readonly newFolders: readonly string[];
}

export function halfRenamed(renamed: string, { from, to, newFolders }: Move, cwd: string): Finding {
  const word = (file: string): string => fileWord(shownPath(file, cwd));
  const first = makingFolders(newFolders.map((folder) => shownPath(folder, cwd)));
  return attention(
    "half-renamed",
    from,
    `keeps its name, but its twin ${shownPath(renamed, cwd)} is renamed`,
    `Rename it too: ${inSequence([...first, `git mv ${word(from)} ${word(to)}`])}`,
  );
}
