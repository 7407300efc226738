import os from "node:os";
import path from "node:path";
import { findingOfFailure } from "../system/failure.ts";
import { combined, type Finding, type Report } from "../notebook/finding.ts";
import { awaitTurn, takeTurn } from "../stores/turns.ts";
import type { Context } from "./context.ts";
import type { IdlePairs } from "./idle.ts";
import { expireAtEnd } from "./expiry.ts";
import { finishMoves } from "./move/relocate.ts";
import { isTrusted, type Lookup } from "./pair/lookup.ts";
import { areAsRead, findPair, lockOf, type Pair } from "./pair/pair.ts";
import { movedFrom } from "./report/writes.ts";
import type { Selected, Selection } from "./select.ts";
import { storeOf } from "./stores.ts";

export interface PairReport extends Report {
  /** The run changed which files the notebook is paired with, so that the new pair needs a look too. */
  readonly isPairedAnew?: boolean | undefined;
  /** Files that followed their renamed twins, and are no longer there. */
  readonly moved?: readonly string[];
  /** The pair's row, from a command that lists pairs. */
  readonly row?: unknown;
}

export interface Visitor extends Lookup {
  pair(pair: Pair): Promise<PairReport>;
  /** A run that writes has each pair to itself meanwhile. One that reads waits until no other is writing. */
  readonly access?: "write" | "read" | undefined;
  /** Lets the run pass over pairs that have not changed since it last had nothing to do for them. */
  readonly idle?: IdlePairs | undefined;
  /** What to say of a file that is no part of a pair. */
  passedOver?(selected: Selected): Finding | undefined;
  /** Hears of a pair that could not be worked on. The failure is reported in any case. */
  onFailure?(pair: Pair): Promise<unknown>;
  /** How many pairs may be worked on side by side. */
  atOnce?(pair: Pair): number;
}

/** Visits each pair once, holding only a few in memory. A failure becomes a finding and does not stop the others. */
export async function eachPair({ files, findings }: Selection, visitor: Visitor, context: Context): Promise<Report> {
  if (visitor.access === "write") expireAtEnd(await context.repository(), context);
  const seen = new Set<string>();
  const reports: (Report | Promise<Report>)[] = [{ findings }];
  const running = new Set<Promise<Report>>();
  const failure = (error: unknown, file: string): Report => ({ findings: [findingOfFailure(error, file)] });
  const moved = new Set<string>();
  const visit = async (pair: Pair, selected: Selected): Promise<Report> => {
    // A file may be missing only because a move was killed, which has to be finished first.
    const isPartial = visitor.access === "write" && pair.files.some(({ state }) => !state);
    const finished = isPartial ? await finishMoves(storeOf(pair.repository, context), context) : [];
    if (finished.length > 0) reports.push({ findings: finished.map((move) => movedFrom(move, context.cwd)) });
    for (const { from } of finished) moved.add(from);
    if (moved.has(selected.file)) return { findings: [] };

    const report = await inTurn(pair, selected, visitor, context);
    for (const file of report.moved ?? []) moved.add(file);
    const anew = report.isPairedAnew && (await findPair(selected, visitor, context));
    return anew ? combined([report, await inTurn(anew, selected, visitor, context)]) : report;
  };

  for (const [done, selected] of files.entries()) {
    const { file } = selected;
    if (seen.has(file) || moved.has(file)) continue;
    context.progress.show(`${done + 1}/${files.length} ${path.basename(file)}`);
    try {
      const idleFiles = await visitor.idle?.passOver({ file, isNamed: isTrusted(selected, visitor) });
      for (const each of idleFiles ?? []) seen.add(each);
      if (idleFiles) continue;
      const pair = await findPair(selected, visitor, context);
      const remark = pair ? undefined : visitor.passedOver?.(selected);
      if (remark) reports.push({ findings: [remark] });
      if (!pair || pair.files.some((each) => each.path === file && seen.has(each.real))) continue;
      for (const each of pair.files) seen.add(each.path).add(each.real);
      const report: Promise<Report> = visit(pair, selected)
        .catch(async (error: unknown) => {
          await visitor.onFailure?.(pair);
          return failure(error, file);
        })
        .finally(() => running.delete(report));
      reports.push(report);
      running.add(report);
      if (done + 1 < files.length) await context.batch.makeRoom(running, visitor.atOnce?.(pair) ?? atOnce(pair));
    } catch (error) {
      reports.push(failure(error, file));
    }
  }
  const all = combined(await Promise.all(reports.map((report) => Promise.resolve(report))));
  // A notebook that seemed left over may have followed its twin later in the run.
  return { ...all, findings: all.findings.filter(({ file = "" }) => !moved.has(file)) };
}

async function inTurn(pair: Pair, selected: Selected, visitor: Visitor, context: Context): Promise<PairReport> {
  if (!visitor.access || pair.files.length === 1) return visitor.pair(pair);
  const lock = lockOf(pair, context);
  if (visitor.access === "read") await awaitTurn(lock, pair.file);
  const endTurn = visitor.access === "write" ? await takeTurn(lock, pair.file) : undefined;
  try {
    // The files were read to find the pair, and another run may have had its turn since.
    const isCurrent = areAsRead(pair.files);
    const current = isCurrent ? pair : await findPair(selected, visitor, context);
    return current ? await visitor.pair(current) : { findings: [] };
  } finally {
    endTurn?.();
  }
}

/** Only other programs gain from running side by side. */
function atOnce({ settings: { pipe = [], check = [] } }: Pair): number {
  return pipe.length + check.length > 0 ? os.availableParallelism() : 1;
}
