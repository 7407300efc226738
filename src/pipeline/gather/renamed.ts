// A pair that has no record may have had one under another name. It was renamed, with or without git.
import { isMostlyIn } from "../../decide/missing.ts";
import { covers, type SyncRecord } from "../../decide/record.ts";
import type { Sides } from "../../decide/side.ts";
import type { StoredRecord } from "../../stores/record-format.ts";
import type { Records } from "../../stores/records.ts";
import { isRealName, readFile } from "../../system/files.ts";
import { type Pair, withFiles } from "../pair/pair.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { Reading } from "../pair/reading.ts";
import { blobIds, trackingOf } from "./in-git.ts";

/** A pair that has its own record takes only one whose notebook was left behind. */
export async function recallRenamed(
  pair: Pair,
  sides: Sides,
  own: SyncRecord | undefined,
  records: Records,
): Promise<StoredRecord | undefined> {
  if (own && pair.files[0].reading) return undefined;
  const orphans = records.orphans().filter(({ file, record }) => file !== pair.files[0].real && covers(record, sides));
  if (orphans.length === 0) return undefined;
  const now = await blobIds(pair);
  const tracked = await pair.repository?.index();
  // git renames a text, and leaves its ignored notebook behind.
  const takesNotebook = !pair.files[0].reading && !!tracked && (await trackingOf(pair, pair.files[0])) === "ignored";
  const isFree = (file: string): boolean =>
    isRealName(file) ? takesNotebook && isIpynb(file) && !tracked.has(pair.repository?.relative(file) ?? "") : !own;
  const candidates = orphans.filter(({ file }) => isFree(file));

  // A rename keeps a file's stamp, and its blob in git.
  const hasSameFile = ({ record }: StoredRecord): boolean =>
    sides.some(({ role, stamp }) => {
      const blobs = [now.index[role], now.head[role]].filter((blob) => blob !== undefined);
      return (
        stamp === record.stamps[role] || blobs.some((blob) => [record.index[role], record.head[role]].includes(blob))
      );
    });
  const hasSameCells = ({ record }: StoredRecord): boolean =>
    sides.some(({ notebook }) => isMostlyIn(record.agreed, notebook));
  return candidates.find(hasSameFile) ?? candidates.find(hasSameCells);
}

/** The pair with its former names, and with its notebook if that still has one of them. */
export function withFormerNames(pair: Pair, { file, twins }: StoredRecord): Pair {
  const renamed = { ...pair, formerPaths: [file, ...twins] };
  const [notebook, ...texts] = pair.files;
  const state = notebook.reading ? undefined : readFile(file, "perhaps");
  const reading = state && new Reading(file, state.bytes, pair);
  return reading ? withFiles(renamed, [{ ...notebook, reading, movedFrom: file }, ...texts]) : renamed;
}
