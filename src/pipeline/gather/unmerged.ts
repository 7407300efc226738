// A pair in the middle of a conflicted merge, rebase or `git stash pop`.
import type { SyncRecord } from "../../decide/record.ts";
import type { Content } from "../../decide/side.ts";
import { isToRebuild } from "../../decide/unmerged.ts";
import type { Stages } from "../../git/index-listing.ts";
import type { Notebook } from "../../notebook/model.ts";
import type { Pair } from "../pair/pair.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { wholeNotebook } from "../pair/reading.ts";
import { blobIds, holdsBlob, readBlob } from "./in-git.ts";

/** The notebook's unmerged blobs, if it is to be rebuilt from its text. */
export async function stagesToRebuild(pair: Pair, record: SyncRecord | undefined): Promise<Stages | undefined> {
  const { repository } = pair;
  const [ipynb, ...others] = pair.files;
  const { inGit, reading } = ipynb;
  if (!repository || inGit === undefined || !reading?.isIpynb || !others.some(({ state }) => state)) return undefined;
  const entry = (await repository.index()).get(inGit);
  const notebook = entry && (await wholeNotebook(reading));
  if (!entry || (notebook && entry[0] !== undefined)) return undefined;
  const stages = await repository.conflictOf(inGit);
  // git remembers the stages of a resolved file for long, so later damage is not put down to that merge.
  if (!stages || (!notebook && !Buffer.from(reading.bytes).includes("<<<<<<<"))) return undefined;

  const texts: Content[] = [];
  for (const text of others) if (text.reading) texts.push(await text.reading.content(text.spec));
  const unmerged = {
    notebook: notebook ?? ("marked" as const),
    inIndex: await notebooksOf(pair, stages),
    texts,
    isOurs: holdsBlob(ipynb, stages[2]),
    wasRebuilt: record?.rebuilt === stages.join(),
  };
  return isToRebuild(unmerged) ? stages : undefined;
}

/** Ours and theirs of an unmerged notebook, or what is staged of a missing one. */
export async function notebooksInIndex(pair: Pair, stages: Stages | undefined): Promise<Notebook[]> {
  const [{ path, role }] = pair.files;
  if (!isIpynb(path)) return [];
  return notebooksOf(pair, stages?.slice(2) ?? [(await blobIds(pair)).index[role]]);
}

async function notebooksOf(pair: Pair, blobs: Stages): Promise<Notebook[]> {
  const readings = await Promise.all([...blobs].map((id) => readBlob(pair, pair.files[0], id)));
  return readings.flatMap((reading) => reading?.notebook ?? []);
}
