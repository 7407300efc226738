// What git can and cannot have done to a file since the last sync. No test here looks at how alike two versions are,
// or at which is the newer.
import type { Notebook } from "../notebook/model.ts";
import { type Deciding, type Facts, need, stagedVersionOf } from "./facts.ts";
import { type ByRole, indexEntryOf, latestState, recordedBlobs, sameByRole, type SyncRecord } from "./record.ts";
import { blobsOf, descendantOf, type FileFacts, isStaged, readsAs, type Side, ZEROED } from "./side.ts";

/** One tick of a coarse clock. No editor's save and no runner's checkout follow each other this closely. */
const ONE_CHECKOUT_MS = 10;

export function isUntouched({ role, onDisk }: FileFacts, record: SyncRecord): boolean {
  return !!onDisk && onDisk.stamp === record.files[role]?.left.stamp;
}

/** git has not written the file, staged it, or found it equal to its blob. */
export function isPassedOverByGit({ role, inGit: { cached } }: FileFacts, record: SyncRecord): boolean {
  return !!cached && cached.stamp === record.files[role]?.cached;
}

/** git never writes into a file: it removes it, and makes a new one. */
export function mayBeWrittenByGit(file: FileFacts, record: SyncRecord): boolean {
  const birth = file.onDisk?.birth;
  const isSameFile = birth !== undefined && birth === record.files[file.role]?.left.birth;
  return !isSameFile && !isUntouched(file, record) && !isPassedOverByGit(file, record);
}

/** The blob that the file is sure to have held at some time since the last sync. */
export function blobSeenByGit({ role, inGit: { cached } }: FileFacts, record: SyncRecord): string | undefined {
  const before = record.files[role]?.cached;
  return cached?.times !== "zeroed" && before !== undefined && cached?.stamp !== before ? cached?.blob : undefined;
}

/** Whether the file can have held this blob at some time since the last sync. */
export function mayHaveHeld(file: FileFacts, blob: string | undefined, record: SyncRecord): boolean {
  if (isPassedOverByGit(file, record)) return false;
  return mayBeWrittenByGit(file, record) || blobSeenByGit(file, record) === blob || isNewBlob(file, blob, record);
}

export function isNewBlob({ role }: FileFacts, blob: string | undefined, { files }: SyncRecord): boolean {
  return blob !== files[role]?.index && blob !== files[role]?.head;
}

export function isNewlyZeroed({ role, inGit: { cached } }: FileFacts, record: SyncRecord): boolean {
  return cached?.times === "zeroed" && !record.files[role]?.cached?.startsWith(ZEROED);
}

/**
 * A hook runner has git reset each file that has unstaged changes, and then puts a new file with them in its place. If
 * one file is still as git saw it, the runner has left that one alone, and so git wrote the two at different moments.
 */
export function mayBePutBackAlone(sides: readonly FileFacts[]): boolean {
  const times = sides.map(({ inGit }) => inGit.cached?.changed ?? 0);
  const wereWrittenTogether = Math.max(...times) - Math.min(...times) <= ONE_CHECKOUT_MS;
  return !wereWrittenTogether && sides.some(({ inGit }) => !inGit.cached?.isSameFile);
}

/** Whether the file's inputs are those that the index holds. */
export function* readsAsStaged(side: Side): Deciding<boolean> {
  const staged = yield* stagedVersionOf(side);
  return !!staged && readsAs(descendantOf(side.notebook, staged), side.content);
}

/** Whether the file looks as a pull, a switch or a stash leaves it. */
export function* looksCheckedOut(side: Side, record: SyncRecord): Deciding<boolean> {
  return mayBeWrittenByGit(side, record) && !isStaged(side) && (yield* readsAsStaged(side));
}

/** Whether a merge that is still under way has staged the file as it is, or has left it for the user to resolve. */
export function* isFromMerge(side: Side, record: SyncRecord): Deciding<boolean> {
  const isNewInIndex = indexEntryOf(side) !== record.files[side.role]?.index && isStaged(side);
  if (!isNewInIndex || !mayBeWrittenByGit(side, record) || !(yield* need("isMerging"))) return false;
  return side.inGit.index === undefined || (yield* readsAsStaged(side));
}

/** Whether HEAD has gone to another version of the file, other than by a commit of what was staged. */
export function* hasHeadMoved(side: Side, facts: Facts, record: SyncRecord): Deciding<boolean> {
  if (side.inGit.head === undefined) return false;
  // A commit, and a pull that takes it back, lead to the very blobs that HEAD had before.
  return isNewBlob(side, side.inGit.head, record) || (yield* isInCommitLeftBehind(side, facts, record));
}

/** Whether git took the state of the last sync out of the file and still holds it, in a commit or in a stash. */
export function* isKeptByGit(side: Side, facts: Facts, record: SyncRecord): Deciding<boolean> {
  for (const id of facts.stashes.filter((each) => !record.stashes.includes(each))) {
    if (yield* holdsState((yield* need("stash", id)).stashed, side, latestState(record))) return true;
  }
  return yield* isInCommitLeftBehind(side, facts, record);
}

/** Whether the state of the last sync is in a commit that HEAD has been on since, and has left. */
function* isInCommitLeftBehind(side: Side, facts: Facts, record: SyncRecord): Deciding<boolean> {
  const [then, now] = [recordedBlobs(record, "head"), blobsOf(facts.files, "head")];
  const commits = yield* need("recentCommits");
  const first = commits.findLastIndex((blobs) => sameByRole(blobs, then));
  const since = [...commits.slice(0, first < 0 ? undefined : first), then];
  const left = new Set(since.map((blobs) => blobs[side.role]).filter((blob) => blob !== now[side.role]));
  for (const blob of left) {
    if (blob !== undefined && (yield* holdsState({ [side.role]: blob }, side, latestState(record)))) return true;
  }
  return false;
}

function* holdsState(blobs: ByRole, { role }: Side, state: Notebook): Deciding<boolean> {
  const blob = blobs[role];
  return blob !== undefined && readsAs(state, (yield* need("snapshot", { [role]: blob })).get(role));
}
