import type { SyncRecord } from "../../decide/record.ts";
import { descendantOf, readsAs } from "../../decide/side.ts";
import { saveRecord } from "../apply/apply.ts";
import type { Context } from "../context.ts";
import { byRole } from "../gather/in-git.ts";
import type { Pair } from "../pair/pair.ts";
import type { Plan } from "../plan/plan.ts";

/**
 * A conflict may show only against the version that an editor loaded. That version becomes the pair's base, or the next
 * run, which nobody tells of it, would take the save for a plain edit and let it replace the twin's.
 */
export function keepConflictOpen({ pair, decision, facts: { record, policy } }: Plan, context: Context): void {
  const [loaded] = policy.loaded?.values() ?? [];
  if (decision.kind !== "conflict" || !record || !loaded || readsAs(record.agreed, loaded)) return;
  dispute(pair, { ...record, agreed: descendantOf(record.agreed, loaded) }, context);
}

/** Makes the record's state the base until all files have changed again, also if a commit holds a later one. */
export function dispute(pair: Pair, record: SyncRecord, context: Context): void {
  const stamps = byRole(pair.files, ({ state }) => state?.stamp);
  saveRecord(pair, { ...record, stamps, digests: {}, writes: [], isDisputed: true }, context);
}
