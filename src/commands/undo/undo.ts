import path from "node:path";
import { Problem } from "../../notebook/problem.ts";
import { isWithin } from "../../pairing/notebook-name.ts";
import { findingOfFailure } from "../../system/failure.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { discard, replaceFile } from "../../system/atomic.ts";
import { readFile, realPath, sameBytes, statsOf } from "../../system/files.ts";
import { contentOf, type Kept, type KeptRun, type UndoStore } from "../../stores/undo-store.ts";
import type { Context } from "../../pipeline/context.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";
import { storeOf } from "../../pipeline/stores.ts";

export interface UndoOptions {
  /** The run to take back, from `keptRuns`. By default the latest that wrote at the path. */
  readonly run?: string | undefined;
}

/** The runs that wrote at a file, its twins, or below a folder, newest first. No path stands for the whole work tree. */
export async function keptRuns(
  given: string | undefined,
  context: Context,
): Promise<{ runs: KeptRun[]; store: UndoStore }> {
  const named = realPath(path.resolve(context.cwd, given ?? "."));
  const repository = await context.repositoryAround(statsOf(named)?.isDirectory() ? named : path.dirname(named));
  const place = given === undefined ? (repository?.top ?? named) : named;
  const isMeant = ({ file, pair }: Kept): boolean =>
    [file, ...pair].some((each) => each === place || isWithin(each, place));
  const store = storeOf(repository, context).undo;
  const runs = store.runs().map((run) => ({ ...run, writes: run.writes.filter(isMeant) }));
  return { store, runs: runs.filter(({ writes }) => writes.some(({ isRecord }) => !isRecord)) };
}

/** Restores what the last write replaced. What that replaces in turn is kept, so a second undo takes the first back. */
export async function undo(given: string | undefined, options: UndoOptions, context: Context): Promise<Report> {
  const { runs, store } = await keptRuns(given, context);
  const run = runs.find(({ id }) => id === (options.run ?? id));
  if (!run) {
    const file = given === undefined ? undefined : path.resolve(context.cwd, given);
    const cause = options.run === undefined ? "no write to take back is kept" : `no run ${options.run} is kept`;
    throw new Problem(cause, { file, advice: "`nbpair undo --list` shows what is kept." });
  }
  // A file that a run wrote twice goes back to what it was before the first time.
  const earliest = [...new Map(run.writes.toReversed().map((kept) => [kept.file, kept])).values()].reverse();
  const byPair = new Map<string, Kept[]>();
  for (const kept of earliest)
    byPair.set(kept.pair[0] ?? kept.file, [...(byPair.get(kept.pair[0] ?? kept.file) ?? []), kept]);
  const findings = await context.batch.map(
    [...byPair],
    ([file]) => file,
    ([file, writes]) => restore(writes, store, context).catch((error: unknown) => [findingOfFailure(error, file)]),
  );
  return { findings: findings.flat() };
}

async function restore(kept: readonly Kept[], store: UndoStore, context: Context): Promise<Finding[]> {
  const bytesOf = (each: Kept): Uint8Array | undefined => {
    const bytes = contentOf(each);
    if (each.copy !== undefined && !bytes)
      throw new Problem("cannot be restored: its copy is gone", { file: each.file });
    return bytes;
  };
  const writes = kept
    .filter(({ isRecord }) => !isRecord)
    .map((each) => ({ file: each.file, bytes: bytesOf(each), replaces: readFile(each.file) }))
    .filter(({ bytes, replaces }) => (bytes ? !sameBytes(bytes, replaces?.bytes) : replaces));
  if (writes.length > 0) store.noteUndo();
  await writeFiles(writes, context, kept[0]?.pair);
  for (const record of kept.filter(({ isRecord }) => isRecord)) {
    store.keep(record.file, record);
    const old = record.copy === undefined ? undefined : readFile(record.copy);
    if (old) replaceFile(record.file, old.bytes);
    else discard(record.file);
  }
  return writes.map(({ file, bytes }) => ({
    kind: bytes ? "restored" : "removed",
    severity: "info",
    file,
    message: bytes ? "restored" : "removed, since nbpair had created it",
    advice: "What was there is kept: another `nbpair undo` brings it back.",
  }));
}
