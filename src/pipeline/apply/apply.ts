import fs from "node:fs";
import type { SyncRecord } from "../../decide/record.ts";
import type { Sighting } from "../../decide/side.ts";
import { quickDigestOf } from "../../system/digest.ts";
import { birthOf, stampOf, statsOf } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { holdsBlob } from "../gather/in-git.ts";
import { withoutWidgetState } from "../gather/widget-state.ts";
import { type Pair, type PairFile, textKeepsOutputs } from "../pair/pair.ts";
import type { Plan, PlannedWrite } from "../plan/plan.ts";
import { storeOf } from "../stores.ts";
import { keepTrust } from "./trust.ts";
import { storeFailure, type Write, writeFiles } from "./write-files.ts";

/** Carries a decision out: its results, its writes, its times and its record. */
export async function applyPlan(plan: Plan, context: Context): Promise<void> {
  const { pair, writes, decision, renamedFrom } = plan;
  const signature = keepTrust(plan, context);
  await changeResults(plan, signature, context);
  if (writes.length > 0) {
    if (pair.files.length > 1) keepRecordForUndo(plan, context);
    if (decision.recordMeanwhile) saveRecord(pair, decision.recordMeanwhile, new Map(), context);
    await writeFiles(
      writes.flatMap((write) => stepsOf(write, plan)),
      context,
      pathsOf(pair),
    );
  }
  const dated = dateFiles(plan);
  if (!decision.record) return;
  saveRecord(pair, decision.record, sightingsOf(plan, dated), context);
  if (renamedFrom) storeOf(pair.repository, context).records.remove(renamedFrom);
}

/** Results are kept before the write that takes them out of the notebook, and that write is not made without. */
async function changeResults(plan: Plan, signature: string | undefined, context: Context): Promise<void> {
  const { pair, decision, writes, renamedFrom } = plan;
  if (!decision.results && !renamedFrom) return;
  const [{ path, real }] = pair.files;
  const { results } = storeOf(pair.repository ?? (await context.repositoryOf(real)), context);
  try {
    if (renamedFrom && decision.record) results.move(renamedFrom, results, real);
    if (decision.results) results.change(real, decision.results, signature);
  } catch (error) {
    if (writes.length > 0) throw storeFailure(path, error, "the store of its outputs");
  }
}

/** A new twin can be read by no more people than the files that it is made from. */
function modeOfNewTwin({ files }: Pair): number {
  const sources = files.flatMap(({ real, movedFrom }) => statsOf(movedFrom ?? real) ?? []);
  const denies = (reading: number): boolean => sources.some(({ mode }) => (mode & reading) === 0);
  return 0o600 | (denies(0o040) ? 0 : 0o060) | (denies(0o004) ? 0 : 0o006);
}

function stepsOf({ file, bytes }: PlannedWrite, { facts, pair }: Plan): Write[] {
  const { path, real, role, state, reading, movedFrom } = file;
  const { index, head } = facts.files.find((each) => each.role === role)?.inGit ?? {};
  const isInGit = holdsBlob(file, index) || holdsBlob(file, head);
  const removal = movedFrom === undefined ? [] : [{ file: movedFrom, bytes: undefined, replaces: reading }];
  return [
    { file: path, real, bytes, replaces: state, isInGit, mode: state ? undefined : modeOfNewTwin(pair) },
    ...removal,
  ];
}

const pathsOf = ({ files }: Pair): string[] => files.map(({ real }) => real);

function keepRecordForUndo({ pair, renamedFrom }: Plan, context: Context): void {
  const { records, undo } = storeOf(pair.repository, context);
  for (const file of [pair.files[0].real, ...(renamedFrom ? [renamedFrom] : [])]) {
    attempt(() => undo.keep(records.placeOf(file), { pair: pathsOf(pair), isRecord: true }));
  }
}

function saveRecord(pair: Pair, record: SyncRecord, changed: ReadonlyMap<string, Sighting>, context: Context): void {
  const [file = "", ...twins] = pathsOf(pair);
  const notes = Object.entries(record.files).map(
    ([role, note]) => [role, { ...note, left: changed.get(role) ?? note.left }] as const,
  );
  const stored = { file, twins, record: withoutWidgetState({ ...record, files: Object.fromEntries(notes) }, pair) };
  storeOf(pair.repository, context).records.write(stored, textKeepsOutputs(pair) ? "outputs too" : "inputs");
}

/** The files that this run has written or dated, as they are now. */
function sightingsOf({ writes, facts }: Plan, dated: readonly PairFile[]): Map<string, Sighting> {
  const sightings = new Map<string, Sighting>();
  for (const { role, real } of new Set([...writes.map(({ file }) => file), ...dated])) {
    const bytes = writes.find(({ file }) => file.role === role)?.bytes;
    const digest = bytes ? quickDigestOf(bytes) : facts.files.find((file) => file.role === role)?.onDisk?.digest;
    const stats = statsOf(real);
    if (stats && digest !== undefined) sightings.set(role, { stamp: stampOf(stats), digest, birth: birthOf(stats) });
  }
  return sightings;
}

/** Jupytext's Jupyter extension refuses a pair whose notebook is newer than its text. Returns the files that it dated. */
function dateFiles({ pair, writes, decision: { dating, heldBack } }: Plan): PairFile[] {
  const [ipynb, ...others] = pair.files;
  const written = dating && statsOf(ipynb.real);
  if (!written) return [];
  const texts = others.flatMap((file) => {
    const stats = statsOf(file.real);
    // A file that was saved meanwhile, or that is still behind, must not look current.
    const isAsKnown = writes.some((write) => write.file === file) || (stats && stampOf(stats) === file.state?.stamp);
    const isBehind = heldBack.some((write) => write.file.role === file.role);
    return stats && isAsKnown && !isBehind && stats.mtimeMs < written.mtimeMs ? [{ file, stats }] : [];
  });
  if (texts.length === 0) return [];
  if (dating === "notebook") {
    attempt(() =>
      fs.utimesSync(ipynb.real, written.atime, Math.min(...texts.map(({ stats }) => stats.mtimeMs - 1)) / 1000),
    );
    return [ipynb];
  }
  for (const { file, stats } of texts)
    attempt(() => fs.utimesSync(file.real, stats.atime, (written.mtimeMs + 0.002) / 1000));
  return texts.map(({ file }) => file);
}

/** For steps that the run can do without. */
function attempt(step: () => void): void {
  try {
    step();
  } catch {
    // The write that follows reports a store that cannot be used, and a timestamp is only a courtesy.
  }
}
