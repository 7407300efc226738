// Asks the rules about an editor's tab.
import path from "node:path";
import { descendantOf, isText, notebookOf } from "../../decide/side.ts";
import type { TabEvent } from "../../decide/tab-terms.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { stringField } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { missingFile } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { findPair, type Pair, type PairFile, withFiles } from "../pair/pair.ts";
import { ifReadable } from "../pair/reading.ts";
import type { Plan } from "../plan/plan.ts";
import { dialectFor, textBytes } from "../plan/print-file.ts";
import { planFor } from "../run.ts";
import { withoutExcluded } from "../select.ts";
import { fingerprint } from "./fingerprint.ts";

/** A text as a notebook, with the outputs of its .ipynb. */
export async function notebookToShow(file: string, context: Context): Promise<Notebook> {
  const pair = await pairOf(file, undefined, context);
  const [{ reading }] = pair.files;
  const ipynb = reading?.isIpynb ? await ifReadable(() => reading.notebook) : undefined;
  return ipynb ? notebookIn(ownFile(pair), ipynb) : withLanguageInfo(await notebookIn(ownFile(pair), undefined));
}

/** A file that the config excludes has no twins. */
export async function planForTab(pair: Pair, event: TabEvent, context: Context): Promise<Plan> {
  const own = ownFile(pair);
  const { files } = await withoutExcluded([{ file: pair.file, isNamed: false }], context);
  const concerned = files.length > 0 ? pair : withFiles(pair, [own]);
  return planFor(concerned, { occasion: () => ({ ...event, role: own.role, fingerprint }) }, context);
}

/** If the file is missing, its pair is the one that it would have with the tab's notebook in it. */
export async function pairOfTab(file: string, event: TabEvent, context: Context): Promise<Pair> {
  return pairOf(file, event.kind === "tab looks" ? event.base.inputs : event.notebook, context);
}

async function pairOf(file: string, shown: Notebook | undefined, context: Context): Promise<Pair> {
  const standIn = async (): Promise<Uint8Array | undefined> => shown && newFileOf(file, shown, context);
  const pair = await findPair({ file, isNamed: true }, { unpaired: "always", trustsNames: true, standIn }, context);
  if (!pair) throw new Problem("is not a notebook", { file });
  return pair;
}

export async function newFileOf(file: string, notebook: Notebook, context: Context): Promise<Uint8Array> {
  if (isIpynb(file)) return writeIpynb(notebook);
  const { formatOptions } = await context.configs.for(path.dirname(file));
  const spec = { extension: path.extname(file) };
  const dialect = await dialectFor(spec, undefined, notebook, { formatOptions, trust: context.trust });
  return textBytes({ notebook }, { dialect, existing: undefined, parsed: undefined });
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

/** Jupyter picks a kernel by this, where a notebook names none. */
function withLanguageInfo(notebook: Notebook): Notebook {
  const name = stringField(notebook.metadata, "jupytext", "main_language");
  return name === undefined ? notebook : { ...notebook, metadata: { language_info: { name }, ...notebook.metadata } };
}
