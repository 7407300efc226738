// Where the files of a pair belong once one of them has a new path.
import path from "node:path";
import { type FormatSpec, printFormatSpec, printFormatSpecs } from "../../formats/spec.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { JsonObject } from "../../notebook/json.ts";
import { inFile, Problem } from "../../notebook/problem.ts";
import { configuredTwins, formatsInMetadata, requireInside, type Twin, twinsOf } from "../../pairing/twins.ts";
import { fileWord, shellWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { Context } from "../context.ts";
import type { Pair, PairFile } from "../pair/pair.ts";
import { ifReadable } from "../pair/reading.ts";

export interface Place {
  readonly file: PairFile;
  readonly to: string;
  /** Its entry in the pairing there. */
  readonly spec: FormatSpec;
}

export interface Destination {
  /** One for each file of the pair, in its order, also for one that is missing. */
  readonly places: readonly Place[];
  readonly findings: readonly Finding[];
}

export async function destinationOf(
  pair: Pair,
  to: string,
  formats: readonly FormatSpec[] | undefined,
  context: Context,
): Promise<Destination> {
  const specs = pair.files.map(({ spec }) => spec);
  const metadata = await pairingMetadata(pair);
  const config = await context.configs.for(path.dirname(to));
  const asBefore = inFile(to, () => twinsOf(to, specs));
  const paired = formats ? asBefore : asBefore || !metadata ? configuredTwins(config, to, metadata) : undefined;
  const there = placesAmong(paired ?? [], pair, to);
  const places = there ?? placesAmong(asBefore ?? [], pair, to);
  if (!places) {
    throw new Problem(`is no place for ${path.basename(pair.file)} in the pairing "${printFormatSpecs(specs)}"`, {
      file: to,
      advice: "Nothing was moved. Keep the file's ending, and the folder or prefix that the pairing names.",
    });
  }
  const root = await context.rootOf(to);
  if (metadata) inFile(to, () => requireInside(paired ?? [], root, "would pair"));
  return { places, findings: there ? [] : [unpairedThere(to, specs, context.cwd)] };
}

/** The metadata that pairs the files, unless the config does. */
async function pairingMetadata({ files }: Pair): Promise<JsonObject | undefined> {
  for (const { reading, spec } of files) {
    const metadata = await ifReadable(async () => {
      const content = await reading?.content(spec);
      return content && ("dialect" in content ? content.notebook : content).metadata;
    });
    if (formatsInMetadata(metadata)) return metadata;
  }
  return undefined;
}

/** Another folder's config may lay the same formats out in another way. Undefined if a file has no place. */
function placesAmong(twins: readonly Twin[], { files, file: named }: Pair, to: string): Place[] | undefined {
  const places = files.flatMap((file) => {
    const alike = twins.filter(({ spec }) => spec.extension === file.spec.extension);
    const twin = alike.find(({ spec }) => printFormatSpec({ ...spec, name: undefined }) === file.role) ?? alike[0];
    return twin ? [{ file, to: twin.path, spec: twin.spec }] : [];
  });
  const isWhole = new Set(places.map((place) => place.to)).size === files.length;
  return isWhole && places.some((place) => place.file.path === named && place.to === to) ? places : undefined;
}

function unpairedThere(file: string, specs: readonly FormatSpec[], cwd: string): Finding {
  const command = `nbpair pair --formats ${shellWord(printFormatSpecs(specs))} ${fileWord(shownPath(file, cwd))}`;
  return {
    kind: "unpaired",
    severity: "warning",
    file,
    message: "is no longer paired with the files that moved with it: the config of its new folder does not say so",
    advice: `To pair them: ${command}`,
  };
}
