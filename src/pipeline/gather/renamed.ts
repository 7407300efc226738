// A pair that has no record may have had one under another name. It was renamed, with or without git.
import { formerRecord } from "../../decide/move.ts";
import type { SyncRecord } from "../../decide/record.ts";
import type { FileFacts } from "../../decide/side.ts";
import type { StoredRecord } from "../../stores/record-format.ts";
import type { Records } from "../../stores/records.ts";
import { isRealName, readFile } from "../../system/files.ts";
import { type Pair, withFiles } from "../pair/pair.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { Reading } from "../pair/reading.ts";
import { trackingOf } from "./in-git.ts";

/** A pair that has its own record takes only one whose notebook was left behind. */
export async function recallRenamed(
  pair: Pair,
  files: readonly FileFacts[],
  own: SyncRecord | undefined,
  records: Records,
): Promise<StoredRecord | undefined> {
  if (own && pair.files[0].reading) return undefined;
  const orphans = records.orphans().filter(({ file }) => file !== pair.files[0].real);
  if (orphans.length === 0) return undefined;
  const tracked = await pair.repository?.index();
  // git renames a text, and leaves its ignored notebook behind.
  const takesNotebook = !pair.files[0].reading && !!tracked && (await trackingOf(pair, pair.files[0])) === "ignored";
  const isFree = (file: string): boolean =>
    isRealName(file) ? takesNotebook && isIpynb(file) && !tracked.has(pair.repository?.relative(file) ?? "") : !own;
  const free = orphans.filter(({ file }) => isFree(file));
  const inGit = free.length > 0 ? await formerPathsInGit(pair) : [];
  return formerRecord(
    files,
    free.map((orphan) => ({
      ...orphan,
      hasNotebook: isRealName(orphan.file),
      isRenamedInGit: [orphan.file, ...orphan.twins].some((file) => inGit.includes(file)),
    })),
  );
}

/** The paths from which a staged rename leads to one of the pair's files. */
async function formerPathsInGit({ repository, files }: Pair): Promise<string[]> {
  const changes = (await repository?.stagedWithRenames()) ?? [];
  const own = changes.filter(({ status, path }) => status === "R" && files.some(({ inGit }) => inGit === path));
  return own.flatMap(({ formerPath }) => (repository && formerPath ? [repository.fileOf(formerPath)] : []));
}

/** The pair with its former names, and with its notebook if that still has one of them. */
export function withFormerNames(pair: Pair, { file, twins }: StoredRecord): Pair {
  const renamed = { ...pair, formerPaths: [file, ...twins] };
  const [notebook, ...texts] = pair.files;
  const state = notebook.reading ? undefined : readFile(file, "perhaps");
  const reading = state && new Reading(file, state.bytes, pair);
  return reading ? withFiles(renamed, [{ ...notebook, reading, movedFrom: file }, ...texts]) : renamed;
}
