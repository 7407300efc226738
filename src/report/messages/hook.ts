import type { Finding } from "../finding.ts";
import { fileWord, pathspecWord } from "../shell.ts";
import { shownPath } from "../shown-path.ts";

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

export const halfDeleted = (deleted: string, twin: string, cwd: string): Finding =>
  attention(
    "half-deleted",
    twin,
    `stays, but its twin ${shownPath(deleted, cwd)} is deleted`,
    `Delete it too, unpair it, or take the deletion back with \`git restore --staged --worktree ${pathspecWord(shownPath(deleted, cwd))}\`.`,
  );

export const halfRenamed = (renamed: string, { from, to }: { from: string; to: string }, cwd: string): Finding =>
  attention(
    "half-renamed",
    from,
    `keeps its name, but its twin ${shownPath(renamed, cwd)} is renamed`,
    `Rename it too: git mv ${fileWord(shownPath(from, cwd))} ${fileWord(shownPath(to, cwd))}`,
  );
