// The writes of a plain sync that a save does without.
import path from "node:path";
import { holds } from "../../decide/side.ts";
import type { Wait } from "../../git/at-work.ts";
import type { Context } from "../context.ts";
import type { PairFile } from "../pair/pair.ts";
import { holdingBack, type Plan, type PlannedWrite } from "../plan/plan.ts";
import { storeOf } from "../stores.ts";
import { untilStill } from "./half-written.ts";
import { leftUndone, vanished } from "./messages.ts";

/** `nbpair undo` changes a file as a save does, and a sync would at once make the write that it took back. */
export function unlessUndone(plan: Plan, context: Context): Plan {
  const { pair, writes } = plan;
  const undone = writes.length > 0 ? storeOf(pair.repository, context).undo.justUndone(pair.files[0].real) : undefined;
  if (undone === undefined || pair.files.some(({ state }) => state && state.modified > undone)) return plan;
  return { ...holdingBack(plan, () => true), result: undefined, findings: [leftUndone(pair.file, context.cwd)] };
}

/** The file that was just saved is left as its editor wrote it, unless it lacks an edit of its twin. */
export function withoutRewrites(plan: Plan, saved: ReadonlySet<string>): Plan {
  const { result } = plan;
  const isNeedless = ({ file, side }: PlannedWrite): boolean =>
    saved.has(file.path) && !!side?.text && !side.text.dialect.format.keepsOutputs && !!result && holds(side, result);
  return { ...plan, writes: plan.writes.filter((write) => !isNeedless(write)) };
}

/** A twin that was there is being deleted, renamed or saved, and a new one would be in the way of each. */
export function withoutVanishedTwins(plan: Plan, context: Context): Plan | Wait {
  const { pair, facts, decision, writes } = plan;
  const missing = pair.files.filter(({ reading }) => !reading);
  if (decision.kind !== "agreed" || missing.length === 0) return plan;
  const existed = ({ role }: PairFile): boolean => (facts.record?.stamps[role] ?? facts.index[role]) !== undefined;
  const gone = isRenamedAlone(plan, context) ? missing : missing.filter(existed);
  const wait = gone.map((file) => untilStill(path.dirname(file.path))).find(Boolean);
  if (wait) return wait;

  const spared = gone.filter(({ role }) => !decision.removed.includes(role));
  return {
    ...plan,
    decision: { ...decision, removed: [...decision.removed, ...spared.map(({ role }) => role)] },
    writes: writes.filter(({ file }) => !spared.includes(file)),
    findings: [...plan.findings, ...spared.map((file) => vanished(file.path, pair.file, context.cwd))],
  };
}

/** A rename keeps a file's stamp, which the record of its former pair has. */
function isRenamedAlone({ pair, facts: { record, sides } }: Plan, context: Context): boolean {
  const orphans = record ? [] : storeOf(pair.repository, context).records.orphans();
  return orphans.some((orphan) => sides.some(({ role, stamp }) => orphan.record.stamps[role] === stamp));
}
