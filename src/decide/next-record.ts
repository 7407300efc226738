import type { Notebook } from "../notebook/model.ts";
import { sameInputs } from "../merge/changes.ts";
import { sameSources } from "./marks.ts";
import type { Merged } from "./reconcile.ts";
import { type Carry, type SyncRecord, withinLimit } from "./record.ts";
import { checkedOut } from "./rollback.ts";
import type { Sides } from "./side.ts";

export interface Sync {
  readonly sides: Sides;
  readonly reconciled: Omit<Merged, "kind">;
  /** The reconciled notebook after formatters and other changes. */
  readonly written: Notebook;
  readonly hasGitMoved: boolean;
  readonly writtenRoles: readonly string[];
  /** The roles of the files whose content is safe in git's index, or that git does not track. */
  readonly restingRoles: readonly string[];
}

/** The earlier writes that are still worth watching, and those of this sync. */
export function nextCarries(record: SyncRecord | undefined, sync: Sync): readonly Carry[] {
  const { sides, reconciled, written, writtenRoles, restingRoles } = sync;
  const { base, carriedAgain = [], stillLost = [], decided = [] } = reconciled;
  const earlier = (record?.carries ?? []).flatMap((carry) => {
    const side = sides.find(({ role }) => role === carry.to);
    if (!side || decided.includes(side) || stillLost.includes(carry)) return [];
    const isEdited =
      base?.from === "record" && !carriedAgain.includes(side) && !sameSources(side.notebook, base.notebook);
    const isSeen = carry.isSeen || isEdited;
    return isSeen && !side.text && restingRoles.includes(side.role) ? [] : [{ ...carry, isSeen }];
  });
  const fromGit = base
    ? base.isNew && base.notebook
    : sync.hasGitMoved && sides[0].notebook === reconciled.notebook && reconciled.notebook;
  const pulled = fromGit && !decided.includes(sides[0]) ? checkedOut(record, sides, fromGit) : [];
  const fresh = sides
    .filter(({ role, notebook }) => writtenRoles.includes(role) && !sameInputs(notebook, reconciled.notebook))
    .flatMap(({ role, notebook }) => [
      // A file that was overruled can go back to the base, which it never was in the record.
      ...(base && reconciled.isOverruled ? [{ to: role, before: base.notebook, after: notebook, isSeen: false }] : []),
      { to: role, before: notebook, after: written, isSeen: false },
    ]);
  // Only a file's latest writes can have been rolled back, so those that are still lost go last.
  return withinLimit([...earlier, ...pulled, ...fresh, ...stillLost]);
}
