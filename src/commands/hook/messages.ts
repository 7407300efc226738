import type { Finding } from "../../notebook/finding.ts";
import { fileWord, pathspecWord } from "../../system/shell.ts";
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

export const maybePutAside = (file: string, cwd: string): Finding =>
  attention(
    "unstaged",
    file,
    "as staged, lacks an edit that its twin has",
    `pre-commit hides unstaged changes, so nothing was written. If you took the edit back, run \`nbpair sync ${fileWord(shownPath(file, cwd))}\` first.`,
  );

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
    `First run: git update-index --no-assume-unchanged ${word} && git update-index --no-skip-worktree ${word}`,
  );
};

export const outsideCheckout = (file: string, folder: string, cwd: string): Finding =>
  attention(
    "not-checked-out",
    file,
    "is out of step with its twin, and lies outside the sparse checkout",
    `Nothing was written. Check it out, then try again: git sparse-checkout add ${fileWord(shownPath(folder, cwd))}`,
  );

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
  /** `git mv` makes no folder. */
  readonly newFolder: string | undefined;
}

export function halfRenamed(renamed: string, { from, to, newFolder }: Move, cwd: string): Finding {
  const word = (file: string): string => fileWord(shownPath(file, cwd));
  return attention(
    "half-renamed",
    from,
    `keeps its name, but its twin ${shownPath(renamed, cwd)} is renamed`,
    `Rename it too: ${newFolder ? `mkdir -p ${word(newFolder)} && ` : ""}git mv ${word(from)} ${word(to)}`,
  );
}
