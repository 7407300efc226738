import { distance, marksOf, sizeOf } from "../sync/policy/marks.ts";
import { covers, type SyncRecord } from "../sync/policy/record.ts";
import { lostCarries } from "../sync/policy/rollback.ts";
import { isText, type Sides } from "../sync/policy/side.ts";
import { applyText } from "../sync/text-form.ts";
import type { Records } from "../workspace/records.ts";
import { indexIds, versionInGit } from "./in-git.ts";
import type { Pair } from "./pair.ts";

/** Once a write to a text has been staged, taking it back is a plain edit. */
export async function withoutStagedCarries(pair: Pair, record: SyncRecord): Promise<SyncRecord> {
  const index = await indexIds(pair);
  let { carries } = record;
  for (const file of pair.files) {
    const own = carries.filter(({ to }) => to === file.role);
    if (own.length === 0 || file.reading?.isIpynb || index[file.role] === record.index[file.role]) continue;
    const { content } = (await versionInGit(pair, file, index[file.role])) ?? {};
    if (!content || !isText(content)) continue;
    const unstaged = lostCarries(own, record.agreed, applyText(record.agreed, content));
    carries = carries.filter((carry) => carry.to !== file.role || unstaged.includes(carry));
  }
  return carries.length === record.carries.length ? record : { ...record, carries };
}

/** The record of a pair that is gone and that is mostly this one: it was renamed, with or without git. */
export function recallRenamed(
  sides: Sides,
  records: Records,
): { readonly file: string; readonly record: SyncRecord } | undefined {
  const near = records.orphans().flatMap((orphan) => {
    if (!covers(orphan.record, sides)) return [];
    const marks = marksOf(orphan.record.agreed);
    // A rename keeps a file's stamp.
    const isSameFile = sides.some(({ role, stamp }) => stamp === orphan.record.stamps[role]);
    const edits = Math.min(...sides.map(({ notebook }) => distance(orphan.record.agreed, notebook)));
    return isSameFile ? [{ orphan, edits: -1 }] : 2 * edits < sizeOf(marks) ? [{ orphan, edits }] : [];
  });
  return near.sort((a, b) => a.edits - b.edits)[0]?.orphan;
}
