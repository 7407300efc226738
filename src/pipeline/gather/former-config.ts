// The config as git holds it in a revision.
import path from "node:path";
import { Configs } from "../../config/config.ts";
import { ALL_NAMES, configNamesIn } from "../../config/config-places.ts";
import { changedKeys } from "../../twin/former-options.ts";
import { agreedState, type Content, isText } from "../../decide/side.ts";
import type { GitState } from "../../decide/facts.ts";
import { presentOf } from "../../formats/format.ts";
import type { Repository } from "../../git/repository.ts";
import { parseIfReadable } from "../../twin/parsed-text.ts";
import type { Pair, PairFile } from "../pair/pair.ts";
import { ifReadable } from "../pair/reading.ts";
import { snapshotOf } from "./in-git.ts";

const byRevision = new WeakMap<Repository, Map<string, Configs>>();

/** The state in which these versions agree under the config of their revision, if that had other format options. */
export async function agreedUnderConfigOf(
  revision: string,
  held: readonly Content[],
  { repository, file, files, formatOptions }: Pair,
): Promise<Omit<GitState, "blobs"> | undefined> {
  const { real } = files.find((each) => each.path === file) ?? files[0];
  const config = repository && (await ifReadable(() => configsIn(revision, repository).for(path.dirname(real))));
  if (!config || changedKeys(config.formatOptions, formatOptions).length === 0) return undefined;

  const formerConfig = config.formatOptions;
  const reread = held.flatMap((content): Content | [] => {
    if (!isText(content)) return content;
    const { format, context } = presentOf(content.dialect);
    return parseIfReadable(content.text, { format, context: { ...context, options: formerConfig } }) ?? [];
  });
  const agreed = reread.length === held.length ? agreedState(reread) : undefined;
  return agreed && { agreed, formerConfig };
}

export async function underFormerConfig(
  pair: Pair,
  { role, inGit }: PairFile,
): Promise<Omit<GitState, "blobs"> | undefined> {
  const { repository } = pair;
  if (!repository || inGit === undefined) return undefined;
  const last = await repository.history().statesOf([inGit]).next();
  const blob = await repository.blobId(`HEAD:${inGit}`);
  if (last.done || blob === undefined) return undefined;
  const inHead = await snapshotOf(pair, { [role]: blob });
  return agreedUnderConfigOf(last.value.revision, [...inHead.values()], pair);
}

/** Outside the repository, the files are taken to be as they were. */
function configsIn(revision: string, repository: Repository): Configs {
  const known = byRevision.get(repository) ?? new Map<string, Configs>();
  const isInside = (place: string): boolean => place === repository.top || place.startsWith(repository.top + path.sep);
  const nameOf = (file: string): string => `${revision}:${repository.relative(file)}`;
  const namesIn = async (folder: string): Promise<string[]> => {
    if (!isInside(folder)) return configNamesIn(folder);
    const names = [...ALL_NAMES];
    const blobs = await Promise.all(names.map((name) => repository.blobId(nameOf(path.join(folder, name)))));
    return names.filter((_, i) => blobs[i] !== undefined);
  };
  const bytesOf = async (file: string): Promise<Uint8Array | undefined> =>
    isInside(file) ? repository.blob(nameOf(file)) : undefined;
  const configs = known.get(revision) ?? new Configs(process.env, { namesIn, bytesOf });
  byRevision.set(repository, known.set(revision, configs));
  return configs;
}
