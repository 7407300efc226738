import type { Notebook } from "../../notebook/model.ts";
import { distance, marksOf, sameSources } from "../../decide/marks.ts";
import { covers, type SyncRecord } from "../../decide/record.ts";
import { lacksAddition, lostCarries } from "../../decide/rollback.ts";
import { isText, type Side, type Sides } from "../../decide/side.ts";
import { applyText } from "../../twin/text-form.ts";
import type { StoredRecord } from "../../stores/record-format.ts";
import type { Records } from "../../stores/records.ts";
import { headIds, indexIds, versionInGit } from "./in-git.ts";
import type { Pair } from "../pair/pair.ts";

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

/** For each file that lacks a carried line, the version that git's index held at the last sync. */
export async function restorableVersions(pair: Pair, sides: Sides, record: SyncRecord): Promise<Map<string, Notebook>> {
  const versions = new Map<string, Notebook>();
  for (const { role, notebook } of sides) {
    const own = record.carries.filter(({ to }) => to === role);
    if (own.length === 0 || sameSources(notebook, record.agreed) || !lacksAddition(own, notebook)) continue;
    const file = pair.files.find((each) => each.role === role);
    const { content } = (file && (await versionInGit(pair, file, record.index[role]))) ?? {};
    if (content) versions.set(role, isText(content) ? applyText(record.agreed, content) : content);
  }
  return versions;
}

/** The record of a pair that is gone and that is mostly this one: it was renamed, with or without git. */
export async function recallRenamed(pair: Pair, sides: Sides, records: Records): Promise<StoredRecord | undefined> {
  const orphans = records.orphans().filter(({ record }) => covers(record, sides));
  const ids = orphans.length > 0 ? [await indexIds(pair), await headIds(pair)] : [];
  const near = orphans.flatMap((orphan) => {
    const { agreed, stamps, index, head } = orphan.record;
    // A rename keeps a file's stamp, and its blob in git.
    const isSameBlob = (role: string): boolean =>
      ids.some((now) => now[role] !== undefined && [index[role], head[role]].includes(now[role]));
    const isSameFile = sides.some(({ role, stamp }) => stamp === stamps[role] || isSameBlob(role));
    const marks = [...marksOf(agreed).keys()];
    const holdsMost = ({ notebook }: Side): boolean =>
      2 * marks.filter((mark) => marksOf(notebook).has(mark)).length > marks.length;
    const edits = Math.min(...sides.map(({ notebook }) => distance(agreed, notebook)));
    return isSameFile || sides.some(holdsMost) ? [{ orphan, isSameFile, edits }] : [];
  });
  return near.sort((a, b) => Number(b.isSameFile) - Number(a.isSameFile) || a.edits - b.edits)[0]?.orphan;
}
