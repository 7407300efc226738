// Which files a file is paired with: by the command line, the notebook's metadata, or the config, in that order.
import path from "node:path";
import { isIpynb } from "../../formats/catalogue.ts";
import { findFormat } from "../../formats/registry.ts";
import type { FormatSpec } from "../../formats/spec.ts";
import type { JsonObject } from "../../notebook/json.ts";
import { inFile } from "../../notebook/problem.ts";
import type { Config } from "../../config/config.ts";
import { configuredTwins, formatsInMetadata, requireInside, type Twin, twinsOf } from "../../pairing/twins.ts";
import type { Context } from "../context.ts";
import { mayBeNotebook } from "../select.ts";
import { looksLikeNotebook } from "../../formats/detect.ts";
import { storeOf } from "../stores.ts";
import { ifReadable, Reading } from "./reading.ts";

export interface Surroundings {
  readonly context: Context;
  readonly config: Config;
  readonly formats: readonly FormatSpec[] | undefined;
  /** Another file of the same tree, if it exists. */
  readonly read: (file: string) => Promise<Reading | undefined>;
  /** The metadata of a notebook that cannot be read as it stands, if git knows it. */
  readonly salvage?: (file: string) => Promise<JsonObject | undefined>;
}

/** Empty for a file that is unpaired, and for an ordinary module or page under a folder-wide pairing. */
export async function pairingOf(own: Reading, around: Surroundings): Promise<Twin[]> {
  const { file } = own;
  const metadata = own.isIpynb ? await notebookMetadata(own, around) : await headerWithPairing(own);
  const twins = await twinsBy(file, metadata, file, around);
  if (own.isIpynb) {
    if (twins.length > 0 || around.formats) return twins;
    // Throws if the notebook is broken, which for a pair is reported later.
    return formatsInMetadata(own.notebook.metadata) ? [] : pairingInTwin(file, around);
  }

  const isStated = inFile(file, () => formatsInMetadata(metadata)) !== undefined;
  const beside = twins.find((twin) => isIpynb(twin.path))?.path ?? `${file.slice(0, -own.extension.length)}.ipynb`;
  const notebook = around.formats ? undefined : await around.read(beside);
  const theirs = notebook && (await ifReadable(() => notebook.notebook.metadata));
  if (await ifReadable(() => formatsInMetadata(theirs))) {
    const named = await twinsBy(beside, theirs, beside, around);
    return named.some((twin) => twin.path === file) ? named : [];
  }
  if (isStated || twins.length === 0) return twins;
  for (const twin of twins) if (twin.path !== file && (await around.read(twin.path))) return twins;
  const spec = twins.find((twin) => twin.path === file)?.spec;
  return (await showsNotebook(own, spec?.name)) ? twins : [];
}

/** The pairing of a notebook that was saved without it, from a text of its name or one that it was last synced with. */
async function pairingInTwin(file: string, around: Surroundings): Promise<Twin[]> {
  const { context } = around;
  const real = context.inRealFolder(file);
  const recorded = storeOf(await context.repositoryAround(path.dirname(real)), context).records.twinsOf(real);
  for (const candidate of new Set([...context.namesakes.of(file), ...recorded].filter(mayBeNotebook))) {
    const named = await ifReadable(async () => {
      const text = isIpynb(candidate) ? undefined : await around.read(candidate);
      const header = text && (await headerWithPairing(text));
      return formatsInMetadata(header) ? twinsBy(candidate, header, candidate, around) : [];
    });
    if (named?.some((twin) => twin.path === file)) return named;
  }
  return [];
}

/** Whether a text file that nothing pairs is a notebook all the same. */
export async function isTextNotebook(own: Reading): Promise<boolean> {
  return (await ifReadable(() => looksLikeNotebook(own.text.text, own.context))) ?? false;
}

async function twinsBy(
  file: string,
  metadata: JsonObject | undefined,
  blamed: string,
  around: Surroundings,
): Promise<Twin[]> {
  const { formats, config, context } = around;
  if (formats) return formats.length > 1 ? (inFile(blamed, () => twinsOf(file, formats, metadata)) ?? []) : [];
  const twins = inFile(blamed, () => configuredTwins(config, file, metadata));
  if (twins.length > 0 && formatsInMetadata(metadata)) {
    const root = await context.rootOf(file);
    inFile(blamed, () => requireInside(twins, root));
  }
  return twins;
}

async function notebookMetadata(own: Reading, { salvage }: Surroundings): Promise<JsonObject> {
  const metadata = (await ifReadable(() => own.notebook.metadata)) ?? (await salvage?.(own.file));
  return metadata ?? own.notebook.metadata;
}

export function mayNamePairing(text: string): boolean {
  return text.includes("formats") && /jupytext|nbrmd/.test(text);
}

/** Only a text that may name a pairing is parsed. */
async function headerWithPairing(own: Reading): Promise<JsonObject | undefined> {
  const text = (await ifReadable(() => own.text.text)) ?? leniently(own).text.text;
  if (!mayNamePairing(text)) return undefined;
  const read = async (): Promise<JsonObject> => (await own.parsed(own.detected())).notebook.metadata;
  return /^(.*\n){0,4}\W{0,40}---\W{0,40}\n\W{0,40}jupyte(r|xt):/.test(text.slice(0, 2048)) ? read() : ifReadable(read);
}

async function showsNotebook(given: Reading, name: string | undefined): Promise<boolean> {
  const own = (await ifReadable(() => given.text)) ? given : leniently(given);
  if (name === undefined) return own.shows(findFormat(own.extension)) || isTextNotebook(own);
  const format = own.formatAs({ name });
  return own.shows(format) || format.name !== name;
}

/** A file that cannot be decoded is an error only if its ASCII shows it to be a notebook. */
function leniently({ file, bytes }: Reading): Reading {
  const ascii = bytes.subarray(0, 1 << 20).map((byte) => (byte === 0 || byte > 127 ? 63 : byte));
  return new Reading(file, ascii);
}
