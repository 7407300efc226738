import { descendantOf, readsAs } from "../../decide/side.ts";
import { saveRecord } from "../apply/apply.ts";
import type { Context } from "../context.ts";
import type { Plan } from "../plan/plan.ts";

/**
 * A conflict may show only against the version that an editor loaded. That version becomes the pair's base, or the next
 * run, which nobody tells of it, would take the save for a plain edit and let it replace the twin's.
 */
export function keepConflictOpen({ pair, decision, facts: { record, policy } }: Plan, context: Context): void {
  const [loaded] = policy.loaded?.values() ?? [];
  if (decision.kind !== "conflict" || !record || !loaded || readsAs(record.agreed, loaded)) return;
  saveRecord(pair, { ...record, agreed: descendantOf(record.agreed, loaded), writes: [] }, context);
}
