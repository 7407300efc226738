// Under pre-commit a hook sees the index, not the work tree, and its writes are dropped if they clash with unstaged
// changes. So the record that it makes stands only once a later run finds those writes in the files.
import type { Notebook } from "../notebook/model.ts";
import { distance, sameSources } from "./marks.ts";
import type { Carry, SyncRecord } from "./record.ts";
import type { Sides } from "./side.ts";

/** pre-commit takes a hook's writes back as soon as all hooks have run. */
const ROLLBACK_MS = 30_000;

/** The record that holds, given what the files show now. The files in `asTheyAre` settle nothing. */
export function confirmed(
  record: SyncRecord | undefined,
  sides: Sides,
  asTheyAre: readonly string[] = [],
): SyncRecord | undefined {
  if (!record?.provisional) return record;
  const { previous, writes, time } = record.provisional;
  const undone = writes.flatMap((write) => {
    const side = sides.find(({ role }) => role === write.to);
    if (!side || sameSources(side.notebook, write.after)) return [];
    const away = (state: Notebook): number => distance(state, side.notebook);
    const before = previous && away(previous.agreed) < away(write.before) ? previous.agreed : write.before;
    return away(before) <= away(write.after)
      ? [{ carry: { ...write, before }, isAtOnce: side.modified < time + ROLLBACK_MS }]
      : [];
  });
  if (undone.some(({ carry }) => asTheyAre.includes(carry.to))) return record;
  if (undone.some(({ isAtOnce }) => isAtOnce)) return previous;
  // The file was changed later, perhaps on purpose. These carries make that a question.
  const isKept = ({ to }: Carry): boolean => !undone.some(({ carry }) => carry.to === to);
  const carries = [...record.carries.filter(isKept), ...undone.map(({ carry }) => carry)];
  return { ...record, carries, provisional: undefined };
}

/** `record` has been through `confirmed`, and `writes` are those of a run under pre-commit. */
export function nextProvisional(
  record: SyncRecord | undefined,
  writes: readonly Carry[],
  time: number,
): SyncRecord["provisional"] {
  const open = record?.provisional;
  if (writes.length === 0) return open;
  const earlier = open?.writes.filter(({ to }) => !writes.some((write) => write.to === to)) ?? [];
  return { previous: open ? open.previous : record, writes: [...earlier, ...writes], time };
}
