// What `git ls-files` says of the index.

export const LIST_INDEX = ["ls-files", "--stage", "--resolve-undo", "--debug", "-v", "-z"];
const LINK_MODE = "120000";
/** With `--debug`, some indented lines follow each entry of the index. */
const ENTRY = /(\S) (\d+) ([\da-f]+) (\d)\t([^\0]*)\0((?: {2}.*\n)*)/g;
const CACHED = /ctime: (\d+:\d+)\s+mtime: (\S+)[^]*ino: (\d+)/;

/** Blob ids by stage: 0 for a file that is merged; else 1 for the base, 2 for ours and 3 for theirs. */
export type Stages = readonly (string | undefined)[];

/** A sparse checkout marks what it leaves out as `skip-worktree`. */
export type Overlooked = "skip-worktree" | "assume-unchanged";

/** The times and the inode that the file had when git last wrote it, staged it, or found it equal to its blob. */
export interface CachedStats {
  /** Equal stamps mean that git has done none of that in between. */
  readonly stamp: string;
  /** In milliseconds. Zero after `git stash pop` or `git reset` changed the entry without a look at the file. */
  readonly modified: number;
  /** The ctime, which no program can set. */
  readonly changed: number;
}

export class IndexListing {
  readonly entries = new Map<string, (string | undefined)[]>();
  /** The stages that files had before they were marked as resolved. */
  readonly resolved = new Map<string, (string | undefined)[]>();
  readonly overlooked = new Map<string, Overlooked>();
  readonly links: string[] = [];
  readonly hasUnmerged: boolean = false;
  readonly #details = new Map<string, string>();

  constructor(raw: string) {
    for (const [, tag, mode, id, stage, file = "", details = ""] of raw.matchAll(ENTRY)) {
      const list = tag === "U" ? this.resolved : this.entries;
      const stages = list.get(file) ?? [];
      stages[Number(stage)] = id;
      list.set(file, stages);
      if (tag === "M") this.hasUnmerged = true;
      if (stage !== "0") continue;
      this.#details.set(file, details);
      if (mode === LINK_MODE) this.links.push(file);
      if (tag === "h") this.overlooked.set(file, "assume-unchanged");
      if (tag === "S" || tag === "s") this.overlooked.set(file, "skip-worktree");
    }
  }

  /** Undefined for a file that is untracked or unmerged, and if a later git prints these lines in another way. */
  cachedStats(file: string): CachedStats | undefined {
    const [, ctime, mtime, inode] = CACHED.exec(this.#details.get(file) ?? "") ?? [];
    if (ctime === undefined || mtime === undefined) return undefined;
    return { stamp: `${ctime} ${mtime} ${inode}`, modified: millisecondsOf(mtime), changed: millisecondsOf(ctime) };
  }
}

function millisecondsOf(time: string): number {
  const [seconds, nanoseconds] = time.split(":");
  return Number(seconds) * 1000 + Number(nanoseconds) / 1e6;
}
