import path from "node:path";
import type { Config } from "../config/config.ts";
import { commentSyntax, scriptExtension } from "../formats/languages.ts";
import { type FormatSpec, parseFormatSpecs, printFormatSpec, printFormatSpecs, resolveAuto } from "../formats/spec.ts";
import { field, isArray, type JsonObject } from "../notebook/json.ts";
import { Problem } from "../notebook/problem.ts";
import { areDistinct } from "../system/names.ts";
import { hasFolders, type Layout, namesOf, pathOf, specificity } from "./notebook-name.ts";
import { spellingOnDisk, workTreeAround } from "./on-disk.ts";

export { requireInside } from "./inside.ts";

/** One file of a pair. It need not exist. */
export interface Twin {
  /** Absolute. */
  readonly path: string;
  /** Its extension is never `.auto`. */
  readonly spec: FormatSpec;
}

/**
 * All the files of the pair that `specs` make of the absolute path `file`, itself included, in the order of `specs`.
 * Undefined when the file fits none of them. The notebook's `metadata` says what `auto` stands for.
 */
export function twinsOf(file: string, specs: readonly FormatSpec[], metadata?: JsonObject): Twin[] | undefined {
  return twinsBelow(topFor(file, specs), file, specs, metadata);
}

/** Like `twinsOf`, for a pairing that was given for this very file, and so has to fit it. */
function requireTwins(file: string, specs: readonly FormatSpec[], metadata?: JsonObject): Twin[] {
  const twins = twinsOf(file, specs, metadata);
  if (twins) return twins;
  throw new Problem(`is paired as "${printFormatSpecs(specs)}", and its own path fits none of those formats`, {
    advice: "Move or rename the file, set another pairing with nbpair pair, or remove this one with nbpair unpair.",
  });
}

/** The pairing that a notebook's own metadata names. Pass its twins to `requireInside`. */
export function formatsInMetadata(metadata: JsonObject | undefined): FormatSpec[] | undefined {
  const formats = field(metadata, "jupytext", "formats") ?? metadata?.jupytext_formats ?? metadata?.nbrmd_formats;
  if (!formats) return undefined;
  const entries = isArray(formats) ? formats : [formats];
  if (entries.every((entry) => typeof entry === "string")) {
    const specs = parseFormatSpecs(entries.join(","));
    return specs.length > 0 ? specs : undefined;
  }
  throw new Problem('has a "jupytext.formats" in its metadata that is not a string', {
    advice: 'Write it as in "ipynb,py:percent".',
  });
}

/** The files of the pair, by the notebook's metadata or else by the config. Empty when the file is unpaired. */
export function configuredTwins(config: Config, file: string, metadata?: JsonObject): Twin[] {
  const own = formatsInMetadata(metadata);
  if (own?.length === 1) return [];
  const twins = own ? requireTwins(file, own, metadata) : twinsByConfig(config, file, metadata);
  if (twins.length < 2) return [];
  return twins.map((twin) => ({ ...twin, spec: withPreferredName(twin.spec, config.preferredFormats) }));
}

/** Whether `--from spec` is meant for this file. */
export function fitsSpec(file: string, spec: FormatSpec): boolean {
  return twinsOf(file, [spec]) !== undefined;
}

/** Where a conversion writes when no output is named. `to` has been through `resolveAuto`. */
export function convertedPath(file: string, to: FormatSpec, from?: FormatSpec): string {
  const source = { ...from, extension: path.extname(file) };
  const specs = [source, to];
  const [name] = namesOf(file, source, layoutOf(specs), topFor(file, specs));
  if (name) return pathOf(name, to);
  throw new Problem(`does not fit the format "${printFormatSpec(source)}"`, {
    advice: "Name the output with -o.",
  });
}

function twinsByConfig({ pairings, pairingFolder }: Config, file: string, metadata: JsonObject | undefined): Twin[] {
  const firstBelow = (top: string | undefined): Twin[] | undefined => {
    for (const specs of pairings) {
      const twins = twinsBelow(top, file, specs, metadata);
      if (twins) return twins;
    }
    return undefined;
  };
  if (pairingFolder === undefined) return firstBelow(topFor(file, pairings.flat())) ?? [];
  const twins = firstBelow(pairingFolder);
  if (twins || !pairings.flat().some(hasFolders) || workTreeAround(pairingFolder) === pairingFolder) return twins ?? [];
  // A config file may stand in the very folder that it names, as notebooks/jupytext.toml does.
  return firstBelow(path.dirname(pairingFolder)) ?? [];
}

function twinsBelow(
  top: string | undefined,
  file: string,
  given: readonly FormatSpec[],
  metadata: JsonObject | undefined,
): Twin[] | undefined {
  const layout = layoutOf(given);
  const specs = given.map((spec) => withoutAuto(spec, file, metadata));
  const isExact = (spec: FormatSpec): number => Number(file.endsWith(spec.extension));
  for (const own of specs.toSorted((a, b) => specificity(b) - specificity(a) || isExact(b) - isExact(a))) {
    const names = namesOf(file, own, layout, top);
    if (names.length === 0) continue;
    // Only now is it an error that `auto` stands for nothing: the pairing is this file's.
    const known = metadata ? specs.map((spec) => resolveAuto(spec, metadata)) : specs.filter((spec) => !isAuto(spec));
    const readings = names.flatMap((name) => {
      const spelled = pathOf(name, own);
      if (spelled !== file && areDistinct(spelled, file)) return [];
      const places = known.map((spec) => {
        const planned = spec === own ? file : pathOf(name, spec);
        return { spec, planned, found: spec === own ? undefined : spellingOnDisk(planned, path.dirname(file)) };
      });
      const twins = places.map(({ spec, planned, found }) => ({ path: found ?? planned, spec }));
      return [{ twins, isGuess: name.isGuess, found: places.find(({ found }) => found)?.found }];
    });
    const proven = readings.filter(({ found }) => found !== undefined);
    // Where every prefix starts with `..`, all guesses lead to the same files.
    const rivals = new Set(proven.map(({ found = "" }) => found));
    if (rivals.size > 1 && proven.some(({ isGuess }) => isGuess)) {
      const names = [...rivals].map((rival) => path.relative(path.dirname(file), rival));
      throw new Problem(`is the twin of both ${names.join(" and ")}`, { advice: "Rename one of them." });
    }
    const reading = proven[0] ?? readings.find(({ isGuess }) => !isGuess);
    if (reading) return requireDistinct(reading.twins);
  }
  return undefined;
}

/** A script is its own answer to `auto`, unless the notebook's metadata names another language. */
function withoutAuto(spec: FormatSpec, file: string, metadata: JsonObject | undefined): FormatSpec {
  if (!isAuto(spec)) return spec;
  const own = path.extname(file);
  const extension = scriptExtension(metadata ?? {}) ?? (commentSyntax(own) ? own : undefined);
  return extension === undefined ? spec : { ...spec, extension };
}

function requireDistinct(twins: Twin[]): Twin[] {
  const repeated = twins.find((twin, index) => twins.findIndex((other) => other.path === twin.path) < index);
  if (!repeated) return twins;
  const formats = printFormatSpecs(twins.map(({ spec }) => spec));
  throw new Problem(`is paired as "${formats}", which names ${path.basename(repeated.path)} twice`, {
    advice: 'Remove one of the formats, or give it a suffix, as in ".pct.py:percent".',
  });
}

function withPreferredName(spec: FormatSpec, preferred: readonly FormatSpec[]): FormatSpec {
  if (spec.name !== undefined) return spec;
  const fits = (each: FormatSpec): boolean =>
    isAuto(each) ? Boolean(commentSyntax(spec.extension)) : each.extension === spec.extension;
  const name = preferred.find(fits)?.name;
  return name === undefined ? spec : { ...spec, name };
}

/** A folder above the repository is no part of a pairing, whatever it is called. */
function topFor(file: string, specs: readonly FormatSpec[]): string | undefined {
  return specs.some(hasFolders) ? workTreeAround(path.dirname(file)) : undefined;
}

function layoutOf(specs: readonly FormatSpec[]): Layout {
  return specs.some(({ prefixRoot }) => prefixRoot !== undefined) ? "trees" : "flat";
}

function isAuto({ extension }: FormatSpec): boolean {
  return extension === ".auto";
}
