import type { FormatSpec } from "../../formats/spec.ts";
import type { Settings } from "../../config/settings.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { olderThan } from "../convert/messages.ts";
import { notPaired } from "../../pipeline/report/writes.ts";
import { applyPlan } from "../../pipeline/apply/apply.ts";
import type { Context } from "../../pipeline/context.ts";
import { eachPair, type PairReport, type Visitor } from "../../pipeline/each-pair.ts";
import type { Edits } from "../../pipeline/transform/transform.ts";
import type { Lookup, Pair } from "../../pipeline/pair/pair.ts";
import { type Plan, planPair } from "../../pipeline/plan/plan.ts";
import { selectFiles } from "../../pipeline/select.ts";
import { settle } from "../../pipeline/gather/settle.ts";

export interface SyncOptions extends Edits {
  /** The pairing, in place of that in the metadata or the config. */
  readonly formats?: readonly FormatSpec[] | undefined;
  /** Laid over the config's settings. */
  readonly settings?: Settings | undefined;
  /** `text`, `ipynb` or a twin's extension: whose version stands where nbpair cannot tell. */
  readonly prefer?: string | undefined;
  readonly showsChanges?: boolean | undefined;
  /** Refuse a named file that is older than one of its twins. */
  readonly requiresNewest?: boolean | undefined;
}

/** Brings pairs in step. No path stands for the current folder. */
export async function sync(paths: readonly string[], options: SyncOptions & Lookup, context: Context): Promise<Report> {
  const visitor: Visitor = {
    ...options,
    trustsNames: true,
    pair: (pair) => syncPair(pair, options, context),
    passedOver: ({ file, isNamed }) => (isNamed ? notPaired(file) : undefined),
  };
  return eachPair(await selectFiles(paths, context), visitor, context);
}

export async function syncPair(pair: Pair, options: SyncOptions, context: Context): Promise<PairReport> {
  if (options.requiresNewest) requireNewest(pair, context.cwd);
  const settled = await settle(
    pair,
    { prefer: options.prefer, withoutBase: "newest", adopts: !!options.formats },
    context,
  );
  const plan = await planPair(settled, options, context.cwd);
  await applyPlan(plan, context);
  return { findings: [...(await writesOf(plan, options, context)), ...plan.findings], isPairedAnew: plan.isPairedAnew };
}

export async function writesOf(
  { writes }: Plan,
  { showsChanges }: Pick<SyncOptions, "showsChanges">,
  { cwd }: Context,
): Promise<Finding[]> {
  if (!showsChanges) return writes.map(({ finding }) => finding);
  const { changesOf } = await import("../../pipeline/report/changes-of.ts");
  return writes.map(({ file, bytes, finding }) => ({
    ...finding,
    detail: changesOf(file.path, file.state?.bytes, bytes, cwd),
  }));
}

function requireNewest({ file, files }: Pair, cwd: string): void {
  const own = files.find(({ path }) => path === file)?.state?.modified ?? 0;
  const newer = files.find(({ state }) => state && state.modified > own + 1);
  if (newer) throw olderThan(file, newer.path, cwd);
}
