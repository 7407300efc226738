import { findingOfFailure } from "../../system/failure.ts";
import type { Report } from "../../notebook/finding.ts";
import { sameInputs } from "../../merge/changes.ts";
import { agrees } from "../../twin/text-form.ts";
import type { Context } from "../../pipeline/context.ts";
import { eachPair } from "../../pipeline/each-pair.ts";
import { type Tracking, trackingOf } from "../../pipeline/gather/in-git.ts";
import type { Pair, PairFile } from "../../pipeline/pair/pair.ts";
import { selectFiles } from "../../pipeline/select.ts";
import { settle, type Settled } from "../../pipeline/gather/settle.ts";
import { behindInIndex, leftOut } from "../../pipeline/gather/sparse.ts";
import type { SyncOptions } from "../sync/sync.ts";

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
    | "two-bases"
    | "rolled-back"
    | "emptied"
    | "markers"
    | "unsynced-edit";
  readonly files: readonly FileStatus[];
}

export interface StatusReport extends Report {
  readonly pairs: readonly PairStatus[];
}

export async function status(
  paths: readonly string[],
  options: Pick<SyncOptions, "formats" | "settings">,
  context: Context,
): Promise<StatusReport> {
  const pairs: PairStatus[] = [];
  const visit = async (pair: Pair): Promise<Report> => {
    try {
      pairs.push(await statusOf(pair, await settle(pair, { withoutBase: "ask" }, context)));
      return { findings: [] };
    } catch (error) {
      pairs.push(await statusOf(pair, undefined));
      return { findings: [findingOfFailure(error, pair.file)] };
    }
  };
  const report = await eachPair(
    await selectFiles(paths, context),
    { ...options, unpaired: "never", pair: visit },
    context,
  );
  return { ...report, pairs };
}

async function statusOf(pair: Pair, settled: Settled | undefined): Promise<PairStatus> {
  const { reconciled, sides = [] } = settled ?? {};
  const notebook = reconciled && "notebook" in reconciled ? reconciled.notebook : undefined;
  const absent = await leftOut(pair);
  const isBehind = async (file: PairFile): Promise<boolean> => (await behindInIndex(pair, [file], "")).length > 0;
  const files: FileStatus[] = [];
  for (const file of pair.files) {
    const side = sides.find(({ path }) => path === file.path);
    const isCurrent =
      notebook &&
      (side
        ? side.notebook === notebook || (side.text ? agrees(notebook, side.text) : sameInputs(side.notebook, notebook))
        : absent.includes(file) && !(await isBehind(file)));
    const state =
      !file.state && !absent.includes(file) ? "missing" : !notebook ? "unknown" : isCurrent ? "current" : "behind";
    files.push({ file: file.path, git: pair.repository && (await trackingOf(pair, file)), state });
  }
  const has = (state: FileStatus["state"]): boolean => files.some((file) => file.state === state);
  if (!reconciled) return { state: "unreadable", files };
  if (reconciled.kind !== "merged" && reconciled.kind !== "in-step") return { state: reconciled.kind, files };
  return {
    state: has("behind") ? (has("current") ? "ahead" : "diverged") : has("missing") ? "missing" : "in-step",
    files,
  };
}
