// What the words after `nbpair diff` ask for: two states of the repository, and the files to compare in them.
import path from "node:path";
import picomatch from "picomatch";
import type { Change } from "../../git/changes.ts";
import type { Repository } from "../../git/repository.ts";
import type { Context } from "../../pipeline/context.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import { realPath, statsOf } from "../../system/files.ts";
import { changesIn, filesOf, head, type Range, type Revision, revisionsIn } from "./comparison.ts";
import { changedImages, mayShowImages } from "./image-files.ts";
import { diffMessages } from "./messages.ts";
import { withRenamesFound } from "./renames.ts";

export interface Selection {
  readonly range: Range;
  /** The files that may be notebooks and may have changed, in themselves or in an image that they show. */
  readonly changes: readonly Change[];
  /** The files that were named one by one. */
  readonly named: ReadonlySet<string>;
  /** Every image file that changed, whatever paths were given. */
  readonly images: readonly Change[];
}

export async function selectionOf(
  words: readonly string[],
  last: "index" | "work tree",
  context: Context,
): Promise<Selection> {
  const repository = await context.repository();
  if (!repository) throw diffMessages.noRepository();
  const { revisions, paths } = await splitWords(words, repository, context);
  if (revisions.length > (last === "index" ? 1 : 2)) throw diffMessages.tooManyRevisions();
  const [from = await head(repository), to = last] = revisions;
  const range = { repository, from, to };
  const { includes, named, untracked } = await chosenBy(paths, range, context);

  const changed = await changesIn(range);
  const images = await changedImages(changed, range);
  const changedPaths = new Set(changed.map((change) => change.path));
  const showing = (await mayShowImages(images, range)).filter((change) => !changedPaths.has(change.path));
  const added = untracked.map((name) => ({
    status: "A",
    path: name,
    formerPath: name,
    formerId: undefined,
    id: undefined,
  }));
  const candidates = [...changed, ...showing, ...added].filter((change) => mayBeNotebook(change.path));
  const all = await withRenamesFound(candidates, range);
  return { range, changes: all.filter((each) => includes(each.path) || includes(each.formerPath)), named, images };
}

async function splitWords(
  words: readonly string[],
  repository: Repository,
  context: Context,
): Promise<{ revisions: Revision[]; paths: readonly string[] }> {
  const revisions: Revision[] = [];
  for (const [i, word] of words.entries()) {
    const found = revisions.length < 2 ? await revisionsIn(word, repository) : undefined;
    if (!found) return { revisions, paths: words.slice(i) };
    if (statsOf(path.resolve(context.cwd, word))) throw diffMessages.ambiguous(word);
    revisions.push(...found);
  }
  return { revisions, paths: [] };
}

interface Choice {
  readonly includes: (name: string) => boolean;
  readonly named: ReadonlySet<string>;
  /** The named files that git lacks. */
  readonly untracked: readonly string[];
}

async function chosenBy(paths: readonly string[], range: Range, context: Context): Promise<Choice> {
  const { repository, to } = range;
  const named = new Set<string>();
  if (paths.length === 0) return { includes: () => true, named, untracked: [] };
  const known = await filesOf(range);
  const given = paths.map(async (word) => {
    const file = realPath(path.resolve(context.cwd, word));
    const typed = repository.relative(file);
    return { word, file, name: known.has(typed) ? typed : await repository.nameOf(file) };
  });
  const tests = (await Promise.all(given)).map(({ word, file, name }) => {
    const stats = statsOf(file);
    if (name === ".." || name.startsWith("../") || path.isAbsolute(name)) throw diffMessages.outside(file);
    if (known.has(name) || stats?.isFile()) {
      if (!mayBeNotebook(name)) throw diffMessages.noNotebook(file);
      if (!known.has(name) && to !== "work tree") throw diffMessages.inNeither(file);
      named.add(name);
      return (other: string) => other === name;
    }
    const isMatch = stats ? undefined : picomatch(name, { dot: true });
    const test = (other: string): boolean => name === "" || other.startsWith(`${name}/`) || !!isMatch?.(other);
    if (!stats && ![...known].some(test)) throw diffMessages.unknown(word);
    return test;
  });
  const untracked = [...named].filter((name) => !known.has(name));
  return { includes: (name) => tests.some((test) => test(name)), named, untracked };
}
