import path from "node:path";
import { isIpynb } from "../../formats/catalogue.ts";
import { findFormat } from "../../formats/registry.ts";
import { printFormatSpec } from "../../formats/spec.ts";
import type { Repository } from "../../git/repository.ts";
import { field, type JsonObject } from "../../notebook/json.ts";
import { inFile, unlessProblem } from "../../notebook/problem.ts";
import type { Config } from "../../config/config.ts";
import { configuredTwins, requireInside, type Twin, twinsOf } from "../../pairing/twins.ts";
import { fitsNoFormat } from "../report/failures.ts";
import { type FileState, isAsRead, missingFile, readFile, realPath } from "../../system/files.ts";
import type { Context } from "../context.ts";
import { storeOf } from "../stores.ts";
import {
  isTrusted,
  type Lookup,
  mayBeWanted,
  type PlacedSettings,
  settingsOf,
  wantsUnpaired,
  withOverrides,
} from "./lookup.ts";
import { isOrdinary } from "./ordinary.ts";
import { isTextNotebook, mayNamePairing, pairingOf } from "./pairing-of.ts";
import { type FormatSetup, ifReadable, Reading } from "./reading.ts";
import type { Selected } from "../select.ts";

export interface PairFile extends Twin {
  /** Its entry in the pairing, less the format's name. */
  readonly role: string;
  /** With no symbolic link in it. */
  readonly real: string;
  /** Its path in the pair's repository; undefined if it lies outside. */
  readonly inGit: string | undefined;
  /** Undefined if the file does not exist. */
  readonly state: FileState | undefined;
  /** Its content, or what stands for that. */
  readonly reading: Reading | undefined;
  /** A sparse checkout leaves it out, and it is read from the index. */
  readonly isLeftOut?: boolean;
  /** It is read from the name that it had before its twin was renamed. */
  readonly movedFrom?: string;
}

/** A notebook and its twins, the .ipynb first. An unpaired notebook that is to be worked on is a pair of one. */
export interface Pair extends FormatSetup {
  /** The file by which the pair was found. */
  readonly file: string;
  readonly files: readonly [PairFile, ...PairFile[]];
  readonly repository: Repository | undefined;
  readonly settings: PlacedSettings;
  /** Whether the user named `file`. */
  readonly isNamed: boolean;
  /** Whether nothing but a text's header pairs the files. */
  readonly isPairedByText: boolean;
  /** The files' paths at their last sync, if they have been renamed since. */
  readonly formerPaths?: readonly string[];
}

export async function findPair(selected: Selected, lookup: Lookup, context: Context): Promise<Pair | undefined> {
  if (!mayBeWanted(selected, lookup)) return undefined;
  const { file } = selected;
  const config = await context.configs.for(path.dirname(file));
  if (isOrdinary(selected, lookup, config, context)) return undefined;
  const isNamed = isTrusted(selected, lookup);
  const setup = { formatOptions: config.formatOptions, trust: context.trust };
  const { formats } = lookup;
  const settings = settingsOf(file, lookup, config);

  const opened = new Map<string, Pick<PairFile, "state" | "reading">>();
  const open = (each: string): Pick<PairFile, "state" | "reading"> => {
    const known = opened.get(each);
    if (known) return known;
    const state = readFile(each, each === file ? "likely" : "perhaps");
    const found = { state, reading: state && new Reading(each, state.bytes, setup) };
    opened.set(each, found);
    lookup.onRead?.(each, state?.stamp);
    return found;
  };
  const inGit = open(file).reading ? undefined : await lookup.standIn?.(file);
  const own = open(file).reading ?? (inGit && new Reading(file, inGit, setup));
  if (!own) throw missingFile(file);

  const read = (each: string): Promise<Reading | undefined> => Promise.resolve(open(each).reading);
  const salvage = (each: string): Promise<JsonObject | undefined> => metadataInIndex(each, context);
  const metadata = isNamed && formats && own.isIpynb ? own.notebook.metadata : undefined;
  const find = async (): Promise<Twin[]> => {
    if (!isNamed || !formats) return pairingOf(own, { context, config, formats, read, salvage });
    const given = inFile(file, () => twinsOf(file, formats, metadata));
    if (!given) throw fitsNoFormat(file, formats);
    return given;
  };
  const newPairing = field(lookup.metadata, "jupytext", "formats");
  // A pairing that cannot be followed can still be removed.
  const twins = newPairing === null ? ((await ifReadable(find)) ?? []) : await find();
  if (twins.length === 0) {
    if (!wantsUnpaired(lookup, settings) || !(own.isIpynb || isNamed || (await isTextNotebook(own)))) return undefined;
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
    const real = state?.hasRealName ? context.inRealFolder(twin.path) : realPath(twin.path);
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
  const isPairedByText = others.length > 0 && !formats && newPairing === undefined && needsHeader(files, config);
  return (
    first && {
      file,
      files: [first, ...others],
      repository,
      ...setup,
      settings: others.length > 0 ? withOverrides(settings, lookup.settingsOfPairs) : settings,
      isNamed,
      isPairedByText,
    }
  );
}

function needsHeader([first, ...texts]: readonly PairFile[], config: Config): boolean {
  const notebook = first?.reading;
  if (!notebook?.isIpynb) return false;
  const needs = (): boolean =>
    texts.some(({ reading }) => reading && mayNamePairing(reading.text.text)) &&
    configuredTwins(config, notebook.file, notebook.notebook.metadata).length === 0;
  return unlessProblem(needs) ?? false;
}

/** For the pairing of a notebook that cannot be read, as when git's markers are in it. */
async function metadataInIndex(file: string, context: Context): Promise<JsonObject | undefined> {
  const repository = await context.repositoryOf(file);
  if (!repository) return undefined;
  const inGit = await repository.nameOf(realPath(file));
  const [staged] = (await repository.index()).get(inGit) ?? [];
  const [, , ours, theirs] = (await repository.conflictOf(inGit)) ?? [];
  for (const bytes of await repository.blobs([staged, ours, theirs].filter((id) => id !== undefined))) {
    const metadata = await ifReadable(() => bytes && new Reading(file, bytes).notebook.metadata);
    if (metadata) return metadata;
  }
  return undefined;
}

/** The pair with these files in place of its own, unless there are none. */
export function withFiles(pair: Pair, [first, ...others]: readonly PairFile[]): Pair {
  return first ? { ...pair, files: [first, ...others] } : pair;
}

export function fileIn({ files }: Pair, role: string): PairFile {
  return files.find((file) => file.role === role) ?? files[0];
}

export function keepsOutputs({ path: file, spec }: PairFile): boolean {
  return isIpynb(file) || findFormat(spec.extension, spec.name).keepsOutputs === true;
}

export function textKeepsOutputs({ files }: Pair): boolean {
  return files.some((file) => !isIpynb(file.path) && keepsOutputs(file));
}

/** Whether none of the files has changed since it was read. */
export function areAsRead(files: readonly PairFile[]): boolean {
  return files.every(({ real, state }) => isAsRead(real, state));
}

export function lockOf({ repository, files }: Pair, context: Context): string {
  return storeOf(repository, context).records.lockOf(files[0].real);
}
