// Asks the disk, git and the record for the facts about a pair.
import type { Facts, Policy } from "../../decide/facts.ts";
import { covers, type SyncRecord } from "../../decide/record.ts";
import { type Content, type Sides, sidesOf, type Version } from "../../decide/side.ts";
import { quickDigestOf } from "../../system/digest.ts";
import { missingFile } from "../../system/files.ts";
import type { Context } from "../context.ts";
import type { RunOptions } from "../options.ts";
import type { Pair, PairFile } from "../pair/pair.ts";
import { ifReadable, Reading } from "../pair/reading.ts";
import { olderThan, plainFileInPlace } from "../report/failures.ts";
import { storeOf } from "../stores.ts";
import { blobIds, trackingOf, withFilesLeftOut, withNamesOfGit } from "./in-git.ts";
import { recallRenamed, withFormerNames } from "./renamed.ts";
import { notebooksInIndex, stagesToRebuild } from "./unmerged.ts";
import { withWidgetStateOf } from "./widget-state.ts";

export interface Gathered {
  readonly pair: Pair;
  readonly facts: Facts;
  /** The file that the record was kept under before a rename. */
  readonly renamedFrom?: string | undefined;
  /** The unmerged blobs that the notebook is rebuilt from. */
  readonly rebuiltFrom?: string | undefined;
}

export async function gather(found: Pair, options: RunOptions, context: Context): Promise<Gathered> {
  if (options.requiresNewest) requireNewest(found, context.cwd);
  if (found.files.length === 1) return gatherFromFiles(found, options);
  const { records } = storeOf(found.repository, context);
  const own = records.read(found.files[0].real);
  const whole = await withFilesLeftOut(await withNamesOfGit(found));
  const stages = await stagesToRebuild(whole, own);
  const { index, head } = await blobIds(whole);

  const present = await sidesIn(whole, stages ? whole.files.slice(1) : whole.files, options, own);
  const renamed = await recallRenamed(whole, present, own, records);
  const pair = renamed ? withFormerNames(whole, renamed) : whole;
  const stored = renamed?.record ?? own;
  const sides = renamed ? await sidesIn(pair, stages ? pair.files.slice(1) : pair.files, options, stored) : present;
  const record = stored && covers(stored, sides) ? withWidgetStateOf(sides[0].notebook, stored, pair) : undefined;

  const facts: Facts = {
    ...factsOf(pair, sides, options),
    policy: { loaded: await loadedVersions(pair, options), ...policyOf(pair, options) },
    missing: options.formats && options.metadata ? [] : await missingRoles(pair),
    record,
    index,
    head,
    stashes: (await pair.repository?.stashes())?.map(({ id }) => id) ?? [],
    notebooksInIndex: sides[0].text ? await notebooksInIndex(pair, stages) : [],
  };
  return { pair, facts, renamedFrom: renamed?.file, rebuiltFrom: stages?.join() };
}

/** The facts that the files give by themselves, with no record and no word from git. */
export async function gatherFromFiles(pair: Pair, options: RunOptions): Promise<Gathered> {
  const sides = await sidesIn(pair, pair.files, options, undefined);
  return { pair: { ...pair, repository: undefined }, facts: factsOf(pair, sides, options) };
}

function factsOf(pair: Pair, sides: Sides, options: RunOptions): Facts {
  return {
    policy: policyOf(pair, options),
    sides,
    missing: [],
    isNamed: pair.isNamed,
    isPaired: pair.files.length > 1,
    isPairedByText: pair.isPairedByText,
    record: undefined,
    index: {},
    head: {},
    stashes: [],
    notebooksInIndex: [],
    lookedUp: {},
  };
}

function policyOf({ settings }: Pair, { prefer, meant, withoutBase = "ask" }: RunOptions): Policy {
  return { strategy: settings.strategy ?? "auto", prefer, meant, withoutBase };
}

async function sidesIn(
  pair: Pair,
  files: readonly PairFile[],
  { formats, trustsNames }: RunOptions,
  record: SyncRecord | undefined,
): Promise<Sides> {
  // A named text that is being paired is read as what it is, and then written in its twin's format.
  const adopted = formats && trustsNames ? pair.file : undefined;
  const versions: Version[] = [];
  for (const { path, role, spec, state, reading } of files) {
    if (!reading) continue;
    const isForeign = path === adopted && !reading.isIpynb && !reading.shows(reading.formatAs(spec));
    const { modified = 0, stamp = "" } = state ?? {};
    const known = stamp === record?.stamps[role] ? record.digests[role] : undefined;
    const digest = known ?? (record ? quickDigestOf(reading.bytes) : "");
    versions.push({ path, role, modified, stamp, digest, content: await reading.content(isForeign ? {} : spec) });
  }
  const [first, ...others] = versions;
  if (!first) throw missingFile(pair.file);
  const sides = sidesOf([first, ...others]);
  requireNotebooks(pair, sides, adopted);
  return sides;
}

async function missingRoles(pair: Pair): Promise<string[]> {
  const roles: string[] = [];
  for (const file of pair.files) {
    if (!file.reading && (await trackingOf(pair, file)) !== "ignored") roles.push(file.role);
  }
  return roles;
}

async function loadedVersions(pair: Pair, { loaded }: RunOptions): Promise<Map<string, Content>> {
  const versions = new Map<string, Content>();
  for (const { path, role, spec } of pair.files) {
    const bytes = loaded?.get(path);
    const content = bytes && (await ifReadable(() => new Reading(path, bytes, pair).content(spec)));
    if (content) versions.set(role, content);
  }
  return versions;
}

/** An ordinary module or page that has a twin's name is neither trusted nor overwritten. */
function requireNotebooks({ files }: Pair, sides: Sides, adopted: string | undefined): void {
  for (const { text, path, notebook } of sides) {
    const other = sides.find((side) => side.notebook !== notebook);
    if (!text || !other || path === adopted || text.text.trim() === "") continue;
    const { format, context } = text.dialect;
    if (files.find((file) => file.path === path)?.reading?.shows(format)) continue;
    // Some notebooks, such as one of prose alone in MyST with no header, show no sign of being one.
    const wouldShow = format.recognises?.(format.write(other.notebook, context).text, context);
    if (wouldShow) throw plainFileInPlace(path, other.path, format.name);
  }
}

function requireNewest({ file, files }: Pair, cwd: string): void {
  const own = files.find(({ path }) => path === file)?.state?.modified ?? 0;
  const newer = files.find(({ state }) => state && state.modified > own + 1);
  if (newer) throw olderThan(file, newer.path, cwd);
}
