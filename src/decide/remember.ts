// The next record.
import { sameInputs } from "../merge/changes.ts";
import { withIds } from "../notebook/cell-ids.ts";
import { jsonEqual } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { draftedOptions, formerOptions } from "./as-written.ts";
import type { Write } from "./decision.ts";
import { isUntouched } from "./evidence.ts";
import type { Draft, Facts } from "./facts.ts";
import type { Account } from "./reconcile.ts";
import {
  type ByRole,
  type Entry,
  type FileNote,
  indexEntryOf,
  latestState,
  shortened,
  stateGivenTo,
  type SyncRecord,
} from "./record.ts";
import { type FileFacts, isTracked, readsAs, type Side, type Sighting } from "./side.ts";
import { sameTyping } from "./typing.ts";

/** For a file that is yet to be made, or that a sparse checkout leaves out. */
const NOT_ON_DISK: Sighting = { stamp: "", digest: "" };

interface Outcome {
  readonly facts: Facts;
  readonly sides: readonly Side[];
  readonly account: Account | undefined;
  readonly synced: Notebook;
  readonly draft: Draft;
  readonly due: readonly Write[];
}

/** The record once these of the due writes are made. Undefined if it would say nothing new. */
export function recordAfter(writes: readonly Write[], outcome: Outcome): SyncRecord | undefined {
  const { facts, sides, account, synced, draft, due } = outcome;
  if (due.length === 0 && isRecorded(facts, sides, draft)) return undefined;
  const log = new Log(facts, account);

  // A file that is not written stays with its own version.
  const waiting = due.flatMap((write) => (write.side && !writes.includes(write) ? [write.side] : []));
  const ownEntries = new Map(waiting.map((side) => [side.role, log.add(side.notebook)]));
  // What a formatter alone changes is nobody's edit, and an editor that saves over it erases nothing.
  const replaced = due.flatMap(({ side }) => (side && !sameInputs(side.notebook, synced) ? [side] : []));
  // The ids that new cells get in the file show later that a notebook has had them.
  const getsIds = due.some(({ file }) => file.kind === "ipynb");
  const state = getsIds ? { ...draft.notebook, cells: withIds(draft.notebook) } : draft.notebook;
  const held =
    due.length > 0 ? replaced.map(({ role, notebook }) => [role, notebook] as const) : heldBeforeAlike(outcome);
  const latest = log.add(state, Object.fromEntries(held));

  const existing = facts.files.filter((file) => file.content ?? writes.some((write) => write.file === file));
  const notes = existing.map((file): [string, FileNote] => {
    const given = ownEntries.get(file.role) ?? latest;
    const side = sides.find(({ role }) => role === file.role);
    const hadUntilNow = side && replaced.includes(side) && given === latest ? latest - 1 : given;
    const isKnownToEditor = !side || !account || isSaved(side, account, facts);
    const loaded = isKnownToEditor ? hadUntilNow : (facts.record?.files[file.role]?.loaded ?? 0);
    const isAsDrafted = !draft.bytes.has(file.role) || writes.some((write) => write.file === file);
    const options = isAsDrafted ? draftedOptions(file.role, draft) : formerOptions(side);
    return [file.role, { options, ...noteOf(file, given, loaded) }];
  });
  return log.recordOf(notes);
}

/**
 * Files that were changed alike, by hand or by another tool, have each got an edit of its twin. That is noted of those
 * from which `git restore` would take it.
 */
function heldBeforeAlike({ facts: { record }, sides, account, synced }: Outcome): (readonly [string, Notebook])[] {
  if (!record) return [];
  const isUnstaged = (side: Side): boolean => isTracked(side) && side.inGit.cached?.times !== "current";
  return sides
    .filter((side) => isUnstaged(side) && !account?.fromGit.has(side))
    .map((side) => [side.role, stateGivenTo(side, record)] as const)
    .filter(([, before]) => !sameTyping(before, synced));
}

/** A stop leaves the files as they are. Each that is behind the base points to the version that it comes from. */
export function recordAfterStop(facts: Facts, sides: readonly Side[], account: Account): SyncRecord | undefined {
  if (account.behind.size === 0) return undefined;
  const log = new Log(facts, account);
  const ownEntries = new Map([...account.behind].map(([side, origin]) => [side, log.add(origin)]));
  const latest = log.add(account.base);
  const notes = sides.map((side): [string, FileNote] => {
    const own = ownEntries.get(side);
    const note = noteOf(side, own ?? latest, own ?? facts.record?.files[side.role]?.loaded ?? 0);
    return [side.role, { options: formerOptions(side), ...note }];
  });
  return log.recordOf(notes);
}

/** A file that git has written, or that was only touched, may still be open in an older version. */
function isSaved(side: Side, { base, fromGit }: Account, { record }: Facts): boolean {
  if (!record) return !readsAs(base, side.content);
  if (!side.onDisk) return !readsAs(stateGivenTo(side, record), side.content);
  if (side.onDisk.digest === record.files[side.role]?.left.digest) return false;
  const byGit = fromGit.get(side)?.after ?? (base === latestState(record) ? undefined : base);
  return !byGit || !readsAs(byGit, side.content);
}

function noteOf(file: FileFacts, given: number, loaded: number): FileNote {
  const { stamp, digest, birth } = file.onDisk ?? NOT_ON_DISK;
  const { head, cached } = file.inGit;
  return { given, loaded, left: { stamp, digest, birth }, index: indexEntryOf(file), head, cached: cached?.stamp };
}

function isRecorded({ record, isRenamed, stashes }: Facts, sides: readonly Side[], draft: Draft): boolean {
  if (!record || isRenamed || record.stashes.join() !== stashes.join()) return false;
  const isAsNoted = (side: Side): boolean => {
    const note = record.files[side.role];
    if (!jsonEqual(note?.options, draftedOptions(side.role, draft))) return false;
    const { index, head, cached } = noteOf(side, 0, 0);
    const isSameInGit = note?.index === index && note?.head === head && note?.cached === cached;
    return isSameInGit && note?.given === record.log.at(-1)?.number && isUntouched(side, record);
  };
  return sides.every(isAsNoted) && sameTyping(latestState(record), draft.notebook);
}

/** The log so far, with what git has written since. */
class Log {
  readonly #entries: Entry[];
  readonly #stashes: readonly string[];

  constructor({ record, stashes }: Facts, account: Account | undefined) {
    this.#entries = [...(record?.log ?? [])];
    this.#stashes = stashes;
    for (const [{ role }, { before, after }] of account?.fromGit ?? []) this.add(after, { [role]: before });
  }

  /** Returns the entry's number. */
  add(state: Notebook, replaced: ByRole<Notebook> = {}): number {
    const number = (this.#entries.at(-1)?.number ?? 0) + 1;
    this.#entries.push({ number, state, replaced });
    return number;
  }

  recordOf(notes: readonly (readonly [string, FileNote])[]): SyncRecord {
    const log = this.#entries as [...Entry[], Entry];
    return shortened({ log, files: Object.fromEntries(notes), stashes: this.#stashes });
  }
}
