// Where HEAD has been, by its reflog.
import path from "node:path";
import { statsOf } from "../system/files.ts";

const MOST_MOVES = 20;
const SECOND = 1000;

export const LIST_MOVES = [
  ...["log", "--walk-reflogs", `--max-count=${MOST_MOVES}`, "--ignore-missing", "--no-show-signature"],
  ...["--format=%H %gd", "--date=unix", "HEAD", "--"],
];

/** A reflog's own times are whole seconds, and its file's are finer. With reftable, any ref's move counts. */
export function mayHaveMovedSince(time: number, gitDir: string): boolean {
  const log = statsOf(path.join(gitDir, "logs", "HEAD")) ?? statsOf(path.join(gitDir, "reftable", "tables.list"));
  return !log || log.mtimeMs >= time;
}

/** From the listing of a HEAD that has moved since: its commits, latest first, down to the one that it was on then. */
export function commitsSince(time: number, listing: string): string[] {
  const moves = [...listing.matchAll(/^(\S+) .*@\{(\d+)\}$/gm)];
  const commits = moves.map(([, id = ""]) => id);
  const then = moves.findIndex(([, , seconds]) => (Number(seconds) + 1) * SECOND <= time);
  // If even the latest move seems older, the times are not the clock's, as under GIT_COMMITTER_DATE.
  return then > 0 ? commits.slice(0, then + 1) : commits;
}
