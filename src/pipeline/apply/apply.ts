import fs from "node:fs";
import type { Agreed } from "../../decide/decide.ts";
import { sameTyping } from "../../decide/places.ts";
import { type ByRole, sameByRole, type SyncRecord } from "../../decide/record.ts";
import { withNewWrites } from "../../decide/remember.ts";
import type { Notebook } from "../../notebook/model.ts";
import { withIds } from "../../notebook/write-ipynb.ts";
import { quickDigestOf } from "../../system/digest.ts";
import { stampOf, statsOf } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { byRole, holdsBlob } from "../gather/in-git.ts";
import { withoutWidgetState } from "../gather/widget-state.ts";
import { type Pair, type PairFile, textKeepsOutputs } from "../pair/pair.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import type { Plan, PlannedWrite } from "../plan/plan.ts";
import { storeOf } from "../stores.ts";
import { keepTrust } from "./trust.ts";
import { type Write, writeFiles } from "./write-files.ts";

/** Writes the plan's files, and records the state in which the pair now agrees. */
export async function applyPlan(plan: Plan, context: Context): Promise<void> {
  const { pair, writes, decision, result, heldBack } = plan;
  if (decision.kind !== "agreed" || !result) return;
  const isPaired = pair.files.length > 1;
  if (isPaired && writes.length > 0) prepareRecord(plan, result, context);
  await writeFiles(
    writes.flatMap((write) => stepsOf(write, plan)),
    context,
    pathsOf(pair),
  );
  keepTrust(plan, context);
  if (!isPaired) return;
  const stamps = touchTexts(plan);

  // A record says that all its files agreed.
  const isApart = decision.removed.length > 0 || (heldBack.length > 0 && writes.length === 0);
  if (isApart || isRecorded(plan, result, stamps)) return;
  saveRecord(pair, nextRecord(plan, decision, result, stamps), context);
  if (plan.renamedFrom) storeOf(pair.repository, context).records.remove(plan.renamedFrom);
}

function stepsOf({ file, bytes }: PlannedWrite, { facts: { index, head } }: Plan): Write[] {
  const { path, real, role, state, reading, movedFrom } = file;
  const isInGit = holdsBlob(file, index[role]) || holdsBlob(file, head[role]);
  const removal = movedFrom === undefined ? [] : [{ file: movedFrom, bytes: undefined, replaces: reading }];
  return [{ file: path, real, bytes, replaces: state, isInGit }, ...removal];
}

const pathsOf = ({ files }: Pair): string[] => files.map(({ real }) => real);

/** Keeps the record for `undo`, and lets the next run finish these writes if this one is cut off between them. */
function prepareRecord({ pair, facts, writes, renamedFrom }: Plan, target: Notebook, context: Context): void {
  const { records, undo } = storeOf(pair.repository, context);
  for (const file of [pair.files[0].real, ...(renamedFrom ? [renamedFrom] : [])]) {
    attempt(() => undo.keep(records.placeOf(file), { pair: pathsOf(pair), isRecord: true }));
  }
  const replaced = writes.map(({ file }) => file).filter(({ state }) => state);
  if (replaced.length < 2) return;
  const stamps = byRole(replaced, ({ state }) => state?.stamp);
  const blank = { agreed: target, stamps: {}, digests: {}, index: {}, head: {}, writes: [] };
  saveRecord(pair, { ...(facts.record ?? blank), pending: { target, stamps } }, context);
}

export function saveRecord(pair: Pair, record: SyncRecord, context: Context): void {
  const [file = "", ...twins] = pathsOf(pair);
  const stored = { file, twins, record: withoutWidgetState(record, pair) };
  storeOf(pair.repository, context).records.write(stored, textKeepsOutputs(pair) ? "outputs too" : "inputs");
}

/** Jupytext's Jupyter extension refuses a pair whose notebook is newer than its text. Returns the files' stamps. */
function touchTexts({ pair, writes, heldBack }: Plan): ByRole {
  const isWritten = (file: PairFile): boolean => writes.some((write) => write.file === file);
  const [ipynb] = pair.files;
  const touches = isWritten(ipynb) && isIpynb(ipynb.path) && pair.settings.touch_text !== false;
  const now = new Map(
    pair.files.filter((file) => touches || isWritten(file)).map((file) => [file, statsOf(file.real)]),
  );
  const time = touches ? (now.get(ipynb)?.mtimeMs ?? 0) : 0;
  return byRole(pair.files, (file) => {
    const stats = now.get(file);
    // A file that was saved meanwhile keeps the stamp of the version that was read.
    if (!stats || !(isWritten(file) || stampOf(stats) === file.state?.stamp))
      return file.reading && (file.state?.stamp ?? "");
    if (stats.mtimeMs >= time || heldBack.some((write) => write.file === file)) return stampOf(stats);
    attempt(() => fs.utimesSync(file.real, stats.atime, (time + 0.002) / 1000));
    return stampOf(statsOf(file.real) ?? stats);
  });
}

function isRecorded(
  { facts: { record, index, head }, writes, renamedFrom }: Plan,
  result: Notebook,
  stamps: ByRole,
): boolean {
  if (!record || record.pending || record.isDisputed || renamedFrom || writes.length > 0) return false;
  const isUnmoved = sameByRole(record.index, index) && sameByRole(record.head, head);
  return isUnmoved && sameByRole(record.stamps, stamps) && sameTyping(record.agreed, result);
}

function nextRecord(plan: Plan, decision: Agreed, result: Notebook, stamps: ByRole): SyncRecord {
  const { pair, facts, writes, heldBack } = plan;
  const { record, sides, index, head } = facts;
  // With the ids that new cells got in the file: a notebook that holds one of them is no stale tab.
  const written = writes.some(({ file }) => isIpynb(file.path)) ? { ...result, cells: withIds(result) } : result;
  const digestOf = (file: PairFile): string | undefined => {
    const bytes = writes.find((write) => write.file === file)?.bytes;
    const known = !bytes && record ? sides.find(({ role }) => role === file.role)?.digest : undefined;
    return known ?? quickDigestOf(bytes ?? file.reading?.bytes ?? []);
  };
  const rewritten = writes.flatMap(({ side }) => side ?? []);
  return {
    agreed: heldBack.find(({ side }) => side)?.side?.notebook ?? written,
    stamps,
    digests: byRole(pair.files, digestOf),
    index,
    head,
    writes: withNewWrites(decision.writes, rewritten, { synced: decision.notebook, written }),
    stashed: decision.stashed,
    rebuilt: plan.rebuiltFrom ?? (record && sameByRole(record.index, index) ? record.rebuilt : undefined),
  };
}

/** For steps that the run can do without. */
function attempt(step: () => void): void {
  try {
    step();
  } catch {
    // The write that follows reports a store that cannot be used, and a timestamp is only a courtesy.
  }
}
