// What nbpair remembers of a pair: a short log of states, and for each file two pointers into it.
//
// - After a sync, every file was `given` the latest state.
// - A file's `loaded` lags behind until the file is saved again. The writes in between are those that its editor may
//   never have seen.
// - A file whose `given` lags behind made its edits in that older state. That is how a conflict with a stale editor
//   stays open, how a run that was cut off is finished, and how an ignored notebook waits for its refresh.
//
// The record is a cache. Without it, git's states serve, or the user is asked.
import type { JsonObject } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Change } from "./places.ts";
import type { FileFacts, Sighting } from "./side.ts";

/** Something for each file of a pair, by its role. */
export type ByRole<Value = string> = Readonly<Record<string, Value>>;

export interface Entry<State = Notebook> {
  /** Counts up. The log has gaps where entries were dropped. */
  readonly number: number;
  readonly state: State;
  /** For each file that got this state from a twin or from git, what it held before. */
  readonly replaced: ByRole<State>;
}

export interface FileNote {
  /** The number of the entry that the file descends from. */
  readonly given: number;
  /** The number of the latest entry that the file's editor is known to have had. */
  readonly loaded: number;
  /** The file as the run left it. */
  readonly left: Sighting;
  /** What git had of it then: its entry in the index, its blob in HEAD, and the stamp of its cached times. */
  readonly index?: string | undefined;
  readonly head?: string | undefined;
  readonly cached?: string | undefined;
  /** For a text, the format options that it is written with. */
  readonly options?: JsonObject | undefined;
}

export interface SyncRecord<State = Notebook> {
  /** Oldest first. The last is the latest state on which the pair has agreed. */
  readonly log: readonly [...Entry<State>[], Entry<State>];
  readonly files: ByRole<FileNote>;
  /** The ids of the latest stashes at the time. */
  readonly stashes: readonly string[];
}

const MOST_WRITES = 8;

export function latestState({ log }: SyncRecord): Notebook {
  return (log.at(-1) as Entry).state;
}

export function stateGivenTo({ role }: FileFacts, record: SyncRecord): Notebook {
  return record.log.find(({ number }) => number === record.files[role]?.given)?.state ?? latestState(record);
}

/** A record says nothing about a file that joined the pair later. */
export function covers(record: SyncRecord, files: readonly FileFacts[]): boolean {
  return files.every(({ role, content }) => !content || Object.hasOwn(record.files, role));
}

/** The blob that the index holds or, for an unmerged file, its stages. */
export function indexEntryOf({ inGit }: FileFacts): string | undefined {
  return inGit.index ?? inGit.stages?.join();
}

/** The blobs that the index or HEAD held when the record was made. */
export function recordedBlobs({ files }: SyncRecord, where: "index" | "head"): ByRole {
  return Object.fromEntries(
    Object.entries(files).flatMap(([role, note]) => (note[where] ? [[role, note[where]]] : [])),
  );
}

export function sameByRole(a: ByRole, b: ByRole): boolean {
  const roles = Object.keys(a);
  return roles.length === Object.keys(b).length && roles.every((role) => a[role] === b[role]);
}

/** A change that came to a file from a twin or from git. */
export interface Arrival extends Change {
  /** Whether the file has been saved since, which shows that its editor has the change. */
  readonly isSeen: boolean;
}

/** Oldest first. */
export function arrivalsIn({ role }: FileFacts, { log, files }: SyncRecord): Arrival[] {
  const { given = 0, loaded = 0 } = files[role] ?? {};
  return log.flatMap(({ number, state, replaced: { [role]: before } }) =>
    before && number <= given ? [{ before, after: state, isSeen: number <= loaded }] : [],
  );
}

/** Keeps the latest entry, those that files descend from, and each file's last few writes. */
export function shortened(record: SyncRecord): SyncRecord {
  const notes = Object.entries(record.files);
  let log: readonly Entry[] = record.log;
  for (const [role, { loaded }] of notes) {
    while (log.filter(({ replaced }) => replaced[role]).length > MOST_WRITES) log = lessOneWrite(log, role, loaded);
  }
  const isWanted = ({ number, replaced }: Entry): boolean =>
    notes.some(([role, { given }]) => given === number || replaced[role]);
  return { ...record, log: [...log.slice(0, -1).filter(isWanted), log.at(-1) as Entry] };
}

/** The oldest write is joined to the next, unless the file's editor has seen the one and not the other. */
function lessOneWrite(log: readonly Entry[], role: string, loaded: number): Entry[] {
  const [oldest, next] = log.filter(({ replaced }) => replaced[role]) as [Entry, Entry];
  const { [role]: before, ...others } = oldest.replaced;
  const isJoined = oldest.number > loaded || next.number <= loaded;
  return log.map((entry) => {
    if (entry === oldest) return { ...entry, replaced: others };
    return entry === next && isJoined && before ? { ...entry, replaced: { ...entry.replaced, [role]: before } } : entry;
  });
}

/** The record with each of its states converted, the latest first. */
export function withStates<From, To>(record: SyncRecord<From>, convert: (state: From) => To): SyncRecord<To> {
  const converted = record.log.toReversed().map(({ number, state, replaced }) => ({
    number,
    state: convert(state),
    replaced: Object.fromEntries(Object.entries(replaced).map(([role, before]) => [role, convert(before)])),
  }));
  return { ...record, log: converted.reverse() as [...Entry<To>[], Entry<To>] };
}
