import { plainFileInPlace } from "../report/writes.ts";
import { recordSuffices } from "../../decide/base.ts";
import { sameSources } from "../../decide/marks.ts";
import { confirmed } from "../../decide/provisional.ts";
import { type Policy, reconcile, type Reconciled } from "../../decide/reconcile.ts";
import { sameByRole, type SyncRecord } from "../../decide/record.ts";
import { conflictOpenings } from "../../decide/refusals.ts";
import { areInStep, isText, type Sides, sidesOf, type Version } from "../../decide/side.ts";
import { missingFile } from "../../system/files.ts";
import { digestOf } from "../../stores/record-format.ts";
import type { Context } from "../context.ts";
import { indexIds, versionInGit } from "./in-git.ts";
import type { Pair, PairFile } from "../pair/pair.ts";
import { isIpynb, wholeNotebook } from "../pair/reading.ts";
import { recallRenamed, restorableVersions, withoutStagedCarries } from "./recall.ts";
import { withWidgetStateOf } from "./widget-state.ts";

export interface SettleOptions extends Omit<Policy, "strategy"> {
  /** Whether a text that is not in its twin's format is to be read as what it is, as when it is first paired. */
  readonly adopts?: boolean | undefined;
}

/** A pair, read and reconciled. Nothing has been written. */
export interface Settled {
  readonly pair: Pair;
  readonly sides: Sides;
  readonly reconciled: Reconciled;
  readonly record: SyncRecord | undefined;
  /** The file that the record was kept under before a rename. */
  readonly renamedFrom?: string | undefined;
  /** Whether the record differs from the one that is stored for the pair. */
  readonly isRecordRevised?: boolean;
  /** The unmerged blobs that the notebook is rebuilt from. */
  readonly rebuiltFrom?: string | undefined;
}

export async function settle(pair: Pair, options: SettleOptions, context: Context): Promise<Settled> {
  const records = pair.files.length > 1 ? (await context.storeOf(pair.repository)).records : undefined;
  const own = records?.read(pair.files[0].real);
  const unmerged = (await mayBeUnmerged(pair))
    ? await (await import("./unmerged.ts")).stagesToRebuild(pair, own)
    : undefined;
  const [first, ...others] = await versionsOf(
    pair,
    pair.files.filter((file) => !unmerged || file !== pair.files[0]),
    options,
  );
  if (!first) throw missingFile(pair.file);
  const sides = sidesOf([first, ...others]);
  const renamed = records && !own ? await recallRenamed(pair, sides, records) : undefined;
  const found = own ?? renamed?.record;
  const stored = confirmed(found, sides, options.asTheyAre);
  const record = stored && (await withoutStagedCarries(pair, withWidgetStateOf(sides[0].notebook, stored, pair)));
  const isRecordRevised = renamed !== undefined || stored !== found;
  const done = (reconciled: Reconciled): Settled => ({
    pair,
    sides,
    record,
    reconciled,
    renamedFrom: renamed?.file,
    isRecordRevised,
  });
  requireNotebooks(pair, sides, options.adopts ? pair.file : undefined);
  if (records && areInStep(sides) && sides[0].text && (await hasNewMarkers(pair, sides[0].text.text, first.role))) {
    return done({ kind: "markers", side: sides[0] });
  }
  const finished = finishedWrite(pair, sides, record);
  if (finished) return done(finished);

  const isUnmoved = record && sameByRole(record.index, await indexIds(pair));
  const needsGit =
    pair.repository && !areInStep(sides) && !recordSuffices(sides, record, isUnmoved ? "unmoved" : "moved");
  const git = needsGit ? await (await import("./git-base.ts")).gitBase(pair, [first, ...others], record) : undefined;
  const restorable = record && !areInStep(sides) ? await restorableVersions(pair, sides, record) : undefined;
  const reconciled = reconcile(
    { sides, record, git, restorable },
    { ...options, strategy: pair.settings.strategy ?? "auto" },
  );
  const settled = done(reconciled);
  const lacksNotebook = sides[0].text && isIpynb(pair.files[0].path);
  return lacksNotebook ? (await import("./unmerged.ts")).withOutputsFromIndex(settled, unmerged) : settled;
}

async function mayBeUnmerged({ repository, files: [{ inGit, reading }, ...texts] }: Pair): Promise<boolean> {
  if (!repository || inGit === undefined || !reading?.isIpynb || !texts.some(({ state }) => state)) return false;
  const stages = (await repository.index()).get(inGit);
  return stages !== undefined && (stages[0] === undefined || !(await wholeNotebook(reading)));
}

async function versionsOf(pair: Pair, files: readonly PairFile[], { adopts }: SettleOptions): Promise<Version[]> {
  const versions: Version[] = [];
  for (const { path, role, spec, state, reading } of files) {
    if (!state || !reading) continue;
    const isForeign = adopts && path === pair.file && !reading.isIpynb && !reading.shows(reading.formatAs(spec));
    versions.push({
      path,
      role,
      modified: state.modified,
      stamp: state.stamp,
      content: await reading.content(isForeign ? {} : spec),
    });
  }
  return versions;
}

/** An ordinary module or page that has a twin's name is neither trusted nor overwritten. */
function requireNotebooks({ files }: Pair, sides: Sides, adopted: string | undefined): void {
  for (const { text, path, notebook } of sides.filter((side) => side.path !== adopted)) {
    const other = sides.find((side) => side.notebook !== notebook);
    const file = files.find((each) => each.path === path);
    if (!text || !other || text.text.trim() === "" || file?.reading?.shows(text.dialect.format) !== false) continue;
    // Some notebooks, such as one of prose alone in MyST with no header, show no sign of being one.
    const { format, context } = text.dialect;
    if (format.recognises?.(format.write(other.notebook, context).text, context))
      throw plainFileInPlace(path, other.path, format.name);
  }
}

/** For a text that has no twin to compare with. */
async function hasNewMarkers(pair: Pair, text: string, role: string): Promise<boolean> {
  const file = pair.files.find((each) => each.role === role);
  if (!file || conflictOpenings(text).length === 0) return false;
  const { content } = (await versionInGit(pair, file, file.inGit && `HEAD:${file.inGit}`)) ?? {};
  return !content || !isText(content) || conflictOpenings(content.text).length < conflictOpenings(text).length;
}

/** The rest of a write that was cut off after some of its files. */
function finishedWrite({ files }: Pair, sides: Sides, record: SyncRecord | undefined): Reconciled | undefined {
  const pending = record?.pending;
  if (!pending || areInStep(sides)) return undefined;
  const stale = files.filter(({ role, state }) => state && pending.digests[role] === digestOf(state.bytes));
  const fresh = sides.filter((side) => !stale.some(({ role }) => role === side.role));
  const isCutOff = stale.length > 0 && fresh.every(({ notebook }) => sameSources(notebook, pending.target));
  return isCutOff && fresh[0] ? { kind: "merged", notebook: fresh[0].notebook } : undefined;
}
