// A pair's past in git, with renames followed.
import type { Facts, GitState, Snapshot } from "../../decide/facts.ts";
import { type ByRole, recordedBlobs, sameByRole } from "../../decide/record.ts";
import { agreedState, blobsOf, type Sides } from "../../decide/side.ts";
import { formerPaths } from "../../git/changes.ts";
import type { Pair } from "../pair/pair.ts";
import { agreedUnderConfigOf } from "./former-config.ts";
import { byRole, snapshotOf } from "./in-git.ts";

/** A pair that was committed out of step this often has no base worth the search. */
const MOST_STATES = 100;
/** As a revision, which git reads so in `:PATH`. */
const INDEX = "";

/** A file that git does not hold stands in as it is now, so git can prove it unedited and nothing else. */
export async function agreedInGit(pair: Pair, facts: Facts, sides: Sides): Promise<GitState | undefined> {
  const recorded = facts.record ? [recordedBlobs(facts.record, "index"), recordedBlobs(facts.record, "head")] : [];
  const tried: ByRole[] = [];
  for await (const { blobs, revision } of blobsOverTime(pair, facts, sides)) {
    if (sides.some(({ role }) => blobs[role] !== undefined)) {
      const inGit = await snapshotOf(pair, blobs);
      const held = sides.flatMap(({ role, content }) =>
        blobs[role] === undefined ? content : (inGit.get(role) ?? []),
      );
      const isWhole = held.length === sides.length;
      const isNew = !tried.some((other) => sameByRole(other, blobs));
      const agreed = isWhole && isNew ? agreedState(held) : undefined;
      if (agreed) return { blobs, agreed };
      // The same blobs come again with the commit that wrote them, whose config may be another.
      const formerly = isWhole ? await agreedUnderConfigOf(revision, held, pair) : undefined;
      if (formerly) return { blobs, ...formerly };
      if (isNew) tried.push(blobs);
    }
    const isOlderThanRecord = revision !== INDEX && recorded.some((other) => sameByRole(other, blobs));
    if (isOlderThanRecord || tried.length >= MOST_STATES) break;
  }
  return undefined;
}

async function* blobsOverTime(
  pair: Pair,
  facts: Facts,
  sides: Sides,
): AsyncGenerator<{ blobs: ByRole; revision: string }> {
  const { repository } = pair;
  if (!repository) return;
  yield { blobs: blobsOf(facts.files, "index"), revision: INDEX };
  const { paths, blobs } = await beforeStagedRename(pair, facts);
  yield { blobs, revision: "HEAD" };

  const roles = sides.map(({ role }) => role);
  if (roles.some((role) => blobs[role] === undefined)) return;
  for await (const earlier of repository.history().statesOf(roles.map((role) => paths[role] ?? ""))) {
    const pathsThen = Object.fromEntries(roles.map((role, i) => [role, earlier.paths[i] ?? ""]));
    yield { blobs: await blobsAt(earlier.revision, pathsThen, pair), revision: earlier.revision };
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
