import type { Notebook } from "../notebook/model.ts";
import type { Sides } from "./side.ts";

/** Something for each file of a pair, by its role. */
export type ByRole = Readonly<Record<string, string>>;

/** A write that brought other files' edits to one file. */
export interface Carry<State = Notebook> {
  readonly to: string;
  readonly before: State;
  readonly after: State;
  /** Whether the file was later edited with this write in it, so that no editor holds an older version. */
  readonly isSeen: boolean;
}

/** What nbpair remembers of a pair's last sync. It is a cache: without it, git's states serve, or the user is asked. */
export interface SyncRecord<State = Notebook> {
  readonly agreed: State;
  /** The files that agreed, as they were left. */
  readonly stamps: ByRole;
  /** The blobs that the index and HEAD held. */
  readonly index: ByRole;
  readonly head: ByRole;
  /** Oldest first. */
  readonly carries: readonly Carry<State>[];
  /** An agreed state that may come back, since git has put it aside. */
  readonly shelved?: State | undefined;
  /** Several files were about to be written: the state that they were to get, and digests of their old bytes. */
  readonly pending?: { readonly target: State; readonly digests: ByRole } | undefined;
  /** A hook made this record under pre-commit: when, what it wrote, and the record that holds if that is taken back. */
  readonly provisional?:
    | {
        readonly time: number;
        readonly writes: readonly Carry<State>[];
        readonly previous: SyncRecord<State> | undefined;
      }
    | undefined;
  /** The stamps at the time that the hook last asked for the whole pair to be staged. */
  readonly deferred?: ByRole | undefined;
  /** The unmerged blobs that the notebook has been rebuilt from. */
  readonly rebuilt?: string | undefined;
}

const MOST_CARRIES = 12;

/** A record says nothing about a file that joined the pair later. */
export function covers(record: SyncRecord | undefined, sides: Sides): record is SyncRecord {
  return record !== undefined && sides.every(({ role }) => Object.hasOwn(record.stamps, role));
}

export function sameByRole(a: ByRole, b: ByRole): boolean {
  const roles = Object.keys(a);
  return roles.length === Object.keys(b).length && roles.every((role) => a[role] === b[role]);
}

/** Beyond the limit, a file's two oldest carries become one. */
export function withinLimit(carries: readonly Carry[]): readonly Carry[] {
  for (const role of new Set(carries.map(({ to }) => to))) {
    const own = carries.filter(({ to }) => to === role);
    const [first, second] = own;
    if (own.length <= MOST_CARRIES || !first || !second) continue;
    carries = carries.flatMap((each) =>
      each === first ? [] : each === second ? { ...each, before: first.before } : each,
    );
  }
  return carries;
}
