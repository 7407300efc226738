// A pair's past in git, with renames followed.
import type { Facts, GitState, Snapshot } from "../../decide/facts.ts";
import { type ByRole, recordedBlobs, sameByRole } from "../../decide/record.ts";
import { agreedState, blobsOf, type Sides } from "../../decide/side.ts";
import { formerPaths } from "../../git/changes.ts";
import type { Pair } from "../pair/pair.ts";
import { byRole, snapshotOf } from "./in-git.ts";

/** A pair that was committed out of step this often has no base worth the search. */
const MOST_STATES = 100;

/** A file that git does not hold stands in as it is now, so git can prove it unedited and nothing else. */
export async function agreedInGit(pair: Pair, facts: Facts, sides: Sides): Promise<GitState | undefined> {
  const recorded = facts.record ? [recordedBlobs(facts.record, "index"), recordedBlobs(facts.record, "head")] : [];
  const tried: ByRole[] = [];
  for await (const { blobs, isIndex } of blobsOverTime(pair, facts, sides)) {
    const isHeld = sides.some(({ role }) => blobs[role] !== undefined);
    if (isHeld && !tried.some((other) => sameByRole(other, blobs))) {
      const inGit = await snapshotOf(pair, blobs);
      const held = sides.flatMap(({ role, content }) =>
        blobs[role] === undefined ? content : (inGit.get(role) ?? []),
      );
      const agreed = held.length === sides.length ? agreedState(held) : undefined;
      if (agreed) return { blobs, agreed };
      tried.push(blobs);
    }
    const isOlderThanRecord = !isIndex && recorded.some((other) => sameByRole(other, blobs));
    if (isOlderThanRecord || tried.length >= MOST_STATES) break;
  }
  return undefined;
}

async function* blobsOverTime(
  pair: Pair,
  facts: Facts,
  sides: Sides,
): AsyncGenerator<{ blobs: ByRole; isIndex?: true }> {
  const { repository } = pair;
  if (!repository) return;
  yield { blobs: blobsOf(facts.files, "index"), isIndex: true };
  const { paths, blobs } = await beforeStagedRename(pair, facts);
  yield { blobs };

  const roles = sides.map(({ role }) => role);
  if (roles.some((role) => blobs[role] === undefined)) return;
  for await (const earlier of repository.history().statesOf(roles.map((role) => paths[role] ?? ""))) {
    const pathsThen = Object.fromEntries(roles.map((role, i) => [role, earlier.paths[i] ?? ""]));
    yield { blobs: await blobsAt(earlier.revision, pathsThen, pair) };
  }
}

export async function headOf(pair: Pair, facts: Facts): Promise<Snapshot> {
  return snapshotOf(pair, (await beforeStagedRename(pair, facts)).blobs);
}

/** The files' blobs in a revision, under their present names or under those of their last sync. */
export async function blobsIn(revision: string, pair: Pair, facts: Facts): Promise<ByRole> {
  const { repository, files, formerPaths: former } = pair;
  const { paths } = await beforeStagedRename(pair, facts);
  const formerly = former && byRole(files, (file) => repository?.relative(former[files.indexOf(file)] ?? file.real));
  return { ...(await blobsAt(revision, formerly ?? {}, pair)), ...(await blobsAt(revision, paths, pair)) };
}

/** The names and blobs that HEAD has for the files. */
async function beforeStagedRename(
  { repository, files }: Pair,
  facts: Facts,
): Promise<Record<"paths" | "blobs", ByRole>> {
  const head = blobsOf(facts.files, "head");
  const now = files.map(({ inGit = "" }) => inGit);
  const isAdded = facts.files.some(({ inGit }) => inGit.index !== undefined && inGit.head === undefined);
  const former = repository && isAdded ? formerPaths(now, await repository.stagedWithRenames()) : now;
  const paths = byRole(files, (file) => former[files.indexOf(file)] || undefined);
  const staged = await repository?.staged();
  return { paths, blobs: byRole(files, ({ role }) => head[role] ?? staged?.get(paths[role] ?? "")?.formerId) };
}

async function blobsAt(revision: string, paths: ByRole, { repository }: Pair): Promise<ByRole> {
  const blobs: Record<string, string> = {};
  for (const [role, path] of Object.entries(paths)) {
    const id = await repository?.blobId(`${revision}:${path}`);
    if (id !== undefined) blobs[role] = id;
  }
  return blobs;
}
