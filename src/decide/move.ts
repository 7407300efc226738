// A pair that gets new names, or has got them behind nbpair's back.
import { type Decision, NOTHING } from "./decision.ts";
import { isUntouched } from "./evidence.ts";
import type { Facts } from "./facts.ts";
import { isMostlyIn } from "./missing.ts";
import { type ByRole, covers, type Entry, latestState, type SyncRecord } from "./record.ts";
import { type FileFacts, notebookOf } from "./side.ts";

export interface Move {
  readonly kind: "move";
  /** For each file, its new path, its role in the pairing there, and whether something has that path already. */
  readonly places: ByRole<{ readonly path: string; readonly role: string; readonly isTaken: boolean }>;
}

/** All files move or none, whatever they hold. Their edits and any open question go along, so nothing is synced. */
export function onMove({ files }: Facts, { places }: Move): Decision {
  // A file that has a missing twin's new name would be taken for that twin.
  const taken = Object.values(places).find(({ isTaken }) => isTaken);
  if (taken) return { ...NOTHING, stop: { kind: "taken", path: taken.path } };

  const moves = files.flatMap((file) => {
    const place = places[file.role];
    return place ? [{ file, to: place.path, role: place.role }] : [];
  });
  return { ...NOTHING, moves };
}

/** The record of a pair whose files have other entries in the pairing of their new place. */
export function withRoles(record: SyncRecord, roles: ByRole): SyncRecord {
  const renamed = <Value>(values: ByRole<Value>): ByRole<Value> =>
    Object.fromEntries(Object.entries(values).map(([role, value]) => [roles[role] ?? role, value]));
  const log = record.log.map((entry) => ({ ...entry, replaced: renamed(entry.replaced) }));
  return { ...record, log: log as [...Entry[], Entry], files: renamed(record.files) };
}

/** The record of a pair that has lost its files, or all but a git-ignored notebook. */
export interface Orphan {
  readonly record: SyncRecord;
  readonly hasNotebook: boolean;
  /** Whether a staged rename leads from one of its files to one of this pair's. */
  readonly isRenamedInGit: boolean;
}

/** Which of them was this pair's before a rename. A record gives a base, so it takes a file that both have had. */
export function formerRecord<Found extends Orphan>(
  files: readonly FileFacts[],
  orphans: readonly Found[],
): Found | undefined {
  const present = files.filter(({ content }) => content);
  const candidates = orphans.filter(({ record }) => covers(record, present));
  const hasSameFile = ({ record, isRenamedInGit }: Found): boolean =>
    isRenamedInGit || present.some((file) => isSameFile(file, record));
  // git renames a text, perhaps with an edit, and leaves its ignored notebook behind. Only the cells connect the two.
  const isLeftBehind = ({ record, hasNotebook }: Found): boolean =>
    hasNotebook && present.some(({ content }) => content && isMostlyIn(latestState(record), notebookOf(content)));
  return candidates.find(hasSameFile) ?? candidates.find(isLeftBehind);
}

/** A rename keeps a file's stamp, its birth, and its blob in git. */
function isSameFile(file: FileFacts, record: SyncRecord): boolean {
  const { left, index, head } = record.files[file.role] ?? {};
  const hasSameBirth = left?.birth !== undefined && left.birth === file.onDisk?.birth;
  const hasSameBlob = [file.inGit.index, file.inGit.head].some((blob) => blob && [index, head].includes(blob));
  return isUntouched(file, record) || hasSameBirth || hasSameBlob;
}

/**
 * A commit that deletes or renames this file fails if it keeps any of these twins. One may stay if the same commit
 * unpairs it or pairs it anew, or if the file is git-ignored from now on.
 */
export function twinsLeftBehind<Twin extends { readonly pairedWith: readonly string[] }>(
  removed: { readonly path: string; readonly isIgnored: boolean },
  staged: readonly Twin[],
): Twin[] {
  return removed.isIgnored ? [] : staged.filter(({ pairedWith }) => pairedWith.includes(removed.path));
}
