import { isBlob } from "../../git/blob-id.ts";
import { formerPaths } from "../../git/changes.ts";
import type { GitBase } from "../../decide/base.ts";
import { sameSources } from "../../decide/marks.ts";
import type { ByRole, SyncRecord } from "../../decide/record.ts";
import { areInStep, sidesOf, type Version } from "../../decide/side.ts";
import { blobReading, blobVersion, byRole, headIds, indexIds } from "./in-git.ts";
import type { Pair } from "../pair/pair.ts";

/** A pair that was committed out of step this often has no base worth the search. */
const MOST_STATES = 100;

/**
 * The latest state in which the files agreed: the index's, else HEAD's, else an earlier commit's. A file that git
 * does not hold must agree with such a state as it is now, so git can prove it unedited and nothing else.
 */
export async function gitBase(
  pair: Pair,
  versions: readonly Version[],
  record: SyncRecord | undefined,
): Promise<GitBase | undefined> {
  let isNew = true;
  let hasPassedRecord = false;
  const tried = new Set<string>();
  for await (const { names, from } of statesOf(pair)) {
    if (tried.size >= MOST_STATES || (from === "history" && !isNew)) break;
    if (tried.size === tried.add(JSON.stringify(names)).size) continue;
    const blobs = new Map<string, Uint8Array>();
    const held: (Version | undefined)[] = [];
    for (const now of versions) {
      const file = pair.files.find(({ role }) => role === now.role);
      const reading = file && (await blobReading(pair, file, names[now.role]));
      if (reading) blobs.set(now.role, reading.bytes);
      held.push(file && reading ? await blobVersion(pair, file, reading, names[now.role] ?? "") : now);
    }
    if (blobs.size === 0) continue;
    const isNoted = (ids: ByRole | undefined): boolean =>
      [...blobs].every(([role, bytes]) => ids?.[role] && isBlob(bytes, ids[role]));
    if (isNoted(record?.index) || isNoted(record?.head)) isNew = false;
    const [first, ...others] = held.filter((version) => version !== undefined);
    const sides = first && others.length + 1 === held.length ? sidesOf([first, ...others]) : undefined;
    // The commits lead from here through the recorded state, so that is the later one.
    if (from === "history" && !isNew && hasPassedRecord) break;
    if (!sides) continue;
    const isBack = from === "index" && !isNew && !isNoted(record?.index);
    if (areInStep(sides)) return { notebook: sides[0].notebook, isNew, isBack };
    hasPassedRecord ||= !!record && sides.some(({ notebook }) => sameSources(notebook, record.agreed));
  }
  return undefined;
}

async function* statesOf(
  pair: Pair,
): AsyncGenerator<{ readonly names: ByRole; readonly from: "index" | "HEAD" | "history" }> {
  const { repository } = pair;
  if (!repository) return;
  yield { names: await indexIds(pair), from: "index" };

  const files = pair.files.filter(({ inGit, state }) => inGit !== undefined && state);
  let paths = files.map(({ inGit = "" }) => inGit);
  let names = await headIds(pair);
  const staged = await repository.staged();
  if (paths.some((path) => staged.get(path)?.status === "A")) {
    paths = formerPaths(paths, await repository.stagedWithRenames());
    names = { ...byRole(files, (file) => staged.get(paths[files.indexOf(file)] ?? "")?.formerId), ...names };
  }
  yield { names, from: "HEAD" };

  if (files.length < 2 || files.some(({ role }) => !names[role])) return;
  for await (const earlier of (await repository.history()).statesOf(paths)) {
    yield {
      names: byRole(files, (file) => `${earlier.revision}:${earlier.paths[files.indexOf(file)]}`),
      from: "history",
    };
  }
}
