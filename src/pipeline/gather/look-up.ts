// The facts that cost a question to git.
import type { Commit, DearFacts, Facts, GitState, Snapshot } from "../../decide/facts.ts";
import { type ByRole, knows, sameByRole } from "../../decide/record.ts";
import { agreedState } from "../../decide/side.ts";
import { formerPaths } from "../../git/changes.ts";
import type { Pair } from "../pair/pair.ts";
import { byRole, snapshotOf } from "./in-git.ts";

/** A pair that was committed out of step this often has no base worth the search. */
const MOST_STATES = 100;

export const lookUp: { [Name in keyof DearFacts]: (pair: Pair, facts: Facts) => Promise<DearFacts[Name]> } = {
  states: statesUntilAgreed,
  index: (pair, { index }) => snapshotOf(pair, index),
  head: async (pair, facts) => snapshotOf(pair, (await beforeStagedRename(pair, facts)).blobs),
  headOfRecord,
  recentCommits,
  lastCommitted,
};

/** A file that git does not hold stands in as it is now, so git can prove it unedited and nothing else. */
async function statesUntilAgreed(pair: Pair, facts: Facts): Promise<GitState[]> {
  const { sides, record } = facts;
  const states: GitState[] = [];
  for await (const { from, blobs } of blobsOverTime(pair, facts)) {
    const isHeld = sides.some(({ role }) => blobs[role] !== undefined);
    if (isHeld && !states.some((state) => sameByRole(state.blobs, blobs))) {
      const inGit = await snapshotOf(pair, blobs);
      const held = sides.flatMap(({ role, content }) =>
        blobs[role] === undefined ? content : (inGit.get(role) ?? []),
      );
      states.push({ from, blobs, agreed: held.length === sides.length ? agreedState(held) : undefined });
    }
    const isOlderThanRecord = from !== "index" && record && knows(record, blobs);
    if (states.at(-1)?.agreed || isOlderThanRecord || states.length >= MOST_STATES) break;
  }
  return states;
}

async function* blobsOverTime(pair: Pair, facts: Facts): AsyncGenerator<Omit<GitState, "agreed">> {
  const { repository } = pair;
  if (!repository) return;
  yield { from: "index", blobs: facts.index };
  const { paths, blobs } = await beforeStagedRename(pair, facts);
  yield { from: "HEAD", blobs };

  const roles = facts.sides.map(({ role }) => role);
  if (roles.some((role) => blobs[role] === undefined)) return;
  for await (const earlier of repository.history().statesOf(roles.map((role) => paths[role] ?? ""))) {
    const pathsThen = Object.fromEntries(roles.map((role, i) => [role, earlier.paths[i] ?? ""]));
    yield { from: "history", blobs: await blobsAt(earlier.revision, pathsThen, pair) };
  }
}

/** The names and blobs that HEAD has for the files. */
async function beforeStagedRename(
  { repository, files }: Pair,
  { index, head }: Facts,
): Promise<Record<"paths" | "blobs", ByRole>> {
  const now = files.map(({ inGit = "" }) => inGit);
  const isAdded = Object.keys(index).some((role) => head[role] === undefined);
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

function headOfRecord(pair: Pair, { record }: Facts): Promise<Snapshot> {
  const { head = {}, index = {} } = record ?? {};
  return snapshotOf(pair, Object.keys(head).length > 0 ? head : index);
}

async function recentCommits(pair: Pair, facts: Facts): Promise<Commit[]> {
  const { repository, files, formerPaths: former } = pair;
  const { paths } = await beforeStagedRename(pair, facts);
  const formerly = former && byRole(files, (file) => repository?.relative(former[files.indexOf(file)] ?? file.real));
  const commits: Commit[] = [];
  for (const id of (await repository?.recentCommits()) ?? []) {
    const blobs = { ...(await blobsAt(id, formerly ?? {}, pair)), ...(await blobsAt(id, paths, pair)) };
    const known = commits.find((commit) => sameByRole(commit.blobs, blobs));
    commits.push(known ?? { blobs, files: await snapshotOf(pair, blobs) });
  }
  return commits;
}

async function lastCommitted(pair: Pair, { missing }: Facts): Promise<Snapshot> {
  const known = await pair.repository?.lastBlobs();
  const files = pair.files.filter(({ role }) => missing.includes(role));
  return snapshotOf(
    pair,
    byRole(files, ({ inGit = "" }) => known?.get(inGit)),
  );
}
