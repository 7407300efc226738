import path from "node:path";
import { findFormat } from "../../formats/registry.ts";
import { type FormatSpec, printFormatSpec } from "../../formats/spec.ts";
import type { Repository } from "../../git/repository.ts";
import { field, type JsonObject, patched } from "../../notebook/json.ts";
import { inFile } from "../../notebook/problem.ts";
import { type Settings, settingsFor } from "../../config/settings.ts";
import { requireInside, type Twin, twinsOf } from "../../pairing/twins.ts";
import { fitsNoFormat } from "../report/writes.ts";
import { hasTransforms } from "../../config/transform-settings.ts";
import { type FileState, missingFile, readFile, realPath } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { isOrdinary } from "./ordinary.ts";
import { isTextNotebook, pairingOf } from "./pairing-of.ts";
import { ifReadable, isIpynb, Reading } from "./reading.ts";
import { mayBeNotebook, type Selected } from "../select.ts";

export interface PairFile extends Twin {
  /** Its entry in the pairing, less the format's name. */
  readonly role: string;
  /** With no symbolic link in it. */
  readonly real: string;
  /** Its path in the pair's repository; undefined if it lies outside. */
  readonly inGit: string | undefined;
  /** Both are undefined if the file does not exist. */
  readonly state: FileState | undefined;
  readonly reading: Reading | undefined;
}

/** A notebook and its twins, the .ipynb first. An unpaired notebook that is to be worked on is a pair of one. */
export interface Pair {
  /** The file by which the pair was found. */
  readonly file: string;
  readonly files: readonly [PairFile, ...PairFile[]];
  readonly repository: Repository | undefined;
  readonly formatOptions: JsonObject;
  readonly settings: Settings & { readonly folder?: string };
  /** A pairing from the command line, which a command that is advised has to repeat. */
  readonly givenFormats?: readonly FormatSpec[] | undefined;
}

export interface Lookup {
  /** In place of the pairing that the metadata or the config gives. */
  readonly formats?: readonly FormatSpec[] | undefined;
  /** Laid over the config's settings. */
  readonly settings?: Settings | undefined;
  /** When unpaired notebooks are wanted. By default, when there is a transform for them. */
  readonly unpaired?: "always" | "never" | undefined;
  /** Whether a file that was named is a notebook whatever it looks like. A hook is given any file's name. */
  readonly trustsNames?: boolean | undefined;
  /** The format of a named text file, if its content should not decide. */
  readonly from?: FormatSpec | undefined;
  /** What the run will lay over the notebook's metadata, which may set or remove its pairing. */
  readonly metadata?: JsonObject | undefined;
}

/** `standIn` is for a file that git holds and the work tree does not. */
export async function findPair(
  selected: Selected,
  lookup: Lookup,
  context: Context,
  standIn?: (file: string) => Promise<Uint8Array | undefined>,
): Promise<Pair | undefined> {
  const { file, isNamed } = selected;
  const isTrusted = isNamed && lookup.trustsNames === true;
  if (!mayBeNotebook(file) && !(isTrusted && lookup.unpaired === "always")) return undefined;
  const config = await context.configs.for(path.dirname(file));
  const { formatOptions } = config;
  const { formats } = lookup;
  const settings = withOverrides(settingsFor(config, file), lookup.settings);
  const wantsUnpaired = lookup.unpaired ? lookup.unpaired === "always" : hasTransforms(settings);
  const isTaken = isTrusted && (wantsUnpaired || formats !== undefined);
  if (!isTaken && isOrdinary(selected, { config, formats, wantsUnpaired }, context)) return undefined;

  const opened = new Map<string, Pick<PairFile, "state" | "reading">>();
  const open = (each: string): Pick<PairFile, "state" | "reading"> => {
    const state = opened.has(each) ? undefined : readFile(each, each === file ? "likely" : "perhaps");
    const found = opened.get(each) ?? { state, reading: state && new Reading(each, state.bytes, formatOptions) };
    opened.set(each, found);
    return found;
  };
  const inGit = open(file).reading ? undefined : await standIn?.(file);
  const own = open(file).reading ?? (inGit && new Reading(file, inGit, formatOptions));
  if (!own) throw missingFile(file);

  const read = (each: string): Promise<Reading | undefined> => Promise.resolve(open(each).reading);
  const salvage = async (each: string): Promise<JsonObject | undefined> =>
    (await import("../gather/unmerged.ts")).metadataInIndex(each, context);
  const metadata = isTrusted && formats && own.isIpynb ? own.notebook.metadata : undefined;
  const find = async (): Promise<Twin[]> => {
    if (!isTrusted || !formats) return pairingOf(own, { context, config, formats, read, salvage });
    const given = inFile(file, () => twinsOf(file, formats, metadata));
    if (!given) throw fitsNoFormat(file, formats);
    return given;
  };
  const newPairing = field(lookup.metadata, "jupytext", "formats");
  // A pairing that cannot be followed can still be removed.
  const twins = newPairing === null ? ((await ifReadable(find)) ?? []) : await find();
  if (twins.length === 0) {
    if (!wantsUnpaired || !(own.isIpynb || isTrusted || (await isTextNotebook(own)))) return undefined;
    twins.push({
      path: file,
      spec: { ...(lookup.from?.name && { name: lookup.from.name }), extension: own.extension },
    });
  }

  const repository = await context.repositoryAround(path.dirname(context.inRealFolder(file)));
  if (repository && formats && newPairing) inFile(file, () => requireInside(twins, repository.top, "would pair"));
  const files: PairFile[] = [];
  for (const twin of twins.toSorted((a, b) => Number(isIpynb(b.path)) - Number(isIpynb(a.path)))) {
    const { state, reading } = open(twin.path);
    const real = state?.isNoLink ? context.inRealFolder(twin.path) : realPath(twin.path);
    const isInside = repository && (await context.repositoryAround(path.dirname(real))) === repository;
    const role = printFormatSpec({ ...twin.spec, name: undefined });
    files.push({
      path: twin.path,
      spec: twin.spec,
      state,
      reading,
      role,
      real,
      inGit: isInside ? repository.relative(real) : undefined,
    });
  }
  const [first, ...others] = files;
  return first && { file, files: [first, ...others], repository, formatOptions, settings, givenFormats: formats };
}

export function withOverrides(settings: Pair["settings"], overrides: Settings | undefined): Pair["settings"] {
  return overrides && Object.keys(overrides).length > 0
    ? patched(settings as JsonObject, overrides as JsonObject)
    : settings;
}

export function textKeepsOutputs({ files }: Pick<Pair, "files">): boolean {
  return files.some(({ spec }) => !isIpynb(spec.extension) && findFormat(spec.extension, spec.name).keepsOutputs);
}
