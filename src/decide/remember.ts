// What the next record keeps of the past.
import { sameInputs } from "../merge/changes.ts";
import type { Notebook } from "../notebook/model.ts";
import { uncommittedEdits } from "./base.ts";
import type { Facts } from "./facts.ts";
import { fatesOf, sameTyping } from "./places.ts";
import { type SyncRecord, withWrite, type Write } from "./record.ts";
import { descendantOf, readsAs, type Side } from "./side.ts";

export type Memory = Pick<SyncRecord, "writes" | "stashed">;

/** The recent writes to the files. A pull writes the notebook too, and a stale tab can take that back as well. */
export function writesUpTo(base: Notebook, { record, sides: [lead], head }: Facts): readonly Write[] {
  if (!record) return [];
  const isCheckedOut = head[lead.role] !== undefined && head[lead.role] !== record.head[lead.role];
  if (lead.text || !isCheckedOut || sameTyping(record.agreed, base)) return record.writes;
  return withWrite(record.writes, { to: lead.role, before: record.agreed, after: base, isSeen: false });
}

export function remember(base: Notebook, facts: Facts): Memory {
  const { record, sides } = facts;
  if (!record) return { writes: [], stashed: undefined };
  // A file that git moved, or that was only touched, may still be open in an older version.
  const isSaved = ({ role, digest, content }: Side): boolean =>
    digest !== record.digests[role] && (sameTyping(base, record.agreed) || !readsAs(base, content));
  const saved = sides.filter(isSaved).map(({ role }) => role);
  const writes = writesUpTo(base, facts).map((write) =>
    saved.includes(write.to) ? { ...write, isSeen: true } : write,
  );
  return { writes, stashed: stashedEdits(base, facts) };
}

/** The writes with those of this sync. `synced` is the notebook before a formatter made `written` of it. */
export function withNewWrites(
  writes: readonly Write[],
  rewritten: readonly Side[],
  { synced, written }: Readonly<Record<"synced" | "written", Notebook>>,
): readonly Write[] {
  return rewritten
    .filter(({ notebook }) => !sameInputs(notebook, synced))
    .map(({ role, notebook, content }): Write => {
      const before = notebook === content ? notebook : descendantOf(synced, content);
      return { to: role, before, after: written, isSeen: false };
    })
    .reduce(withWrite, writes);
}

function stashedEdits(base: Notebook, facts: Facts): SyncRecord["stashed"] {
  const { record, stashes } = facts;
  const [id] = stashes;
  if (!record || id === undefined) return undefined;
  const left = sameTyping(base, record.agreed) ? undefined : uncommittedEdits(facts, record);
  const candidates = [left && { ...left, id }, record.stashed];
  return candidates.find((each) => each && stashes.includes(each.id) && fatesOf(each, base).includes("undone"));
}
