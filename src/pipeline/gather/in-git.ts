// A pair as git holds it.
import { isBlob } from "../../git/blob-id.ts";
import type { ByRole } from "../../decide/record.ts";
import type { Version } from "../../decide/side.ts";
import type { Pair, PairFile } from "../pair/pair.ts";
import { ifReadable, Reading } from "../pair/reading.ts";

export type Tracking = "tracked" | "untracked" | "ignored";

/** Hashing a large notebook takes a while, and the same question comes up more than once. */
const compared = new WeakMap<PairFile, Map<string, boolean>>();

const inIndex = new WeakMap<Pair, Promise<ByRole>>();

/** A file outside the repository counts as ignored. */
export async function trackingOf({ repository }: Pair, { inGit }: PairFile): Promise<Tracking> {
  if (!repository || inGit === undefined) return "ignored";
  if ((await repository.index()).has(inGit)) return "tracked";
  return (await repository.ignores(inGit)) ? "ignored" : "untracked";
}

export function indexIds(pair: Pair): Promise<ByRole> {
  const read = async (): Promise<ByRole> => {
    const index = await pair.repository?.index();
    return byRole(pair.files, ({ inGit = "" }) => index?.get(inGit)?.[0]);
  };
  const ids = inIndex.get(pair) ?? read();
  inIndex.set(pair, ids);
  return ids;
}

export async function headIds({ repository, files }: Pair): Promise<ByRole> {
  const [index, staged] = await Promise.all([repository?.index(), repository?.staged()]);
  return byRole(files, ({ inGit = "" }) => (staged?.has(inGit) ? staged.get(inGit)?.formerId : index?.get(inGit)?.[0]));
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

/** `name` is a blob's id, or `REVISION:PATH`. */
export async function blobReading(pair: Pair, file: PairFile, name: string | undefined): Promise<Reading | undefined> {
  if (name === undefined) return undefined;
  if (!name.includes(":") && holdsBlob(file, name)) return file.reading;
  const bytes = await pair.repository?.blob(name);
  return bytes && new Reading(file.path, bytes, pair.formatOptions);
}

/** Undefined if it cannot be read. What a filter such as Git LFS has made of an unedited file stands for that file. */
export async function blobVersion(
  pair: Pair,
  file: PairFile,
  reading: Reading,
  name: string,
): Promise<Version | undefined> {
  const read = (from: Reading | undefined): Promise<Version["content"] | undefined> =>
    ifReadable(() => from?.content(file.spec));
  const isPointer =
    reading.bytes.length < 1024 && Buffer.from(reading.bytes).toString().startsWith("version https://git-lfs");
  let content = isPointer ? undefined : await read(reading);
  if (
    !content &&
    name === (await indexIds(pair))[file.role] &&
    !(await pair.repository?.unstaged())?.has(file.inGit ?? "")
  ) {
    content = await read(file.reading);
  }
  return content && { path: file.path, role: file.role, modified: 0, stamp: "", content };
}

export async function versionInGit(pair: Pair, file: PairFile, id: string | undefined): Promise<Version | undefined> {
  const reading = await blobReading(pair, file, id);
  return reading && id !== undefined ? blobVersion(pair, file, reading, id) : undefined;
}
