import type { Notebook } from "../notebook/model.ts";

/** Something for each file of a pair, by its role. */
export type ByRole = Readonly<Record<string, string>>;

export interface Change<State = Notebook> {
  readonly before: State;
  readonly after: State;
}

/** A write that brought other files' edits to one file. */
export interface Write<State = Notebook> extends Change<State> {
  readonly to: string;
  /** Whether the file has been saved since, which shows that its editor has the write. */
  readonly isSeen: boolean;
}

/** What nbpair remembers of a pair's last sync. It is a cache: without it, git's states serve, or the user is asked. */
export interface SyncRecord<State = Notebook> {
  readonly agreed: State;
  /** The files as they were left. A stamp changes when a file is touched, and a digest when its bytes change. */
  readonly stamps: ByRole;
  readonly digests: ByRole;
  /** The blobs that the index and HEAD held. */
  readonly index: ByRole;
  readonly head: ByRole;
  /** Oldest first. */
  readonly writes: readonly Write<State>[];
  /** Synced edits that `git stash` took away, and may bring back. */
  readonly stashed?: (Change<State> & { readonly id: string }) | undefined;
  /** Several files were about to be written: the state that they were to get, and their stamps until then. */
  readonly pending?: { readonly target: State; readonly stamps: ByRole } | undefined;
  /** The unmerged blobs that the notebook has been rebuilt from. */
  readonly rebuilt?: string | undefined;
  /** A stale editor's save is in conflict with a twin, and `agreed` has gone back to what that editor knew. */
  readonly isDisputed?: boolean | undefined;
}

const MOST_WRITES = 8;

/** A record says nothing about a file that joined the pair later. */
export function covers(record: SyncRecord, files: readonly { readonly role: string }[]): boolean {
  return files.every(({ role }) => Object.hasOwn(record.stamps, role));
}

export function sameByRole(a: ByRole, b: ByRole): boolean {
  const roles = Object.keys(a);
  return roles.length === Object.keys(b).length && roles.every((role) => a[role] === b[role]);
}

/** Whether git held these blobs already when the record was made. */
export function knows(record: SyncRecord, blobs: ByRole): boolean {
  return sameByRole(record.index, blobs) || sameByRole(record.head, blobs);
}

/** Beyond the limit, a file's oldest write is dropped if it was seen, and else joined to the next. */
export function withWrite(writes: readonly Write[], write: Write): readonly Write[] {
  const own = writes.filter(({ to }) => to === write.to);
  const [oldest, next] = own;
  if (own.length < MOST_WRITES || !oldest || !next) return [...writes, write];
  const joined = oldest.isSeen ? next : { ...next, before: oldest.before };
  return [...writes.filter((each) => each !== oldest).map((each) => (each === next ? joined : each)), write];
}
