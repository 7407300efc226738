// What the run's transforms make of a notebook, and the bytes that its files would get.
import type { Bytes, Draft, DraftRequest } from "../../decide/facts.ts";
import { isText, type Side } from "../../decide/side.ts";
import type { Dialect } from "../../formats/format.ts";
import { sameInputs } from "../../merge/changes.ts";
import type { Notebook } from "../../notebook/model.ts";
import { inFile } from "../../notebook/problem.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { sameBytes } from "../../system/files.ts";
import { statedMetadata } from "../../twin/parsed-text.ts";
import type { Keeper } from "../../twin/reprint-text.ts";
import type { Context } from "../context.ts";
import { readBlob } from "../gather/in-git.ts";
import { fileIn, type Pair, type PairFile } from "../pair/pair.ts";
import { dialectFor, ipynbContent, textBytes } from "../plan/print-file.ts";
import { type Edited, type Edits, NO_EDIT } from "./edits.ts";
import { withFormatNames } from "./metadata.ts";
import { editNotebook, subjectOf } from "./transform.ts";

export async function draftOf(request: DraftRequest, pair: Pair, edits: Edits, { once }: Context): Promise<Draft> {
  const { notebook, files, sides, transforms } = request;
  const sideOf = (role: string): Side | undefined => sides.find((side) => side.role === role);
  const dialects = new Map<string, Dialect>();
  for (const { role } of files.filter(({ kind }) => kind !== "ipynb")) {
    dialects.set(role, await dialectFor(fileIn(pair, role).spec, sideOf(role)?.text, notebook, pair));
  }

  const [lead] = sides;
  const occasion = {
    subject: { once, ...subjectOf(pair.file, pair.formatOptions, notebook, sides, [...dialects.values()]) },
    settings: transforms === "those of inputs" ? await withOutputsSpared(pair.settings) : pair.settings,
    ran: lead.text ? undefined : lead.notebook,
    isHeaderless: !!lead.text && !statedMetadata(lead.text),
  };
  const metadata = edits.metadata && withFormatNames(edits.metadata, dialects);
  // The transforms run the commands and Prettier plugins that the config names.
  const wanted =
    transforms === "none" ? { edit: NO_EDIT } : { ...edits, metadata, edit: pair.trust ? edits.edit : NO_EDIT };
  const edited = await editNotebook(notebook, wanted, occasion);

  const keeper = files.some(({ kind }) => kind === "ipynb") ? "notebook" : "nowhere";
  const bytes = new Map<string, Bytes>();
  for (const { role, inGit } of files) {
    const file = fileIn(pair, role);
    const version = request.of === "index" ? { ...file, reading: await readBlob(pair, file, inGit.index) } : file;
    const changed = newBytesOf(version, sideOf(role), edited, dialects.get(role), keeper);
    if (changed) bytes.set(role, changed);
  }
  const strips = transforms === "all" && (wanted.edit ? !!edits.strips : !!pair.settings.strip);
  return { notebook: edited.notebook, bytes, did: edited.did, findings: edited.findings, strips, dialects };
}

async function withOutputsSpared(settings: Pair["settings"]): Promise<Pair["settings"]> {
  const { sparingOutputs } = await import("../../transform/strip.ts");
  return { ...settings, guards: {}, strip_options: sparingOutputs(settings.strip_options) };
}

/** Undefined if the file has nothing to change. */
function newBytesOf(
  file: PairFile,
  side: Side | undefined,
  edited: Edited,
  dialect: Dialect | undefined,
  keeper: Keeper,
): Bytes | undefined {
  const { reading, movedFrom } = file;
  const isInStep = !!side && (side.notebook === edited.notebook || showsNoDifference(side, edited.notebook));
  if (isInStep && !dialect) return movedFrom === undefined ? undefined : reading?.bytes;
  const bytes = inFile(file.path, () =>
    dialect
      ? textBytes(edited, { dialect, existing: reading, parsed: side?.text, isInStep, keeper })
      : ipynbContent(edited.notebook, reading),
  );
  return movedFrom === undefined && sameBytes(bytes, reading?.bytes) ? undefined : bytes;
}

/** A plain text shows neither counts nor outputs. */
function showsNoDifference({ kind, notebook }: Side, edited: Notebook): boolean {
  return kind === "text" && sameInputs(notebook, edited);
}

/** The file with this notebook in it, and no transform. Undefined if it has nothing to change. */
export async function printedIn({ path, reading, spec }: PairFile, notebook: Notebook): Promise<Bytes | undefined> {
  const parsed = await reading?.content(spec);
  const bytes =
    parsed && isText(parsed)
      ? inFile(path, () => textBytes({ notebook }, { dialect: parsed.dialect, existing: reading, parsed }))
      : writeIpynb(notebook);
  return sameBytes(bytes, reading?.bytes) ? undefined : bytes;
}
