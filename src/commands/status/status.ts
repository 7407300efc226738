import { stalePositions } from "../../decide/stale.ts";
import type { Report } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import type { PairReport } from "../../pipeline/each-pair.ts";
import { type Tracking, trackingOf } from "../../pipeline/gather/in-git.ts";
import { idlePairs } from "../../pipeline/idle.ts";
import type { RunOptions } from "../../pipeline/options.ts";
import type { Pair, PairFile } from "../../pipeline/pair/pair.ts";
import type { Plan } from "../../pipeline/plan/plan.ts";
import { type Job, run } from "../../pipeline/run.ts";
import { NO_EDIT } from "../../pipeline/transform/edits.ts";

export interface FileStatus {
  readonly file: string;
  /** Undefined outside git. */
  readonly git: Tracking | undefined;
  /** `behind`: it lacks an edit of a twin. `unknown`: the pair cannot be synced as it is. */
  readonly state: "current" | "behind" | "missing" | "unknown";
}

export interface PairStatus {
  /** `ahead`: one file holds all edits. `diverged`: several hold edits that merge. */
  readonly state:
    | "in-step"
    | "ahead"
    | "diverged"
    | "missing"
    | "unreadable"
    | "conflict"
    | "no-base"
    | "rolled-back"
    | "emptied"
    | "markers"
    | "trap"
    | "unsynced-edit"
    | "two-bases";
  readonly files: readonly FileStatus[];
  /** The cells, from 1, whose outputs are from an earlier version of their code, or will be after a sync. */
  readonly stale: readonly number[];
}

export interface StatusReport extends Report {
  readonly pairs: readonly PairStatus[];
}

export async function status(
  paths: readonly string[],
  { formats, settings }: RunOptions,
  context: Context,
): Promise<StatusReport> {
  const pairs: PairStatus[] = [];
  const list = async (pair: Pair, plan?: Plan): Promise<PairReport> => {
    const files = await Promise.all(pair.files.map((file) => fileStatus(file, pair, plan)));
    pairs.push({ state: pairState(files, plan), files, stale: staleCells(plan) });
    return { findings: [], row: pairs.at(-1) };
  };
  const options = { formats, settings, edit: NO_EDIT };
  const job: Job = {
    ...options,
    idle: await idlePairs({ command: "status", options, onRow: (row: PairStatus) => pairs.push(row) }, context),
    access: "read",
    unpaired: "never",
    end: (plan) => list(plan.pair, plan),
    onFailure: list,
  };
  return { ...(await run(paths, job, context)), pairs };
}

async function fileStatus(file: PairFile, pair: Pair, plan: Plan | undefined): Promise<FileStatus> {
  const known = { file: file.path, git: pair.repository && (await trackingOf(pair, file)) };
  if (!file.state && !file.isLeftOut) return { ...known, state: "missing" };
  const stop = plan?.decision.stop;
  if (!plan || (stop && stop.kind !== "not-checked-out")) return { ...known, state: "unknown" };
  const isBehind = [...plan.writes.map((write) => write.file), ...(stop?.files ?? [])].some(
    ({ role }) => role === file.role,
  );
  return { ...known, state: isBehind ? "behind" : "current" };
}

function staleCells(plan: Plan | undefined): number[] {
  const notebook = plan?.decision.synced ?? plan?.decision.sides[0]?.notebook;
  return notebook ? stalePositions(notebook).map((position) => position + 1) : [];
}

function pairState(files: readonly FileStatus[], plan: Plan | undefined): PairStatus["state"] {
  const has = (state: FileStatus["state"]): boolean => files.some((file) => file.state === state);
  if (!plan) return "unreadable";
  const { stop } = plan.decision;
  if (stop && stop.kind !== "not-checked-out" && stop.kind !== "taken") return stop.kind;
  if (has("behind")) return has("current") ? "ahead" : "diverged";
  return has("missing") ? "missing" : "in-step";
}
