import path from "node:path";
import { twinsLeftBehind } from "../../decide/move.ts";
import type { Change } from "../../git/changes.ts";
import type { Repository } from "../../git/repository.ts";
import { isSelected } from "../../config/settings.ts";
import type { Twin } from "../../pairing/twins.ts";
import { combined, type Report } from "../../notebook/finding.ts";
import { halfDeleted, halfRenamed, halfUntracked } from "../report/verdict.ts";
import { statsOf } from "../../system/files.ts";
import { areDistinct } from "../../system/names.ts";
import type { Context } from "../context.ts";
import type { Lookup } from "../pair/lookup.ts";
import { pairingOf } from "../pair/pairing-of.ts";
import { ifReadable, Reading } from "../pair/reading.ts";

export interface HalfPairs extends Report {
  /** The files of those pairs, which the hook must neither restore nor give new twins. */
  readonly files: ReadonlySet<string>;
}

/** Pairs of which the commit would delete or rename some files and keep others. */
export async function halfPairs(
  deleted: readonly Change[],
  repository: Repository,
  { formats }: Lookup,
  context: Context,
): Promise<HalfPairs> {
  if (deleted.length === 0) return { findings: [], files: new Set() };
  const index = await repository.index();
  const absolute = (file: string): string => path.join(repository.top, file);
  const stagedId = (file: string): string | undefined => index.get(repository.relative(file))?.[0];
  const reading = async (file: string, id: string | undefined): Promise<Reading | undefined> => {
    const bytes = id === undefined ? undefined : await repository.blob(id);
    if (!bytes) return undefined;
    const { formatOptions } = await context.configs.for(path.dirname(file));
    return new Reading(file, bytes, { formatOptions, trust: context.trust });
  };
  const twinsOf = async (file: string, id = stagedId(file)): Promise<Twin[]> => {
    const pairing = async (): Promise<Twin[]> => {
      const [own, config] = [await reading(file, id), await context.configs.for(path.dirname(file))];
      const read = (other: string): Promise<Reading | undefined> => reading(other, stagedId(other));
      return own && isSelected(config, file) ? pairingOf(own, { context, config, formats, read }) : [];
    };
    return (await ifReadable(pairing)) ?? [];
  };

  const reports: Report[] = [];
  const files: string[] = [];
  for (const change of deleted) {
    const file = absolute(change.path);
    const twins = await twinsOf(file, change.formerId);
    const staged: (Twin & { pairedWith: string[] })[] = [];
    for (const twin of twins.filter((each) => stagedId(each.path))) {
      staged.push({ ...twin, pairedWith: (await twinsOf(twin.path)).map((other) => other.path) });
    }
    const isIgnored = staged.length > 0 && (await repository.ignores(change.path));
    const kept = twinsLeftBehind({ path: file, isIgnored }, staged);
    if (kept.length === 0) continue;

    const renamed = (await repository.stagedWithRenames()).find(
      ({ status, formerPath }) => status === "R" && formerPath === change.path,
    );
    const newTwins = renamed ? await twinsOf(absolute(renamed.path)) : [];
    const moves = kept.flatMap(({ path: from, spec }) => {
      const to = newTwins.find(
        (twin) => twin.spec.extension === spec.extension && twin.spec.suffix === spec.suffix,
      )?.path;
      if (to === undefined || !statsOf(from) || from === to || areDistinct(from, to)) return [];
      return [{ from, to, newFolders: missingAbove(to) }];
    });
    const toRemove = kept.map((twin) => twin.path).filter((each) => !moves.some(({ from }) => from === each));
    files.push(...twins.map((twin) => twin.path), ...(moves.length > 0 ? newTwins.map((twin) => twin.path) : []));
    const findings = [
      ...moves.map((move) => halfRenamed(file, move, context.cwd)),
      ...toRemove.map((twin) => (statsOf(file) ? halfUntracked : halfDeleted)(file, twin, context.cwd)),
    ];
    reports.push({ findings, toRemove });
  }
  return { ...combined(reports), files: new Set(files) };
}

function missingAbove(file: string): string[] {
  const folder = path.dirname(file);
  return statsOf(folder) ? [] : [...missingAbove(folder), folder];
}
