// A tab is an editor's view of one file as a notebook. Its base is the version that it last loaded or saved.
import { descendantOf, isText, notebookOf } from "../../decide/side.ts";
import { whoIsAtWork } from "../../git/at-work.ts";
import { withOutputsFrom } from "../../merge/changes.ts";
import { mergeNotebooks } from "../../merge/merge.ts";
import { stringField } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { missingFile } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { findPair, type Pair, type PairFile } from "../pair/pair.ts";
import { ifReadable } from "../pair/reading.ts";
import { untilStill } from "../save/half-written.ts";

export interface Tab {
  readonly file: string;
  readonly notebook: Notebook;
  readonly base: Notebook;
}

/** A text as a notebook, with the outputs of its .ipynb. */
export async function notebookToShow(file: string, context: Context): Promise<Notebook> {
  const pair = await pairOf(file, context);
  const [{ reading }] = pair.files;
  const ipynb = reading?.isIpynb ? await ifReadable(() => reading.notebook) : undefined;
  return ipynb ? notebookIn(ownFile(pair), ipynb) : withLanguageInfo(await notebookIn(ownFile(pair), undefined));
}

/**
 * The tab with the edits that its file has had since the base, and its new base. Edits that conflict with the tab's
 * are left for its next save to show.
 */
export async function caughtUp(tab: Tab, context: Context): Promise<Tab | "conflict" | "later"> {
  const pair = await pairOf(tab.file, context);
  const base = await notebookIn(ownFile(pair), tab.base);
  // What a hook runner has put aside, or an editor has yet to write, would take its outputs with it.
  const mayBeCutShort = base.cells.length < tab.base.cells.length && untilStill(tab.file);
  if (mayBeCutShort || (pair.repository && (await whoIsAtWork(pair.repository, context.env)))) return "later";

  const { notebook, conflicts } = mergeNotebooks(tab.base, tab.notebook, base, "ours");
  if (conflicts.length > 0) return "conflict";
  return { ...tab, base, notebook: withOutputsFrom(notebook, [tab.notebook]) };
}

export function ownFile({ file, files }: Pair): PairFile {
  return files.find(({ path }) => path === file) ?? files[0];
}

/** A text takes from `earlier` all that it does not show. */
export async function notebookIn({ path, reading, spec }: PairFile, earlier: Notebook | undefined): Promise<Notebook> {
  if (!reading) throw missingFile(path);
  const content = await reading.content(spec);
  return isText(content) && earlier ? descendantOf(earlier, content) : notebookOf(content);
}

export async function pairOf(file: string, context: Context): Promise<Pair> {
  const pair = await findPair({ file, isNamed: true }, { unpaired: "always", trustsNames: true }, context);
  if (!pair) throw new Problem("is not a notebook", { file });
  return pair;
}

/** Jupyter picks a kernel by this, where a notebook names none. */
function withLanguageInfo(notebook: Notebook): Notebook {
  const name = stringField(notebook.metadata, "jupytext", "main_language");
  return name === undefined ? notebook : { ...notebook, metadata: { language_info: { name }, ...notebook.metadata } };
}
