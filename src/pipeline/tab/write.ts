// Writes what a tab saves over a file that may have changed since the tab's base. The sync of the pair comes afterwards.
import path from "node:path";
import { isText, readsAs } from "../../decide/side.ts";
import { sameInputs, withOutputsFrom } from "../../merge/changes.ts";
import { type Conflict, type Merged, mergeNotebooks } from "../../merge/merge.ts";
import type { Notebook } from "../../notebook/model.ts";
import { inFile } from "../../notebook/problem.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { sameBytes, statsOf } from "../../system/files.ts";
import { hasOnlyOutputsOf } from "../apply/trust.ts";
import { type Write, writeFiles } from "../apply/write-files.ts";
import type { Context } from "../context.ts";
import { areAsRead, lockOf, type Pair, type PairFile } from "../pair/pair.ts";
import { ifReadable } from "../pair/reading.ts";
import { dialectFor, textBytes } from "../plan/print-file.ts";
import { dispute } from "../save/open-conflict.ts";
import { withoutExcluded } from "../select.ts";
import { signaturesOf, storeOf, turnsOf } from "../stores.ts";
import { notebookIn, ownFile, pairOf, type Tab } from "./read.ts";

/** Places where the tab's version replaced another edit. The step from `written` to `otherwise` brings that back. */
export interface Overruled {
  readonly conflicts: readonly Conflict[];
  readonly written: Notebook;
  readonly otherwise: Notebook;
}

export interface Written {
  /** For the sync: the versions that the written files descend from, where the pair is known to have agreed on them. */
  readonly loaded: ReadonlyMap<string, Uint8Array>;
  readonly overruled?: Overruled | undefined;
}

/** With no base, the tab replaces the file. A text's .ipynb is written too, since the text cannot carry outputs. */
export async function writeTab(
  file: string,
  notebook: Notebook,
  base: Notebook | undefined,
  context: Context,
): Promise<Written> {
  if (!statsOf(file)) return writeNewText(file, notebook, context);
  return inTurn(file, context, async (pair) => {
    const own = ownFile(pair);
    const current = await notebookIn(own, base ?? notebook);
    const tab = { file, notebook, base: base ?? current };
    const { notebook: written, conflicts } = mergedInto(current, tab);
    const targets = new Map([[own, written]]);
    const outputs = conflicts.length === 0 ? await ipynbBeside(pair, tab, context) : undefined;
    if (outputs) targets.set(pair.files[0], outputs);

    const loaded = await agreedVersions([...targets.keys()], pair, context);
    await writeAll(targets, pair, context);
    passTrustOn(notebook, outputs ?? written, context);
    if (conflicts.length === 0) return { loaded };
    reopenConflicts(tab, current, written, pair, context);
    const otherwise = mergeNotebooks(tab.base, notebook, current, "theirs").notebook;
    return { loaded: new Map(), overruled: { conflicts, written, otherwise } };
  });
}

/** Brings back the edits that a tab's save overruled, and keeps whatever the file has got since. */
export function restoreOverruled(
  file: string,
  { written, otherwise }: Omit<Overruled, "conflicts">,
  context: Context,
): Promise<void> {
  return inTurn(file, context, async (pair) => {
    const own = ownFile(pair);
    const current = await notebookIn(own, written);
    const { notebook } = mergeNotebooks(written, current, otherwise, "theirs");
    await writeAll(new Map([[own, notebook]]), pair, context);
    passTrustOn(current, notebook, context);
  });
}

async function inTurn<T>(file: string, context: Context, work: (pair: Pair) => Promise<T>): Promise<T> {
  const found = await pairOf(file, context);
  const endTurn = await turnsOf(context).take(lockOf(found, context), file);
  try {
    const isCurrent = areAsRead(found.files);
    return await work(isCurrent ? found : await pairOf(file, context));
  } finally {
    endTurn();
  }
}

/** The outputs that the user sees are the ones that are saved. */
function mergedInto(current: Notebook, { base, notebook }: Tab): Merged {
  if (sameInputs(base, current)) return { notebook, conflicts: [] };
  const merged = mergeNotebooks(base, notebook, current, "ours");
  return { ...merged, notebook: withOutputsFrom(merged.notebook, [notebook]) };
}

/** Undefined also if it conflicts with the tab, which the sync then finds in the text. */
async function ipynbBeside({ files: [first] }: Pair, tab: Tab, context: Context): Promise<Notebook | undefined> {
  const { reading } = first;
  if (first.path === tab.file || !reading?.isIpynb) return undefined;
  const synced = await withoutExcluded([{ file: tab.file, isNamed: false }], context);
  const current = synced.files.length > 0 ? await ifReadable(() => reading.notebook) : undefined;
  const merged = current && mergedInto(current, tab);
  return merged?.conflicts.length === 0 ? merged.notebook : undefined;
}

async function agreedVersions(files: readonly PairFile[], pair: Pair, context: Context): Promise<Written["loaded"]> {
  const record = storeOf(pair.repository, context).records.read(pair.files[0].real);
  const versions = new Map<string, Uint8Array>();
  for (const { path, spec, reading } of files) {
    if (reading && record && readsAs(record.agreed, await reading.content(spec))) versions.set(path, reading.bytes);
  }
  return versions;
}

async function writeAll(targets: ReadonlyMap<PairFile, Notebook>, pair: Pair, context: Context): Promise<void> {
  const writes: Write[] = [];
  for (const [file, notebook] of targets) {
    const bytes = await bytesFor(file, notebook);
    if (!sameBytes(bytes, file.state?.bytes)) writes.push({ file: file.path, bytes, replaces: file.state });
  }
  await writeFiles(
    writes,
    context,
    pair.files.map(({ real }) => real),
  );
}

async function bytesFor({ path, reading, spec }: PairFile, notebook: Notebook): Promise<Uint8Array> {
  const parsed = await reading?.content(spec);
  if (!parsed || !isText(parsed)) return writeIpynb(notebook);
  return inFile(path, () => textBytes({ notebook }, { dialect: parsed.dialect, existing: reading, parsed }));
}

async function writeNewText(file: string, notebook: Notebook, context: Context): Promise<Written> {
  const { formatOptions } = await context.configs.for(path.dirname(file));
  const spec = { extension: path.extname(file) };
  const dialect = await dialectFor(spec, undefined, notebook, { formatOptions, trust: context.trust });
  const bytes = textBytes({ notebook }, { dialect, existing: undefined, parsed: undefined });
  await writeFiles([{ file, bytes, replaces: undefined }], context);
  return { loaded: new Map() };
}

/** Jupyter signed the notebook as the tab sent it. */
function passTrustOn(signed: Notebook, written: Notebook, context: Context): void {
  const signatures = signaturesOf(context);
  if (signed === written || !signatures.exist() || !hasOnlyOutputsOf(signed, written)) return;
  signatures.passOn(writeIpynb(signed), () => writeIpynb(written));
}

/**
 * The twins may hold the overruled edits, and the record says that the pair agreed on them. The next sync would take
 * the tab's version for a later edit, so in those places the record goes back to what the tab knew.
 */
function reopenConflicts(tab: Tab, current: Notebook, written: Notebook, pair: Pair, context: Context): void {
  const record = storeOf(pair.repository, context).records.read(pair.files[0].real);
  if (!record || pair.files.length === 1) return;
  const undisputed = mergeNotebooks(tab.notebook, tab.base, written, "ours").notebook;
  const agreed = mergeNotebooks(current, record.agreed, undisputed, "theirs").notebook;
  dispute(pair, { ...record, agreed }, context);
}
