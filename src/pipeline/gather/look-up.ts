// The facts that are looked up only when a rule needs them.
import path from "node:path";
import type { DearFacts } from "../../decide/facts.ts";
import { indexTime, unfinishedSeries, whoIsAtWork } from "../../git/at-work.ts";
import { statsOf } from "../../system/files.ts";
import type { Context } from "../context.ts";
import type { RunOptions } from "../options.ts";
import { fileIn } from "../pair/pair.ts";
import { untilStill, untilWritten } from "../save/half-written.ts";
import { storeOf } from "../stores.ts";
import { draftOf, printedIn } from "../transform/draft.ts";
import { underFormerConfig } from "./former-config.ts";
import type { Gathered } from "./gather.ts";
import { agreedInGit, blobsIn, headOf } from "./history.ts";
import { byRole, holdsBlob, snapshotOf, trackingOf } from "./in-git.ts";

export type LookUp = {
  readonly [Name in keyof DearFacts]: (
    ...about: Parameters<DearFacts[Name]>
  ) => ReturnType<DearFacts[Name]> | Promise<ReturnType<DearFacts[Name]>>;
};

export function lookUpFor({ pair, facts, renamedFrom }: Gathered, options: RunOptions, context: Context): LookUp {
  const { repository, files } = pair;
  return {
    draft: (request) => draftOf(request, pair, options, context),
    printed: (role, notebook) => printedIn(fileIn(pair, role), notebook),
    async keptResults() {
      const { results } = storeOf(repository ?? (await context.repositoryOf(files[0].real)), context);
      return results.read(renamedFrom ?? files[0].real);
    },

    snapshot: (blobs) => snapshotOf(pair, blobs),
    head: () => headOf(pair, facts),
    agreedInGit: (sides) => agreedInGit(pair, facts, sides),
    underFormerConfig: (role) => underFormerConfig(pair, fileIn(pair, role)),
    async recentCommits() {
      const recorded = storeOf(repository, context).records.timeOf(renamedFrom ?? files[0].real);
      const commits = (await repository?.commitsSince(recorded)) ?? [];
      return Promise.all(commits.map((id) => blobsIn(id, pair, facts)));
    },
    stash: async (id) => ({ stashed: await blobsIn(id, pair, facts), parent: await blobsIn(`${id}^`, pair, facts) }),
    async lastCommitted() {
      const known = await repository?.lastBlobs();
      return byRole(files, ({ inGit = "" }) => known?.get(inGit));
    },
    isBlob: (role, blob) => holdsBlob(fileIn(pair, role), blob),
    hasUnstagedChanges: async (role) => !!(await repository?.unstaged())?.has(fileIn(pair, role).inGit ?? ""),
    isIgnored: async (role) => (await trackingOf(pair, fileIn(pair, role))) === "ignored",
    isShallow: () => repository?.isShallow() ?? false,
    async branch() {
      const around = await context.repositoryOf(pair.file);
      const branch = await around?.branch();
      if (!around || branch) return branch;
      return (await unfinishedSeries(around)) ? undefined : (await around.commitsOf(["HEAD"]))[0];
    },
    async isAtHead(branch) {
      const [head, other] = (await (await context.repositoryOf(pair.file))?.commitsOf(["HEAD", branch])) ?? [];
      return head === other;
    },
    async isInRepository() {
      const around = await context.repositoryOf(pair.file);
      const index = await around?.index();
      return !!around && files.some(({ real }) => index?.has(around.relative(real)));
    },
    isMerging: async () => (await repository?.isMerging()) ?? false,

    writerOf: (file, what) => (what === "file" ? untilWritten(file) : untilStill(path.dirname(file))),
    unfinishedSeries: async () => repository && (await unfinishedSeries(repository)),
    async gitAtWork() {
      const around = await context.repositoryOf(pair.file);
      return around && whoIsAtWork(around, context.env);
    },
    async hasNewConfig() {
      const config = await context.configs.for(path.dirname(pair.file));
      return !!repository && config.files.some((file) => (statsOf(file)?.mtimeMs ?? 0) > indexTime(repository));
    },
    undoneAt: () => storeOf(repository, context).undo.justUndone(files[0].real),
    orphanedRecords: () =>
      storeOf(repository, context)
        .records.orphans()
        .map(({ record }) => record),
  };
}
