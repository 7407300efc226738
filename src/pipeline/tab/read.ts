// What an editor's tab is to show.
import { descendantOf, isText, notebookOf } from "../../decide/side.ts";
import type { Tab as Occasion } from "../../decide/tab.ts";
import { stringField } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { missingFile } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { findPair, type Pair, type PairFile, withFiles } from "../pair/pair.ts";
import { ifReadable } from "../pair/reading.ts";
import type { Plan } from "../plan/plan.ts";
import { planFor } from "../run.ts";
import { withoutExcluded } from "../select.ts";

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
  const { decision } = await planForTab(await pairOf(tab.file, context), { kind: "tab follows", ...tab }, context);
  if (decision.tab?.kind === "follow")
    return { file: tab.file, notebook: decision.tab.notebook, base: decision.tab.base };
  return decision.wait ? "later" : "conflict";
}

/** Only a save concerns the twins of the tab's file, and only if the config does not exclude it. */
export async function planForTab(pair: Pair, tab: Omit<Occasion, "role">, context: Context): Promise<Plan> {
  const own = ownFile(pair);
  const { files } = await withoutExcluded([{ file: pair.file, isNamed: false }], context);
  const concerned = tab.kind === "tab saves" && files.length > 0 ? pair : withFiles(pair, [own]);
  return planFor(concerned, { occasion: () => ({ ...tab, role: own.role }) }, context);
}

function ownFile({ file, files }: Pair): PairFile {
  return files.find(({ path }) => path === file) ?? files[0];
}

/** A text takes from `earlier` all that it does not show. */
async function notebookIn({ path, reading, spec }: PairFile, earlier: Notebook | undefined): Promise<Notebook> {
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
