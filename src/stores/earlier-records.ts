// Records of versions 1 and 2 had one agreed state and a list of writes. Those become the entries of a log.
import type { ByRole, Entry, FileNote, SyncRecord } from "../decide/record.ts";

interface EarlierWrite<State> {
  readonly to: string;
  readonly before: State;
  readonly after: State;
  readonly isSeen: boolean;
}

export interface EarlierRecord<State> {
  readonly agreed: State;
  readonly stamps: ByRole;
  readonly index: ByRole;
  readonly head: ByRole;
  /** Version 1's name for `writes`. */
  readonly carries?: readonly EarlierWrite<State>[];
  readonly writes?: readonly EarlierWrite<State>[];
  readonly digests?: ByRole;
  readonly stashed?: { readonly id: string };
  /** The stages that an unmerged notebook was rebuilt from. */
  readonly rebuilt?: string;
}

/** The note of a run that was cut off is not needed: from the agreed state, the files merge to what it was to write. */
export function fromEarlierRecord<State>(earlier: EarlierRecord<State>): SyncRecord<State> {
  const { agreed, stamps, index, head, digests, stashed, rebuilt, carries = [], writes = carries } = earlier;
  const past = writes.map(({ to, before, after }, i): Entry<State> => ({
    number: i + 1,
    state: after,
    replaced: { [to]: before },
  }));
  const latest = { number: past.length + 1, state: agreed, replaced: {} };
  const noteOf = (role: string, stamp: string): FileNote => {
    const firstUnseen = writes.findIndex(({ to, isSeen }) => to === role && !isSeen);
    return {
      given: latest.number,
      loaded: firstUnseen < 0 ? latest.number : firstUnseen,
      left: { stamp, digest: digests?.[role] ?? "" },
      index: index[role] ?? (role.endsWith("ipynb") ? rebuilt : undefined),
      head: head[role],
    };
  };
  return {
    log: [...past, latest],
    files: Object.fromEntries(Object.entries(stamps).map(([role, stamp]) => [role, noteOf(role, stamp)])),
    stashes: stashed ? [stashed.id] : [],
  };
}
