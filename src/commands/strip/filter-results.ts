// The filter keeps what it strips from the work tree, and gives it back to that work tree alone.
import fs from "node:fs";
import path from "node:path";
import { exchangeResults, isBare, looksCleared, resultsOf } from "../../decide/results.ts";
import { locationAt } from "../../git/locate.ts";
import type { Repository } from "../../git/repository.ts";
import { sameCarried } from "../../notebook/carried.ts";
import { jsonEqual } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { sameResults } from "../../notebook/same-cells.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import type { Context } from "../../pipeline/context.ts";
import { storeOf } from "../../pipeline/stores.ts";
import { decodeNotebook } from "../../system/encoding.ts";
import { fileHolds, sameBytes, statsOf } from "../../system/files.ts";
import { type Strip, strippedBytes } from "./bytes.ts";

interface Passing {
  readonly file: string;
  readonly content: Uint8Array;
}

/** git also cleans blobs, as for a merge. Those say nothing about the outputs that the user has. */
export async function keepResults(notebook: Notebook, { file, content }: Passing, context: Context): Promise<void> {
  const repository = await ownRepository(context);
  if (!repository || !fileHolds(file, content)) return;
  const { results } = storeOf(repository, context);
  const store = results.read(file);
  const forgets = looksCleared(notebook, store);
  results.change(file, { forgets, keeps: forgets ? [] : resultsOf(notebook, store), isBare: isBare(notebook) });
}

/** The file must still strip to its blob, or git would show it as modified. */
export async function withKeptResults(
  { file, content, namesBlob }: Passing & { readonly namesBlob: boolean },
  strip: Strip,
  context: Context,
): Promise<Uint8Array> {
  const repository = await ownRepository(context);
  if (!repository || !(await isCheckout(file, namesBlob, repository, context))) return content;
  const { results } = storeOf(repository, context);
  const store = results.read(file);
  if (store.kept.length === 0) return content;

  const { utf8, encode } = decodeNotebook(content);
  const committed = readIpynb(utf8);
  const returned = await asFarAsStripped(exchangeResults(committed, undefined, store).notebook, committed, strip);
  const bytes = encode(writeIpynb(returned));
  const isUnmodified = sameBytes(await strippedBytes(bytes, strip), content);
  results.change(file, { forgets: false, keeps: [], isBare: isBare(isUnmodified ? returned : committed) });
  return isUnmodified ? bytes : content;
}

/** A cell gets back only what the filter takes away again. The rest is as the commit has it. */
async function asFarAsStripped(returned: Notebook, committed: Notebook, strip: Strip): Promise<Notebook> {
  const stripped = (await strip(returned)).cells;
  const cells = committed.cells.map((cell, i) => {
    const [whole = cell, again = cell] = [returned.cells[i], stripped[i]];
    const { metadata } = jsonEqual(again.metadata, cell.metadata) ? whole : cell;
    const { attachments } = sameCarried(again.attachments, cell.attachments) ? whole : cell;
    const { outputs, executionCount } = sameResults({ ...again, attachments: cell.attachments }, cell) ? whole : cell;
    return whole === cell ? cell : { ...cell, metadata, attachments, outputs, executionCount };
  });
  return { ...committed, cells };
}

/** `git --work-tree=ELSEWHERE checkout` is an export. */
async function ownRepository(context: Context): Promise<Repository | undefined> {
  const repository = await context.repository();
  const isOwn = repository && locationAt(context.cwd, context.env)?.gitDir === repository.gitDir;
  return isOwn ? repository : undefined;
}

/**
 * git removes or empties a file before it writes it anew. A checkout then holds the index's lock, and `git apply`, with which hook
 * runners put changes back, names no blob. An archive, a diff and `cat-file` name one, and hold no lock.
 */
async function isCheckout(
  file: string,
  namesBlob: boolean,
  repository: Repository,
  context: Context,
): Promise<boolean> {
  if ((statsOf(file)?.size ?? 0) > 0) return false;
  if (namesBlob) return fs.existsSync(`${context.env.GIT_INDEX_FILE ?? path.join(repository.gitDir, "index")}.lock`);
  // Before 2.27, git names none for any of them.
  return repository.hasGitOfAtLeast(2, 27);
}
