// The hook's verdict, in words.
import type { Fault } from "../../decide/decision.ts";
import type { Finding } from "../../notebook/finding.ts";
import { fileWord, inSequence, makingFolders, pathspecWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { PairReport } from "../each-pair.ts";
import { fileIn } from "../pair/pair.ts";
import type { Plan } from "../plan/plan.ts";

export interface Wording {
  /** The command that mends a pair by hand as this hook would. */
  readonly byHand: string;
  readonly isPartialCommit: boolean;
  readonly cwd: string;
}

/** A write to a file that the commit needs fails the hook. */
export function withVerdict(report: PairReport, { pair, decision, writes }: Plan, wording: Wording): PairReport {
  const { faults = [], toAdd = [] } = decision.verdict ?? {};
  const isToAdd = (file: string | undefined): boolean => toAdd.some(({ path }) => path === file);
  const said = report.findings.map((finding, i): Finding =>
    i < writes.length && isToAdd(finding.file) ? { ...finding, severity: "attention" } : finding,
  );
  return {
    ...report,
    findings: [...said, ...faults.map((fault) => worded(fault, wording))],
    toAdd: toAdd.map(({ role }) => fileIn(pair, role).real),
  };
}

function worded({ kind, file: { path: file } }: Fault, { byHand, isPartialCommit, cwd }: Wording): Finding {
  switch (kind) {
    case "untracked":
      return untracked(file);
    case "unstaged":
      return notStaged(file, isPartialCommit ? "partial commit" : "index");
    case "overlooked":
      return hiddenFromGit(file, cwd);
    case "gone":
      return stagedAndGone(file, cwd);
    default:
      return syncFirst(file, kind, byHand, cwd);
  }
}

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
  "seems-hidden": "has lost its unstaged changes, which may be hidden while hooks run, and its pair needs mending",
  "writes-dropped": "needs its pair mended, and lint-staged takes back whatever a failing task writes",
};

const syncFirst = (file: string, why: keyof typeof WHY_NOT_HERE, command: string, cwd: string): Finding =>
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

const stagedAndGone = (file: string, cwd: string): Finding =>
  attention(
    "staged-and-gone",
    file,
    "is gone from the work tree, and its staged changes leave the pair to be mended",
    `Nothing was written. Bring it back with \`git restore ${pathspecWord(shownPath(file, cwd))}\`, and commit again.`,
  );

const hiddenFromGit = (file: string, cwd: string): Finding => {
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
