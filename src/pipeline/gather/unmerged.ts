// A pair in the middle of a conflicted merge, rebase or `git stash pop`.
import path from "node:path";
import type { Repository, Stages } from "../../git/repository.ts";
import type { JsonObject } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { withOutputsFrom } from "../../merge/changes.ts";
import type { SyncRecord } from "../../decide/record.ts";
import { isText } from "../../decide/side.ts";
import { agrees, applyText, parseText, updateText } from "../../twin/text-form.ts";
import { realPath } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { holdsBlob, indexIds } from "./in-git.ts";
import type { Pair } from "../pair/pair.ts";
import { ifReadable, Reading, wholeNotebook } from "../pair/reading.ts";
import type { Settled } from "./settle.ts";

/** For the pairing of a notebook that cannot be read, as when git's markers are in it. */
export async function metadataInIndex(file: string, context: Context): Promise<JsonObject | undefined> {
  const real = realPath(file);
  const repository = await context.repositoryAround(path.dirname(real));
  if (!repository) return undefined;
  const inGit = repository.relative(real);
  const ids = [(await repository.index()).get(inGit)?.[0], ...((await stagesOf(repository, inGit))?.slice(2) ?? [])];
  return (await notebooksIn(repository, ids))[0]?.metadata;
}

/** Undefined if the notebook is not unmerged, or has been resolved already, by nbpair or by hand. */
export async function stagesToRebuild(pair: Pair, record: SyncRecord | undefined): Promise<Stages | undefined> {
  const [ipynb, ...texts] = pair.files;
  const stages = pair.repository && (await stagesOf(pair.repository, ipynb.inGit ?? ""));
  if (!stages || !ipynb.reading) return undefined;
  const notebook = await wholeNotebook(ipynb.reading);
  // git remembers the stages of a resolved file for long, so later damage is not put down to that merge.
  if (!notebook) return Buffer.from(ipynb.reading.bytes).includes("<<<<<<<") ? stages : undefined;
  if (record?.rebuilt === stages.join()) return undefined;
  if (pair.repository && hasOwnLines(notebook, await notebooksIn(pair.repository, stages))) return undefined;
  for (const { reading, spec } of texts) {
    const content = await reading?.content(spec);
    if (content && isText(content) && !agrees(notebook, content)) return stages;
  }
  // Where git merges no notebooks, it leaves ours, which lacks their outputs.
  return holdsBlob(ipynb, stages[2]) ? stages : undefined;
}

/** Gives a notebook that is missing or unmerged the outputs that still apply, from its versions in the index. */
export async function withOutputsFromIndex(settled: Settled, stages: Stages | undefined): Promise<Settled> {
  const { pair, sides, reconciled } = settled;
  const { text } = sides[0];
  if (!pair.repository || !text || !("notebook" in reconciled)) return settled;
  const versions = await notebooksIn(pair.repository, stages?.slice(2) ?? [(await indexIds(pair))[pair.files[0].role]]);
  const rebuiltFrom = stages?.join();
  if (!versions[0]) return { ...settled, rebuiltFrom };
  const resolved = parseText(updateText(text, reconciled.notebook), text.dialect);
  const notebook = withOutputsFrom(applyText(versions[0], resolved), versions);
  return { ...settled, reconciled: { kind: "merged", notebook }, rebuiltFrom };
}

/** Whether someone has typed into the notebook since the merge, so that rebuilding it would lose an edit. */
function hasOwnLines(notebook: Notebook, versions: readonly Notebook[]): boolean {
  const linesOf = ({ cells }: Notebook): string[] => cells.flatMap(({ source }) => source.split(/\r?\n/));
  const known = new Set(versions.flatMap(linesOf));
  return linesOf(notebook).some((line) => line !== "" && !known.has(line) && !/^([<=>|])\1{2,}( |$)/.test(line));
}

/** Also for a file that was staged with its conflict still in it. */
async function stagesOf(repository: Repository, file: string): Promise<Stages | undefined> {
  const stages = (await repository.index()).get(file);
  return stages?.[0] === undefined ? stages : (await repository.resolved()).get(file);
}

async function notebooksIn(repository: Repository, ids: Stages): Promise<Notebook[]> {
  const blobs = await repository.blobs(ids.filter((id) => id !== undefined));
  const read = blobs.map((bytes) => ifReadable(() => bytes && new Reading("", bytes, {}, ".ipynb").notebook));
  return (await Promise.all(read)).filter((notebook) => notebook !== undefined);
}
