// A save is an edit, also when it takes an earlier one back. But a stale editor and `git restore` leave a file that
// looks the same, and following it would erase an edit that was made in its twin.
import type { Notebook } from "../notebook/model.ts";
import { isInSomeCommit } from "./base.ts";
import { type Facts, need } from "./facts.ts";
import { fatesOf, isCosmetic, shareKept } from "./places.ts";
import type { Change, Write } from "./record.ts";
import { descendantOf, readsAs, type Side } from "./side.ts";

export interface TakenBack {
  readonly side: Side;
  /** The version that the file comes from, if it never meant to take anything back. */
  readonly from: Notebook;
  /** Whether a commit holds all that following the file would erase. */
  readonly isCommitted: boolean;
}

/** `writes` are the recent writes to this file. */
export function takenBackIn(side: Side, writes: readonly Write[], base: Notebook, facts: Facts): TakenBack | undefined {
  if (writes.length === 0 || readsAs(base, side.content)) return undefined;
  const now = descendantOf(base, side.content);
  const loss = byRestore(side, now, writes, base, facts) ?? bySaveOfOldVersion(side, now, writes, base);
  if (!loss || loss.erased.every(isCosmetic)) return undefined;

  const isHeldBy = (notebook: Notebook): boolean => loss.erased.some((change) => shareKept(change, notebook) > 0);
  const twins = facts.sides.filter((other) => other !== side);
  if (!twins.some(({ content }) => isHeldBy(descendantOf(base, content)))) return undefined;

  const holdsAll = (notebook: Notebook): boolean =>
    loss.erased.every((change) => shareKept(change, notebook) >= shareKept(change, base));
  const inHead = [...need(facts, "head").values()].map((content) => descendantOf(base, content));
  const isCommitted = inHead.some(holdsAll) || isInSomeCommit(base, need(facts, "recentCommits"));
  return { side, from: loss.from, isCommitted };
}

interface Loss {
  readonly from: Notebook;
  readonly erased: readonly Change[];
}

/** This is the file's first save since some writes, and all their places read as before or are gone. */
function bySaveOfOldVersion(side: Side, now: Notebook, writes: readonly Write[], base: Notebook): Loss | undefined {
  // A text's cells get their ids by likeness, so those prove nothing.
  const saved = side.text ? { ...now, cells: now.cells.map((cell) => ({ ...cell, id: undefined })) } : now;
  const lacksAll = ({ before }: Write): boolean => {
    const fates = fatesOf({ before, after: base }, saved);
    return fates.length > 0 && fates.every((fate) => fate === "undone");
  };
  const from = writes.filter(({ isSeen }) => !isSeen).find(lacksAll)?.before;
  return from && { from, erased: [{ before: from, after: base }] };
}

/** The file's inputs are again those that the index held all along, or that HEAD holds. */
function byRestore(
  { role, content }: Side,
  now: Notebook,
  writes: readonly Write[],
  base: Notebook,
  facts: Facts,
): Loss | undefined {
  const blob = facts.index[role];
  if (blob === undefined || (blob !== facts.record?.index[role] && blob !== facts.head[role])) return undefined;
  const staged = need(facts, "index").get(role);
  if (!staged || !readsAs(descendantOf(base, staged), content)) return undefined;
  const erased = writes.filter((write) => shareKept(write, now) < shareKept(write, base));
  return erased.length > 0 ? { from: now, erased } : undefined;
}
