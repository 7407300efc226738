import fs from "node:fs";
import path from "node:path";
import type { Repository } from "../../git/repository.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Report } from "../../notebook/finding.ts";
import { statsOf } from "../../system/files.ts";
import type { Context } from "../../pipeline/context.ts";
import { combined, eachPair, type Visitor } from "../../pipeline/each-pair.ts";
import type { HalfPairs } from "./half-pairs.ts";
import type { Lookup } from "../../pipeline/pair/pair.ts";
import { mayBeNotebook, type Selection, selectFiles, withoutExcluded } from "../../pipeline/select.ts";
import type { SyncOptions } from "../sync/sync.ts";

export interface HookOptions extends SyncOptions, Pick<Lookup, "unpaired"> {
  /** Judge every pair of the repository, and not only those with staged changes. */
  readonly all?: boolean | undefined;
}

/** What a git hook runs: sync, transform and check, then judge what is staged. It never stages. */
export async function hook(files: readonly string[], options: HookOptions, context: Context): Promise<Report> {
  const repository = await requireRepository(context);
  // git answers while the files are being read.
  const halves = deletedHalves(repository, options, context);
  halves.catch(() => {});
  const visitor: Visitor = {
    ...options,
    standIn: async (file) => repository.blob((await repository.index()).get(repository.relative(file))?.[0] ?? ""),
    async pair(pair) {
      const [{ settled }, { judge }] = await Promise.all([halves, import("./verdict.ts"), repository.index()]);
      return settled.has(pair.file) ? { findings: [] } : judge(pair, options, context);
    },
  };
  const report = await eachPair(await hookFiles(files, options, repository, context), visitor, context);
  return combined([await halves, report]);
}

async function deletedHalves(repository: Repository, options: HookOptions, context: Context): Promise<HalfPairs> {
  const deleted = [...(await repository.staged()).values()].filter(
    (change) => change.status === "D" && mayBeNotebook(change.path),
  );
  if (deleted.length === 0) return { findings: [], settled: new Set() };
  return (await import("./half-pairs.ts")).halfPairs(deleted, repository, options, context);
}

export async function requireRepository(context: Context): Promise<Repository> {
  const repository = await context.repository();
  if (repository) return repository;
  throw new Problem("the hook needs a git repository, and this folder is in none", {
    advice: "Use `nbpair sync` here.",
  });
}

/** Under pre-commit, no names means that the user's `files` filter let none through. */
export async function hookFiles(
  given: readonly string[],
  { all }: Pick<HookOptions, "all">,
  repository: Repository,
  context: Context,
): Promise<Selection> {
  const absolute = (file: string): string => path.join(repository.top, file);
  const fromGit = (files: Iterable<string>): Promise<Selection> =>
    withoutExcluded(
      [...files]
        .filter((file) => mayBeNotebook(file) && !isDeadLink(absolute(file)))
        .map((file) => ({ file: absolute(file), isNamed: false })),
      context,
    );
  if (all) {
    const [index, staged] = await Promise.all([repository.index(), repository.staged()]);
    // A sparse checkout leaves tracked files out.
    return fromGit(
      [...index.keys()].filter(
        (file) => mayBeNotebook(file) && (staged.has(file) || statsOf(absolute(file))?.isFile()),
      ),
    );
  }
  if (given.length === 0) {
    const changes = context.env.PRE_COMMIT ? [] : [...(await repository.staged()).values()];
    return fromGit(
      changes
        .filter(({ status, path: file }) => status !== "D" && !statsOf(absolute(file))?.isDirectory())
        .map((change) => change.path),
    );
  }
  // Some runners also name files that are staged and gone from the work tree.
  const missing = new Set(given.filter((file) => !fs.existsSync(context.absolute(file))));
  const staged = missing.size > 0 ? await repository.staged() : undefined;
  const changeOf = (file: string): ReturnType<NonNullable<typeof staged>["get"]> =>
    missing.has(file) ? staged?.get(repository.relative(context.absolute(file))) : undefined;
  const present = given.filter((file) => !changeOf(file));
  const gone = await fromGit(
    given
      .flatMap((file) => changeOf(file) ?? [])
      .filter(({ status }) => status !== "D")
      .map((change) => change.path),
  );
  const { files, findings } = present.length > 0 ? await selectFiles(present, context) : { files: [], findings: [] };
  return { files: [...files, ...gone.files], findings: [...findings, ...gone.findings] };
}

/** What git holds for a link is its target's name, which is no notebook. */
function isDeadLink(file: string): boolean {
  if (statsOf(file)) return false;
  try {
    return fs.lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}
