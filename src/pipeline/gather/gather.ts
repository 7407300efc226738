// Asks the disk, git and the record for the facts about a pair.
import type { Facts, Policy } from "../../decide/facts.ts";
import { covers, type SyncRecord } from "../../decide/record.ts";
import { type FileFacts, type InGit, sidesOf } from "../../decide/side.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { Problem } from "../../notebook/problem.ts";
import { quickDigestOf } from "../../system/digest.ts";
import type { Context } from "../context.ts";
import type { RunOptions } from "../options.ts";
import { keepsOutputs, type Pair, type PairFile } from "../pair/pair.ts";
import { olderThan, plainFileInPlace } from "../report/failures.ts";
import { storeOf } from "../stores.ts";
import { filesInGit, withFilesLeftOut, withNamesOfGit } from "./in-git.ts";
import { recallRenamed, withFormerNames } from "./renamed.ts";
import { withWidgetStateOf } from "./widget-state.ts";

/** A stash that lies deeper than this is seldom popped before the next sync. */
const MOST_STASHES = 4;

export interface Gathered {
  readonly pair: Pair;
  readonly facts: Facts;
  /** The file that the record was kept under before a rename. */
  readonly renamedFrom?: string | undefined;
}

export async function gather(found: Pair, options: RunOptions, context: Context): Promise<Gathered> {
  if (options.requiresNewest) requireNewest(found, context.cwd);
  if (found.files.length === 1) return gatherAlone(found, options);
  const { records } = storeOf(found.repository, context);
  const [whole, stashes] = await Promise.all([
    withNamesOfGit(found).then(withFilesLeftOut),
    found.repository?.stashes(),
  ]);
  const own = records.read(whole.files[0].real);
  const present = await factsOfFiles(whole, await filesInGit(whole), options, own);

  const renamed = await recallRenamed(whole, present, own, records);
  const pair = renamed ? withFormerNames(whole, renamed) : whole;
  const stored = renamed?.record ?? own;
  const files = renamed ? await factsOfFiles(pair, await filesInGit(pair), options, stored) : present;
  const facts: Facts = {
    ...factsOf(pair, files, options),
    record: stored && covers(stored, files) ? withWidgetStateOf(files[0].content, stored, pair) : undefined,
    isRenamed: !!renamed,
    stashes: stashes?.slice(0, MOST_STASHES).map(({ id }) => id) ?? [],
  };
  return { pair, facts, renamedFrom: renamed?.file };
}

/** A notebook that has no twin has no record, and only a commit needs git's word on it. */
async function gatherAlone(found: Pair, options: RunOptions): Promise<Gathered> {
  const pair = options.isInCommit ? await withNamesOfGit(found) : { ...found, repository: undefined };
  return { pair, facts: factsOf(pair, await factsOfFiles(pair, await filesInGit(pair), options, undefined), options) };
}

function factsOf(pair: Pair, files: Facts["files"], options: RunOptions): Facts {
  const { isNamed, isPairedByText } = pair;
  return {
    policy: policyOf(pair, options),
    files,
    isNamed,
    isPairedByText,
    record: undefined,
    isRenamed: false,
    stashes: [],
  };
}

function policyOf({ settings }: Pair, options: RunOptions): Policy {
  const { prefer, withoutBase = "ask", missingTwins = "create" } = options;
  return {
    strategy: settings.strategy ?? "auto",
    prefer,
    withoutBase,
    missingTwins,
    datesTexts: settings.touch_text !== false,
  };
}

async function factsOfFiles(
  pair: Pair,
  inGit: readonly InGit[],
  { formats, trustsNames }: RunOptions,
  record: SyncRecord | undefined,
): Promise<Facts["files"]> {
  // A named text that is being paired is read as what it is, and then written in its twin's format.
  const adopted = formats && trustsNames ? pair.file : undefined;
  const files: FileFacts[] = [];
  for (const [i, file] of pair.files.entries()) {
    const { path, role, isLeftOut, movedFrom } = file;
    files.push({
      path,
      role,
      kind: isIpynb(path) ? "ipynb" : keepsOutputs(file) ? "text with outputs" : "text",
      onDisk: sightingOf(file, pair.files.length > 1, record),
      readFrom: isLeftOut ? "index" : movedFrom === undefined ? undefined : "former name",
      inGit: inGit[i] ?? {},
      ...(await contentOf(file, path === adopted)),
    });
  }
  const checked = files.map((file) => (file.path === adopted ? file : unlessOrdinary(file, files, pair)));
  return checked as [FileFacts, ...FileFacts[]];
}

function sightingOf({ role, state }: PairFile, isPaired: boolean, record: SyncRecord | undefined): FileFacts["onDisk"] {
  if (!state) return undefined;
  const { stamp, birth, modified, bytes } = state;
  const left = record?.files[role]?.left;
  const digest = stamp === left?.stamp ? left.digest : isPaired ? quickDigestOf(bytes) : "";
  return { stamp, digest, birth, modified };
}

async function contentOf(
  { reading, spec }: PairFile,
  isAdopted: boolean,
): Promise<Pick<FileFacts, "content" | "trouble">> {
  if (!reading) return { content: undefined };
  try {
    const isForeign = isAdopted && !reading.isIpynb && !reading.shows(reading.formatAs(spec));
    return { content: await reading.content(isForeign ? {} : spec) };
  } catch (problem) {
    if (!(problem instanceof Problem)) throw problem;
    return { content: undefined, trouble: { problem, hasMarkers: Buffer.from(reading.bytes).includes("<<<<<<<") } };
  }
}

/** An ordinary module or page that has a twin's name is neither trusted nor overwritten. */
function unlessOrdinary(file: FileFacts, files: readonly FileFacts[], pair: Pair): FileFacts {
  const { content, path } = file;
  if (!content || !("dialect" in content) || content.text.trim() === "" || files.length === 1) return file;
  const { format, context } = content.dialect;
  if (pair.files.find((each) => each.path === path)?.reading?.shows(format)) return file;

  const sides = sidesOf(files) ?? [];
  const own = sides.find((side) => side.path === path);
  const other = sides.find((side) => side.notebook !== own?.notebook);
  // Some notebooks, such as one of prose alone in MyST with no header, show no sign of being one.
  if (!other || !format.recognises?.(format.write(other.notebook, context).text, context)) return file;
  const problem = plainFileInPlace(path, other.path, format.name);
  return { ...file, content: undefined, trouble: { problem, hasMarkers: false } };
}

function requireNewest({ file, files }: Pair, cwd: string): void {
  const own = files.find(({ path }) => path === file)?.state?.modified ?? 0;
  const newer = files.find(({ state }) => state && state.modified > own + 1);
  if (newer) throw olderThan(file, newer.path, cwd);
}
