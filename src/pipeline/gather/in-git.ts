// A pair as git holds it.
import type { Snapshot } from "../../decide/facts.ts";
import type { ByRole } from "../../decide/record.ts";
import { type Cached, type Content, type InGit, ZEROED } from "../../decide/side.ts";
import { indexTime } from "../../git/at-work.ts";
import { isBlob } from "../../git/blob-id.ts";
import type { CachedStats } from "../../git/index-listing.ts";
import { isPointer } from "../../git/pointer.ts";
import type { Repository } from "../../git/repository.ts";
import type { FileState } from "../../system/files.ts";
import { type Pair, type PairFile, withFiles } from "../pair/pair.ts";
import { ifReadable, Reading } from "../pair/reading.ts";

export type Tracking = "tracked" | "untracked" | "ignored";

/** Hashing a large notebook takes a while, and the same question comes up more than once. */
const compared = new WeakMap<PairFile, Map<string, boolean>>();
/** The few blobs of each file that were read last. The rules come back to them, and a search of history does not. */
const read = new WeakMap<PairFile, Map<string, Reading | undefined>>();
const MOST_READ = 4;

/** The pair with its files' names as git spells them, which after a rename in case alone the disk does not. */
export async function withNamesOfGit(pair: Pair): Promise<Pair> {
  const { repository } = pair;
  const index = await repository?.index();
  if (!repository || pair.files.every(({ inGit }) => inGit === undefined || index?.has(inGit))) return pair;
  const files: PairFile[] = [];
  for (const file of pair.files) {
    const inGit = file.inGit && (await repository.nameOf(file.real));
    files.push(inGit === file.inGit ? file : { ...file, inGit });
  }
  return withFiles(pair, files);
}

/** A file outside the repository counts as ignored. */
export async function trackingOf({ repository }: Pair, { inGit }: PairFile): Promise<Tracking> {
  if (!repository || inGit === undefined) return "ignored";
  if ((await repository.index()).has(inGit)) return "tracked";
  return (await repository.ignores(inGit)) ? "ignored" : "untracked";
}

/** For each file of the pair, in its order. */
export async function filesInGit({ repository, files }: Pair): Promise<InGit[]> {
  if (!repository) return files.map(() => ({}));
  const [entries, staged, lasting] = await Promise.all([
    repository.index(),
    repository.staged(),
    repository.lastingIndex(),
  ]);
  const inGitOf = async ({ inGit: name = "", state }: PairFile): Promise<InGit> => {
    const index = entries.get(name)?.[0];
    const change = staged.get(name);
    const [stats, blob] = [lasting.cachedStats(name), lasting.entries.get(name)?.[0]];
    const cached = stats && blob !== undefined ? cachedOf(stats, blob, state, repository) : undefined;
    const stages = entries.has(name) ? await repository.conflictOf(name) : undefined;
    return { index, head: change ? change.formerId : index, stages, cached };
  };
  return Promise.all(files.map(inGitOf));
}

function cachedOf(
  { stamp, modified, changed }: CachedStats,
  blob: string,
  state: FileState | undefined,
  git: Repository,
): Cached {
  const seen = { blob, changed, isSameFile: state?.born !== undefined && state.born <= changed };
  // Wiped times look the same each time, but git cannot have wiped them again without writing the index.
  if (modified === 0) return { ...seen, stamp: `${ZEROED}${indexTime(git)}`, times: "zeroed" };
  // Some builds of git keep whole seconds.
  const grain = modified % 1000 === 0 ? 1000 : 0.01;
  return { ...seen, stamp, times: state && Math.abs(state.modified - modified) < grain ? "current" : "earlier" };
}

export function byRole(files: readonly PairFile[], valueOf: (file: PairFile) => string | undefined): ByRole {
  const values: Record<string, string> = {};
  for (const file of files) {
    const value = valueOf(file);
    if (value !== undefined) values[file.role] = value;
  }
  return values;
}

/** Whether the work tree's file is byte for byte this blob. */
export function holdsBlob(file: PairFile, id: string | undefined): boolean {
  if (!file.state || id === undefined) return false;
  const known = compared.get(file) ?? new Map<string, boolean>();
  compared.set(file, known.set(id, known.get(id) ?? isBlob(file.state.bytes, id)));
  return known.get(id) === true;
}

/** A blob as a checkout would write it, with filters such as Git LFS undone. Undefined if it cannot be read. */
export async function readBlob(pair: Pair, file: PairFile, id: string | undefined): Promise<Reading | undefined> {
  if (!pair.repository || id === undefined) return undefined;
  const known = read.get(file) ?? new Map<string, Reading | undefined>();
  if (!known.has(id)) {
    const reading = await readAnew(pair, pair.repository, file, id);
    read.set(file, new Map([...[...known].slice(1 - MOST_READ), [id, reading]]));
  }
  return read.get(file)?.get(id);
}

async function readAnew(pair: Pair, repository: Repository, file: PairFile, id: string): Promise<Reading | undefined> {
  const readable = async (reading: Reading | undefined): Promise<Reading | undefined> => {
    if (!reading || isPointer(reading.bytes)) return undefined;
    const content = await ifReadable(() => reading.content(file.spec));
    return content && reading;
  };
  if (holdsBlob(file, id)) return readable(file.reading);
  const from = (bytes: Uint8Array | undefined): Reading | undefined => bytes && new Reading(file.path, bytes, pair);
  const stored = await readable(from(await repository.blob(id)));
  if (stored) return stored;
  const { inGit = "" } = file;
  const isUnedited = (await repository.index()).get(inGit)?.[0] === id && !(await repository.unstaged()).has(inGit);
  return readable(isUnedited && file.state ? file.reading : from(await repository.checkedOut(id, inGit)));
}

/** The files that these blobs hold and that can be read. */
export async function snapshotOf(pair: Pair, blobs: ByRole): Promise<Snapshot> {
  const contents = new Map<string, Content>();
  for (const file of pair.files) {
    const reading = await readBlob(pair, file, blobs[file.role]);
    if (reading) contents.set(file.role, await reading.content(file.spec));
  }
  return contents;
}

/** A twin that a sparse checkout leaves out is not missing: the index has it. */
export async function withFilesLeftOut(pair: Pair): Promise<Pair> {
  if (!pair.repository || pair.files.every(({ state }) => state)) return pair;
  const [overlooked, index] = await Promise.all([pair.repository.overlooked(), pair.repository.index()]);
  const files: PairFile[] = [];
  for (const file of pair.files) {
    const isLeftOut = !file.state && overlooked.get(file.inGit ?? "") === "skip-worktree";
    files.push(
      isLeftOut ? { ...file, isLeftOut, reading: await readBlob(pair, file, index.get(file.inGit ?? "")?.[0]) } : file,
    );
  }
  return withFiles(pair, files);
}
