import type { Notebook } from "../notebook/model.ts";
import { distance, isNearer, sameSources } from "./marks.ts";
import { covers, type SyncRecord } from "./record.ts";
import type { Side, Sides } from "./side.ts";

/** The latest state in which the files agreed in git. */
export interface GitBase {
  readonly notebook: Notebook;
  /** Whether git has gone on to it since the record was made. */
  readonly isNew: boolean;
  /** Whether git's index has gone back to it since then, as by a switch to the branch that was left. */
  readonly isBack: boolean;
}

export interface Base {
  readonly notebook: Notebook;
  readonly from: "record" | "git" | "shelf";
  /** Whether git has gone on to it since the record was made. */
  readonly isNew?: boolean;
  /** Another state that explains the files just as well. */
  readonly rival?: Notebook | undefined;
}

/** Whether the record is the base whatever git holds, so that no blob need be read. */
export function recordSuffices(sides: Sides, record: SyncRecord | undefined, git: "moved" | "unmoved"): boolean {
  if (!covers(record, sides)) return false;
  const isQuiet = git === "unmoved" && !record.shelved;
  const isProof = ({ role, stamp }: Side): boolean =>
    isQuiet || (stamp === record.stamps[role] && !mayHaveMissedStash(role, sides, record));
  return sides.some((side) => isProof(side) && sameSources(side.notebook, record.agreed));
}

/** A stash and its pop leave alone a file that had already gone back to git's state. */
function mayHaveMissedStash(role: string, sides: Sides, { shelved, agreed, carries }: SyncRecord): boolean {
  if (!shelved) return false;
  const written = carries.findLast(({ to }) => to === role)?.after;
  if (written && sameSources(written, agreed)) return false;
  return sides.some(({ notebook }) => isNearer(shelved, notebook, agreed));
}

/**
 * The state that the files descend from. git can take the files away from the recorded state without nbpair seeing
 * it, and bring them back, so the base is the known state that needs the fewest edits to explain all of them.
 */
export function chooseBase(sides: Sides, record: SyncRecord | undefined, git: GitBase | undefined): Base | undefined {
  const inGit: Base[] = git ? [{ notebook: git.notebook, from: "git", isNew: git.isNew }] : [];
  if (!covers(record, sides)) return inGit[0];
  const recorded: Base = { notebook: record.agreed, from: "record" };
  if (recordSuffices(sides, record, git ? "moved" : "unmoved")) return recorded;
  const shelved: Base[] = record.shelved ? [{ notebook: record.shelved, from: "shelf" }] : [];
  const edits = ({ notebook }: Base): number => sides.reduce((sum, side) => sum + distance(notebook, side.notebook), 0);
  const ranked = [...(git?.isNew ? [...inGit, recorded] : [recorded, ...inGit]), ...shelved]
    .map((base) => ({ base, edits: edits(base) }))
    .sort((a, b) => a.edits - b.edits);
  const best = ranked.filter((each) => each.edits === ranked[0]?.edits).map(({ base }) => base);
  const [first = recorded] = best;
  const isRival = ({ from }: Base): boolean => from === "shelf" || (from === "git" && !!git?.isBack);
  return { ...first, rival: best.slice(1).find(isRival)?.notebook };
}
