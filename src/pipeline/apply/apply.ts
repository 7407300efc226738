import fs from "node:fs";
import { withIds } from "../../notebook/write-ipynb.ts";
import { isNearer, sameSources } from "../../decide/marks.ts";
import { nextCarries } from "../../decide/next-record.ts";
import { nextProvisional } from "../../decide/provisional.ts";
import { sameByRole, type SyncRecord } from "../../decide/record.ts";
import { stampOf, statsOf } from "../../system/files.ts";
import { digestOf } from "../../stores/record-format.ts";
import type { Context } from "../context.ts";
import { byRole, headIds, holdsBlob, indexIds } from "../gather/in-git.ts";
import { type Pair, type PairFile, textKeepsOutputs } from "../pair/pair.ts";
import type { Plan } from "../plan/plan.ts";
import { isIpynb } from "../pair/reading.ts";
import { withoutWidgetState } from "../gather/widget-state.ts";
import { writeFiles } from "./write-files.ts";

/** `pre-commit` is a hook run during which unstaged changes may be put aside. */
export type Caller = "user" | "pre-commit";

/** Writes the plan's files, and records the state in which the pair now agrees. */
export async function applyPlan(plan: Plan, context: Context, caller: Caller = "user"): Promise<void> {
  const { pair, writes, result, record } = plan;
  if (!result) return;
  const isPaired = pair.files.length > 1;
  const paths = pair.files.map(({ real }) => real);
  if (writes.length > 0 && isPaired) {
    const { records, undo } = await context.storeOf(pair.repository);
    attempt(() => undo.keep(records.placeOf(pair.files[0].real), { pair: paths, isRecord: true }));
    const replaced = writes.map(({ file }) => file).filter(({ state }) => state);
    if (replaced.length > 1) {
      const pending = {
        target: result.written,
        digests: byRole(replaced, ({ state }) => state && digestOf(state.bytes)),
      };
      const empty = { agreed: result.written, stamps: {}, index: {}, head: {}, carries: [] };
      await saveRecord(pair, { ...(record ?? empty), pending }, context);
    }
  }
  await writeFiles(
    writes.map(({ file, bytes }) => ({ file: file.path, real: file.real, bytes, replaces: file.state })),
    context,
    paths,
  );
  const stamps = stampsAfter(plan);
  // Files that are in step under pre-commit may be so only because their edits are put aside.
  const isInformative = writes.length > 0 || caller === "user" || !record;
  const next = isPaired && isInformative ? await nextRecord(plan, stamps, caller) : undefined;
  const kept = next ?? (plan.isRecordRevised ? record : undefined);
  if (!kept) return;
  await saveRecord(pair, kept, context);
  if (plan.renamedFrom) (await context.storeOf(pair.repository)).records.remove(plan.renamedFrom);
}

export async function saveRecord(pair: Pair, record: SyncRecord, context: Context): Promise<void> {
  const { records } = await context.storeOf(pair.repository);
  records.write(
    pair.files[0].real,
    withoutWidgetState(record, pair),
    textKeepsOutputs(pair) ? "outputs too" : "inputs",
  );
}

/** Jupytext's Jupyter extension refuses a pair whose notebook is newer than its text. */
function stampsAfter({ pair, writes, heldBack }: Plan): SyncRecord["stamps"] {
  const isWritten = (file: PairFile): boolean => writes.some((write) => write.file === file);
  const [ipynb] = pair.files;
  const touches = isWritten(ipynb) && isIpynb(ipynb.path) && pair.settings.touch_text !== false;
  const own = statsOf(ipynb.real);
  const time = touches ? (own?.mtimeMs ?? 0) : 0;
  return byRole(pair.files, (file) => {
    const stats = file === ipynb ? own : statsOf(file.real);
    // A file that was saved meanwhile keeps the stamp of the version that was read.
    if (!stats || !(isWritten(file) || stampOf(stats) === file.state?.stamp)) return file.state?.stamp;
    if (stats.mtimeMs >= time || heldBack.includes(file)) return stampOf(stats);
    attempt(() => fs.utimesSync(file.real, stats.atime, (time + 0.002) / 1000));
    return stampOf(statsOf(file.real) ?? stats);
  });
}

/** Undefined if the record says all that already. */
async function nextRecord(plan: Plan, stamps: SyncRecord["stamps"], caller: Caller): Promise<SyncRecord | undefined> {
  const { pair, sides, writes, record, result, heldBack } = plan;
  if (!result) return undefined;
  const index = await indexIds(pair);
  const isUnmoved = record !== undefined && sameByRole(record.index, index);
  const behind = sides.find(
    ({ path, notebook }) => heldBack.some((file) => file.path === path) && notebook !== result.written,
  );
  // With the ids that new cells got in the file: a notebook that holds one of them is no stale tab.
  const isNamed = writes.some(({ file }) => isIpynb(file.path));
  const written = isNamed ? { ...result.written, cells: withIds(result.written) } : result.written;
  const agreed = behind?.notebook ?? written;
  const isSame = record !== undefined && sameSources(record.agreed, agreed);
  if (
    isUnmoved &&
    isSame &&
    writes.length === 0 &&
    !record.pending &&
    !plan.isRecordRevised &&
    sameByRole(record.stamps, stamps)
  )
    return undefined;

  const isResting = (file: PairFile): boolean => index[file.role] === undefined || holdsBlob(file, index[file.role]);
  const hasCarries = (file: PairFile): boolean => record?.carries.some(({ to }) => to === file.role) ?? false;
  const carries = nextCarries(record, {
    reconciled: result.reconciled,
    written,
    sides,
    hasGitMoved: !isUnmoved,
    writtenRoles: writes.map(({ file }) => file.role),
    restingRoles: pair.files.filter((file) => hasCarries(file) && isResting(file)).map(({ role }) => role),
  });
  const { base } = result.reconciled;
  // `git stash` takes the recorded state away, and may bring it back.
  const isPutAside =
    isUnmoved &&
    !isSame &&
    (base ? base.from === "git" : writes.length === 0 && pair.files.every(isResting) && !!pair.repository);
  const trackedWrites = writes.flatMap(({ file: { role }, side }) =>
    side && index[role] !== undefined ? [{ to: role, before: side.notebook, after: written, isSeen: false }] : [],
  );
  const isBack = record?.shelved && (base?.from === "shelf" || isNearer(record.shelved, agreed, record.agreed));
  return {
    agreed,
    stamps,
    index,
    head: await headIds(pair),
    carries,
    shelved: isPutAside ? record.agreed : isBack ? undefined : record?.shelved,
    provisional: nextProvisional(record, caller === "pre-commit" ? trackedWrites : [], Date.now()),
    rebuilt: plan.rebuiltFrom ?? (isUnmoved ? record.rebuilt : undefined),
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
