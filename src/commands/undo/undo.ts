import path from "node:path";
import { Problem } from "../../notebook/problem.ts";
import { isWithin } from "../../pairing/notebook-name.ts";
import { findingOfFailure } from "../../system/failure.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { discard, replaceFile } from "../../system/atomic.ts";
import { readFile, realPath, sameBytes, statsOf } from "../../system/files.ts";
import { contentOf, type Kept, type KeptRun } from "../../stores/undo-store.ts";
import { reversed } from "../../stores/relocation.ts";
import type { Store } from "../../stores/store.ts";
import { movedFrom } from "../../pipeline/report/writes.ts";
import { relocate } from "../../pipeline/move/relocate.ts";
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
): Promise<{ runs: KeptRun[]; store: Store }> {
  const named = realPath(path.resolve(context.cwd, given ?? "."));
  const repository = await context.repositoryAround(statsOf(named)?.isDirectory() ? named : path.dirname(named));
  const place = given === undefined ? (repository?.top ?? named) : named;
  const isMeant = (files: readonly string[]): boolean => files.some((each) => each === place || isWithin(each, place));
  const store = storeOf(repository, context);
  const runs = store.undo.runs().map((run) => ({
    ...run,
    writes: run.writes.filter(({ file, pair }) => isMeant([file, ...pair])),
    relocations: run.relocations.filter(({ moves, pairs }) =>
      isMeant([...moves.flatMap(({ from, to }) => [from, to]), ...pairs.flatMap(({ to }) => to)]),
    ),
  }));
  return {
    store,
    runs: runs.filter(({ writes, relocations }) => relocations.length > 0 || writes.some(({ isRecord }) => !isRecord)),
  };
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
  const back = run.relocations.toReversed().map(reversed);
  for (const relocation of back) await relocate(relocation, context);
  return {
    findings: [...findings.flat(), ...back.flatMap(({ moves }) => moves.map((move) => movedFrom(move, context.cwd)))],
  };
}

async function restore(kept: readonly Kept[], { undo: store, records }: Store, context: Context): Promise<Finding[]> {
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
    const place = record.isMoved ? records.placeOf(record.pair[0] ?? "") : record.file;
    store.keep(place, record);
    const old = record.copy === undefined ? undefined : readFile(record.copy);
    if (!old) discard(place);
    else if (record.isMoved) records.restore(Buffer.from(old.bytes).toString(), record.pair);
    else replaceFile(place, old.bytes);
  }
  return writes.map(({ file, bytes }) => ({
    kind: bytes ? "restored" : "removed",
    severity: "info",
    file,
    message: bytes ? "restored" : "removed, since nbpair had created it",
    advice: "What was there is kept: another `nbpair undo` brings it back.",
  }));
}
