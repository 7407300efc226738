// The base is the latest state in which the files agreed: the record's or, once git has moved them, git's.
import { matchCells } from "../merge/match-cells.ts";
import { unmoved } from "../merge/matching.ts";
import { mergeNotebooks } from "../merge/merge.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { type Commit, type Facts, need } from "./facts.ts";
import { fatesOf, sameTyping, shareKept } from "./places.ts";
import { type Change, knows, sameByRole, type SyncRecord } from "./record.ts";
import { descendantOf, readsAs, type Side } from "./side.ts";

export function chooseBase(facts: Facts): Notebook | undefined {
  const { sides, record } = facts;
  if (!record) return need(facts, "states").at(-1)?.agreed;
  const isUntouched = (side: Side): boolean => side.stamp === record.stamps[side.role];
  if (record.isDisputed && sides.some(isUntouched)) return record.agreed;
  if (sides.some((side) => isUntouched(side) && readsAs(record.agreed, side.content))) return record.agreed;

  const moved = stateMovedTo(facts, record);
  const base = moved ?? record.agreed;
  const putAside = (moved && uncommittedEdits(facts, record)) ?? record.stashed;
  return (putAside && withEditsBroughtBack(base, putAside, facts)) ?? base;
}

/** The edits that were synced, and that HEAD lacked when the record was made. */
export function uncommittedEdits(facts: Facts, { agreed }: SyncRecord): Change | undefined {
  const [committed] = need(facts, "headOfRecord").values();
  return committed && !readsAs(agreed, committed)
    ? { before: descendantOf(agreed, committed), after: agreed }
    : undefined;
}

export function isInSomeCommit(state: Notebook, commits: readonly Commit[]): boolean {
  const holdsState = ({ files }: Commit): boolean =>
    files.size > 0 && [...files.values()].every((content) => readsAs(state, content));
  return [...new Set(commits)].some(holdsState);
}

/** The other commits that HEAD has been on since it first stood where the record found it. */
function commitsSince(record: SyncRecord, facts: Facts): Commit[] {
  const commits = need(facts, "recentCommits");
  const isOfRecord = ({ blobs }: Commit): boolean => sameByRole(blobs, record.head);
  const first = commits.findLastIndex(isOfRecord);
  return commits.slice(0, first < 0 ? undefined : first).filter((commit) => !isOfRecord(commit));
}

/** git's agreed state, if git has put the files in it since the record was made. */
function stateMovedTo(facts: Facts, record: SyncRecord): Notebook | undefined {
  const states = need(facts, "states");
  const inGit = states.at(-1)?.agreed;
  if (!inGit || sameTyping(inGit, record.agreed)) return undefined;
  const someFileReads = (state: Notebook): boolean => facts.sides.some(({ content }) => readsAs(state, content));

  const isPartlyStaged =
    states.at(-1)?.from === "index" &&
    !sameByRole(facts.index, facts.head) &&
    Object.entries(facts.index).some(([role, blob]) => blob === record.index[role]);
  const isNew = !isPartlyStaged && !states.some(({ blobs }) => knows(record, blobs));
  const hasMoved = (side: Side): boolean => holdsAllOf({ before: record.agreed, after: inGit }, side);
  // `git reset` moves the index and leaves the files.
  if (isNew) return facts.sides.some(hasMoved) || !someFileReads(record.agreed) ? inGit : undefined;

  // The record knows this state. `git restore`, `git stash` and a switch back to a branch lead there again.
  const since = { before: inGit, after: record.agreed };
  // Among equal cells, a text can seem to keep an edit just because it is read as a descendant of the edited state.
  const keepsSome = (side: Side): boolean => {
    const readings = [withoutStrayCopies(since.after, side), descendantOf(since.before, side.content)];
    return readings.every((now) => fatesOf(since, now).includes("kept"));
  };
  if (!facts.sides.some(keepsSome)) return someFileReads(record.agreed) ? undefined : inGit;
  // A file that keeps an edit was not moved, unless the edit was committed, left on its branch and typed again.
  return someFileReads(inGit) && isInSomeCommit(record.agreed, commitsSince(record, facts)) ? inGit : undefined;
}

/** `git stash pop` and `git pull --autostash` bring edits back to all files at once, on top of another state. */
function withEditsBroughtBack(base: Notebook, { before, after }: Change, facts: Facts): Notebook | undefined {
  const { sides, record, stashes } = facts;
  const merged = mergeNotebooks(before, base, after, "theirs").notebook;
  // The merge has the base's cell ids, and the files have those that were put aside.
  const popped = sameTyping(merged, after) ? after : merged;
  if (sameTyping(popped, base)) return undefined;
  const isStashGone = record?.stashed !== undefined && !stashes.includes(record.stashed.id);
  const signs = sides.map((side) => signOf({ before: base, after: popped }, side));
  // With no sign either way, the edits are where the record last saw them: in the files, or in a stash.
  if (signs.every((sign) => sign === "unclear")) return after === record?.agreed ? popped : undefined;
  const isWholeInOne = isStashGone && signs.includes("all");
  return isWholeInOne || !signs.includes("none") ? popped : undefined;
}

/** How much of a change a file shows. It is unclear where the change's places are gone, as they may be without it. */
function signOf({ before, after }: Change, { content }: Side): "all" | "some" | "none" | "unclear" {
  if (readsAs(after, content)) return "all";
  const fates = fatesOf({ before, after }, descendantOf(after, content));
  if (fates.length === 0) return "unclear";
  if (fates.every((fate) => fate === "undone")) return "none";
  const keepsOld = fatesOf({ before: after, after: before }, descendantOf(before, content)).includes("kept");
  return !keepsOld && fates.every((fate) => fate === "kept") ? "all" : "some";
}

/** Whatever else has been typed into the file since. */
function holdsAllOf(change: Change, { content }: Side): boolean {
  return readsAs(change.after, content) || shareKept(change, descendantOf(change.after, content)) === 1;
}

/** The file as a descendant of `state`. A repeated cell that seems moved may be a fresh copy, and is left out. */
function withoutStrayCopies(state: Notebook, { content, text }: Side): Notebook {
  const now = descendantOf(state, content);
  const matches = matchCells(state.cells, now.cells);
  const stayed = new Set(unmoved(matches).map(([, j]) => j));
  const isStray = ({ id, source }: Cell, j: number): boolean => {
    const match = state.cells[matches[j] ?? -1];
    if (!match || stayed.has(j)) return false;
    const isKnownById = !text && id !== undefined && id === match.id;
    return !isKnownById && state.cells.some((other) => other !== match && other.source === source);
  };
  return { ...now, cells: now.cells.filter((cell, j) => !isStray(cell, j)) };
}
