// The run for files that were just saved or opened. `nbpair watch` and the Jupyter extension both come through here.
import { setImmediate as nextTurn, setTimeout as pause } from "node:timers/promises";
import type { Stop } from "../../decide/decision.ts";
import type { Wait } from "../../decide/facts.ts";
import type { Save } from "../../decide/save.ts";
import type { Content } from "../../decide/side.ts";
import { AT_ONCE, Lookout } from "../../git/at-work.ts";
import { combined, type Finding, type Report } from "../../notebook/finding.ts";
import { stampOf, statsOf } from "../../system/files.ts";
import { Context, type ContextOptions } from "../context.ts";
import { eachPair, type PairReport } from "../each-pair.ts";
import { idlePairs } from "../idle.ts";
import type { RunOptions } from "../options.ts";
import { areAsRead, type Pair } from "../pair/pair.ts";
import { ifReadable, Reading } from "../pair/reading.ts";
import type { Plan } from "../plan/plan.ts";
import { applyAndReport, planFor } from "../run.ts";
import { type Selected, withoutExcluded } from "../select.ts";
import { NO_EDIT } from "../transform/edits.ts";
import { Sightings, waitBehind } from "./half-written.ts";

const POLL_MS = 10;

/** Unlike other runs, this one starts none of the repository's code unless `trust` is set. */
export interface SaveOptions extends ContextOptions, Pick<RunOptions, "prefer" | "formats" | "settings"> {
  /** By path, the version that an editor loaded before it saved the file. */
  readonly loaded?: ReadonlyMap<string, Uint8Array> | undefined;
  /** By default `saved`. Opening is a plain sync without transforms: it also makes a twin that has disappeared. */
  readonly occasion?: "saved" | "opened" | undefined;
  /** For how many milliseconds to wait for git or a half-written file, before that is left to the caller. */
  readonly patience?: number | undefined;
  /** For the start of `watch`, which opens every pair. */
  readonly passesOverIdle?: boolean | undefined;
  /** Ends the run after the pair that it is at. */
  readonly signal?: AbortSignal | undefined;
}

export interface SyncedPair {
  /** The .ipynb first, whether or not they exist. */
  readonly files: readonly string[];
  /** The same files, with no symbolic link in their paths. */
  readonly realFiles: readonly string[];
  readonly written: readonly string[];
  /** Whether the files now hold the same inputs. */
  readonly isInStep: boolean;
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
  while (report.postponed.length > 0 && performance.now() < deadline && !options.signal?.aborted) {
    await pause(POLL_MS);
    if (!report.postponed.some(({ wait }) => wait.isOver())) continue;
    const next = await attempt([...new Set(report.postponed.map(({ file }) => file))], options);
    report = { ...next, findings: combined([report, next]).findings, pairs: [...report.pairs, ...next.pairs] };
  }
  return report;
}

async function attempt(files: readonly string[], options: SaveOptions): Promise<SaveReport> {
  const context = new Context({ ...options, trust: options.trust ?? false });
  const run = runOptionsOf(files, options);
  const saved = new Set(options.occasion === "opened" ? [] : files);
  const lookout = new Lookout(context.env);
  const sightings = new Sightings();
  const pairs: SyncedPair[] = [];
  const postponed: Postponed[] = [];
  const onRow = (row: SyncedPair): unknown => pairs.push(row);
  const idle = options.passesOverIdle
    ? await idlePairs({ command: "watch", options: { ...run, edit: NO_EDIT }, onRow }, context)
    : undefined;

  const visit = async (pair: Pair): Promise<PairReport> => {
    // A resident process has events to take in, which the system would drop after too many.
    await nextTurn();
    if (options.signal?.aborted) return { findings: [] };
    const plan = await planUnlessBusy(pair, lookout, () => planFor(pair, run, context));
    if ("isOver" in plan) {
      const given = pair.files.filter(({ path }) => path === pair.file || saved.has(path));
      postponed.push(...given.map(({ path }) => ({ file: path, wait: plan })));
      return { findings: [] };
    }
    const report = await applyAndReport(plan, run, context);
    pairs.push(summaryOf(plan));
    await idle?.note(plan, report, summaryOf(plan));
    return report;
  };

  try {
    const selection = await withoutExcluded(existing(files, sightings), context);
    const onRead = sightings.add.bind(sightings);
    const { findings } = await eachPair(selection, { ...run, access: "write", pair: visit, onRead, idle }, context);
    return await withoutPassingErrors({ findings, pairs, postponed }, files, sightings, context);
  } finally {
    await context.close();
  }
}

function existing(files: readonly string[], sightings: Sightings): Selected[] {
  return files.flatMap((file) => {
    const stats = statsOf(file);
    if (!stats?.isFile()) return [];
    sightings.add(file, stampOf(stats));
    return { file, isNamed: false };
  });
}

/** An error that may pass is not told. The files that may have met it are postponed instead. */
async function withoutPassingErrors(
  report: SaveReport,
  files: readonly string[],
  sightings: Sightings,
  context: Context,
): Promise<SaveReport> {
  const findings: Finding[] = [];
  const postponed = [...report.postponed];
  const given = new Set(files);
  const through = new Set([...report.pairs.flatMap((pair) => pair.files), ...postponed.map(({ file }) => file)]);
  const rest = files.filter((file) => !through.has(file));
  for (const finding of report.findings) {
    const { file, severity } = finding;
    const wait = file !== undefined && severity === "error" && (await waitBehind(file, sightings, context));
    // The file at fault may also be a twin or the config of any file that has not got through.
    if (wait) for (const each of given.has(file) ? [file] : rest) postponed.push({ file: each, wait });
    else findings.push(finding);
  }
  return { ...report, findings, postponed };
}

function runOptionsOf(files: readonly string[], options: SaveOptions): RunOptions {
  const { prefer, formats, settings, occasion } = options;
  const saved = new Set(files);
  return {
    prefer,
    formats,
    // An editor takes a new timestamp on the file that it has just saved for someone else's edit.
    settings: occasion === "opened" ? settings : { ...settings, touch_text: false },
    unpaired: "never",
    occasion: async (pair): Promise<Save> => ({
      kind: occasion === "opened" ? "open" : "save",
      saved: pair.files.filter(({ path }) => saved.has(path)).map(({ role }) => role),
      loaded: await loadedVersions(pair, options),
    }),
  };
}

async function loadedVersions(pair: Pair, { loaded }: SaveOptions): Promise<Map<string, Content>> {
  const versions = new Map<string, Content>();
  for (const { path, role, spec } of pair.files) {
    const bytes = loaded?.get(path);
    const content = bytes && (await ifReadable(() => new Reading(path, bytes, pair).content(spec)));
    if (content) versions.set(role, content);
  }
  return versions;
}

async function planUnlessBusy(
  { repository, files }: Pair,
  lookout: Lookout,
  makePlan: () => Promise<Plan>,
): Promise<Plan | Wait> {
  const before = repository && (await lookout.atStart(repository));
  if (before) return before;
  const plan = await makePlan();
  if (plan.decision.wait) return plan.decision.wait;
  // git or an editor may have started while the plan was made.
  const hasEffect = plan.writes.length + plan.findings.length > 0;
  const since = repository && hasEffect ? await lookout.since(repository) : undefined;
  return since ?? (areAsRead(files) ? plan : AT_ONCE);
}

function summaryOf({ pair, writes, decision }: Plan): SyncedPair {
  return {
    files: pair.files.map(({ path }) => path),
    realFiles: pair.files.map(({ real }) => real),
    written: writes.map(({ file }) => file.path),
    isInStep: decision.synced !== undefined,
    stop: decision.stop,
  };
}
