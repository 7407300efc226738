import type { Finding, Report } from "../../notebook/finding.ts";
import { wouldWrite } from "./messages.ts";
import { hasTransforms } from "../../config/transform-settings.ts";
import { changesOf } from "../../pipeline/report/changes-of.ts";
import type { Context } from "../../pipeline/context.ts";
import { eachPair } from "../../pipeline/each-pair.ts";
import { trackingOf } from "../../pipeline/gather/in-git.ts";
import type { Lookup, Pair, PairFile } from "../../pipeline/pair/pair.ts";
import { planPair } from "../../pipeline/plan/plan.ts";
import { selectFiles } from "../../pipeline/select.ts";
import { settle } from "../../pipeline/gather/settle.ts";
import type { SyncOptions } from "../sync/sync.ts";

export interface CheckOptions extends SyncOptions {
  /** Also report cells whose code changed since `nbpair run` made their outputs. */
  readonly stale?: boolean | undefined;
}

/** Reports what `sync` would change, and writes nothing. */
export async function check(
  paths: readonly string[],
  options: CheckOptions & Lookup,
  context: Context,
): Promise<Report> {
  const visitor = {
    unpaired: options.stale ? ("always" as const) : undefined,
    ...options,
    pair: (pair: Pair) => checkPair(pair, options, context),
  };
  return eachPair(await selectFiles(paths, context), visitor, context);
}

export async function checkPair(
  pair: Pair,
  options: CheckOptions,
  context: Context,
  command = "sync",
): Promise<Report> {
  const settled = await settle(pair, { prefer: options.prefer, withoutBase: "ask" }, context);
  // A fresh clone has no git-ignored twin, and needs none.
  const absent: PairFile[] = [];
  for (const file of pair.files)
    if (!file.state && pair.repository && (await trackingOf(pair, file)) === "ignored") absent.push(file);
  const plan = await planPair(settled, options, context.cwd, absent);
  const hasOptions =
    !!options.formats || !!options.prefer || (command === "sync" && hasTransforms(options.settings ?? {}));
  const changes = plan.writes.map(({ file, bytes, finding }): Finding => ({
    ...wouldWrite(finding, command, hasOptions ? "some" : "none"),
    detail: changesOf(file.path, file.state?.bytes, bytes, context.cwd),
  }));
  const text = pair.files.find(({ reading }) => reading && !reading.isIpynb) ?? pair.files[0];
  const stale =
    options.stale && plan.result
      ? (await import("../../execute/stale.ts")).staleCells(plan.result.written, text.path)
      : [];
  return {
    findings: [...changes, ...plan.findings, ...stale.map((finding) => ({ ...finding, file: pair.files[0].path }))],
  };
}
