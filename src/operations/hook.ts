import path from "node:path";
import type { Repository } from "../git/repository.ts";
import { Problem } from "../notebook/problem.ts";
import type { Report } from "../report/finding.ts";
import { statsOf } from "../workspace/files.ts";
import type { Context } from "./context.ts";
import { combined, eachPair, type Visitor } from "./each-pair.ts";
import type { Lookup } from "./pair.ts";
import { mayBeNotebook, type Selection, selectFiles, withoutExcluded } from "./select.ts";
import type { SyncOptions } from "./sync.ts";

export interface HookOptions extends SyncOptions, Pick<Lookup, "unpaired"> {
  /** Judge every pair of the repository, and not only those with staged changes. */
  readonly all?: boolean | undefined;
}

/** What a git hook runs: sync, transform and check, then judge what is staged. It never stages. */
export async function hook(files: readonly string[], options: HookOptions, context: Context): Promise<Report> {
  const repository = await requireRepository(context);
  const [staged, selection] = await Promise.all([repository.staged(), hookFiles(files, options, repository, context)]);
  const deleted = [...staged.values()].filter(({ status, path: file }) => status === "D" && mayBeNotebook(file));
  const halves =
    deleted.length > 0
      ? await (await import("./half-pairs.ts")).halfPairs(deleted, repository, options, context)
      : undefined;
  const visitor: Visitor = {
    ...options,
    settled: halves?.settled,
    standIn: async (file) =>
      statsOf(file) ? undefined : repository.blob((await repository.index()).get(repository.relative(file))?.[0] ?? ""),
    pair: async (pair) => (await import("./verdict.ts")).judge(pair, options, context),
  };
  return combined([halves ?? { findings: [] }, await eachPair(selection, visitor, context)]);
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
      [...files].filter(mayBeNotebook).map((file) => ({ file: absolute(file), isNamed: false })),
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
  const missing = new Set(given.filter((file) => !statsOf(path.resolve(context.cwd, file))));
  const staged = missing.size > 0 ? await repository.staged() : undefined;
  const changeOf = (file: string): ReturnType<NonNullable<typeof staged>["get"]> =>
    missing.has(file) ? staged?.get(repository.relative(path.resolve(context.cwd, file))) : undefined;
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
