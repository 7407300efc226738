// The run for files that were just saved or opened. `nbpair watch` and the Jupyter extension both come through here.
import { setTimeout as pause } from "node:timers/promises";
import type { Stop } from "../../decide/decide.ts";
import { type Wait, whoIsAtWork } from "../../git/at-work.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { isAsRead, statsOf } from "../../system/files.ts";
import { Context, type ContextOptions } from "../context.ts";
import { combined, eachPair, type PairReport } from "../each-pair.ts";
import type { RunOptions } from "../options.ts";
import type { Pair } from "../pair/pair.ts";
import type { Plan } from "../plan/plan.ts";
import { applyAndReport, planFor } from "../run.ts";
import { withoutExcluded } from "../select.ts";
import { NO_EDIT } from "../transform/edits.ts";
import { afterGit } from "./after-git.ts";
import { isWait, unlessCutShort, waitBehind } from "./half-written.ts";
import { withoutRewrites, withoutVanishedTwins } from "./restraint.ts";

const POLL_MS = 10;
const AT_ONCE: Wait = { what: "the files to hold still", isOver: () => true };

/** Unlike other runs, this one starts none of the repository's code unless `trust` is set. */
export interface SaveOptions extends ContextOptions, Pick<RunOptions, "loaded" | "prefer" | "formats" | "settings"> {
  /** By default `saved`. Opening is a plain sync without transforms: it also makes a twin that has disappeared. */
  readonly occasion?: "saved" | "opened" | undefined;
  /** For how many milliseconds to wait for git or a half-written file, before that is left to the caller. */
  readonly patience?: number | undefined;
}

export interface SyncedPair {
  /** The .ipynb first, whether or not they exist. */
  readonly files: readonly string[];
  readonly written: readonly string[];
  /** Why nothing could be written. A conflict has both versions of each place. */
  readonly stop: Stop | undefined;
}

/** Nothing was written or said for this file. Pass it again once the wait is over. */
export interface Postponed {
  readonly file: string;
  readonly wait: Wait;
}

export interface SaveReport extends Report {
  readonly pairs: readonly SyncedPair[];
  readonly postponed: readonly Postponed[];
}

/**
 * Syncs the pairs of these files, given by absolute path. A file that is unpaired or gone is passed over. Each call
 * reads the config and git anew and keeps nothing, so a process can make any number of them.
 */
export async function syncOnSave(files: readonly string[], options: SaveOptions = {}): Promise<SaveReport> {
  const deadline = performance.now() + (options.patience ?? 0);
  let report = await attempt(files, options);
  while (report.postponed.length > 0 && performance.now() < deadline) {
    await pause(POLL_MS);
    if (!report.postponed.some(({ wait }) => wait.isOver())) continue;
    const next = await attempt([...new Set(report.postponed.map(({ file }) => file))], options);
    report = { ...next, findings: combined([report, next]).findings, pairs: [...report.pairs, ...next.pairs] };
  }
  return report;
}

async function attempt(files: readonly string[], options: SaveOptions): Promise<SaveReport> {
  const context = new Context({ ...options, trust: options.trust ?? false });
  const run = runOptionsOf(options);
  const saved = options.occasion === "opened" ? undefined : new Set(files);
  const pairs: SyncedPair[] = [];
  const postponed: Postponed[] = [];

  const visit = async (pair: Pair): Promise<PairReport> => {
    const plan = await planOrWait(pair, saved, run, context);
    if (isWait(plan)) {
      const given = pair.files.filter(({ path }) => path === pair.file || saved?.has(path));
      postponed.push(...given.map(({ path }) => ({ file: path, wait: plan })));
      return { findings: [] };
    }
    const report = await applyAndReport(plan, run, context);
    pairs.push(summaryOf(plan));
    return report;
  };

  try {
    const existing = files.filter((file) => statsOf(file)?.isFile()).map((file) => ({ file, isNamed: false }));
    const selection = await withoutExcluded(existing, context);
    const report = await eachPair(selection, { ...run, access: "write", pair: visit }, context);
    // An error names the file at fault, which may be a twin or the config of any file that has not got through.
    const through = new Set([...pairs.flatMap((pair) => pair.files), ...postponed.map(({ file }) => file)]);
    const rest = new Set(files.filter((file) => !through.has(file)));
    const findings: Finding[] = [];
    for (const finding of report.findings) {
      const { file } = finding;
      const wait = file !== undefined && finding.severity === "error" && (await waitBehind(file, files, context));
      if (wait) for (const each of rest.has(file) ? [file] : rest) postponed.push({ file: each, wait });
      else findings.push(finding);
    }
    return { findings, pairs, postponed };
  } finally {
    await context.close();
  }
}

function runOptionsOf({ loaded, prefer, formats, settings, occasion }: SaveOptions): RunOptions {
  // An editor takes a new timestamp on the file that it has just saved for someone else's edit.
  const untouched = occasion === "opened" ? settings : { ...settings, touch_text: false };
  return { loaded, prefer, formats, settings: untouched, unpaired: "never", edit: NO_EDIT };
}

/** `saved` is undefined when the files were only opened. */
async function planOrWait(
  pair: Pair,
  saved: ReadonlySet<string> | undefined,
  options: RunOptions,
  context: Context,
): Promise<Plan | Wait> {
  const atWork = async (): Promise<Wait | undefined> => pair.repository && whoIsAtWork(pair.repository, context.env);
  const before = await atWork();
  if (before) return before;

  const plain = await planFor(pair, options, context);
  const whole = unlessCutShort(plain, options);
  if (isWait(whole)) return whole;
  const own = await afterGit(whole, saved ? "saved" : "opened", context.cwd);
  if (isWait(own)) return own;
  const plan = saved && !options.prefer ? withoutVanishedTwins(withoutRewrites(own, saved), context) : own;
  if (isWait(plan)) return plan;

  // git or an editor may have started while the plan was made.
  const isCurrent = (): boolean => pair.files.every(({ real, state }) => isAsRead(real, state));
  return (await atWork()) ?? (isCurrent() ? plan : AT_ONCE);
}

function summaryOf({ pair, writes, decision }: Plan): SyncedPair {
  return {
    files: pair.files.map(({ path }) => path),
    written: writes.map(({ file }) => file.path),
    stop: decision.kind === "agreed" ? undefined : decision,
  };
}
