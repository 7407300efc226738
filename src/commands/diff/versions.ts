// Finds the two versions of each notebook that a diff compares.
import path from "node:path";
import picomatch from "picomatch";
import type { DiffSettings } from "../../config/diff-settings.ts";
import type { Repository } from "../../git/repository.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import type { DiffedFile } from "../../render/diff-page.ts";
import type { ReadFile } from "../../render/render-options.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { missingFile, readFile, realPath, statsOf } from "../../system/files.ts";
import {
  type Change,
  changesBetween,
  contentOf,
  filesOf,
  head,
  type Revision,
  revisionsIn,
  type State,
} from "./comparison.ts";
import { diffMessages, type Names } from "./messages.ts";
import { isEmpty, type NotebookDiff, notebookDiff } from "./notebook-diff.ts";
import { ignoredIn, readVersion, showsNotebook, type Version } from "./read.ts";

export interface Compared extends Omit<DiffedFile, "name"> {
  readonly names: Names;
  readonly diff: NotebookDiff;
}

/** One at a time, so that only one file's versions are in memory. A finding is a file that could not be compared. */
export type Comparisons = AsyncGenerator<Compared | Finding>;

export async function* comparedFiles(
  old: string,
  fresh: string,
  overrides: DiffSettings,
  context: Context,
): Comparisons {
  const read = async (name: string): Promise<Notebook> => {
    const file = path.resolve(context.cwd, name);
    const bytes = readFile(file)?.bytes;
    if (!bytes) throw missingFile(file);
    return (await readable(file, bytes, "work tree", context)).notebook;
  };
  const before = await read(old);
  const after = await read(fresh);
  const names = { before: old, after: fresh };
  const [formerFile = "", file = ""] = [old, fresh].map((name) => path.resolve(context.cwd, name));
  const ignored = await ignoredIn(file, overrides, context);
  const diff = notebookDiff(before, after, ignored);
  if (!isEmpty(diff)) yield { file, formerFile, names, before, after, ignored, diff };
}

/** `words` are up to two revisions, then paths. Each pair is shown once: by its .ipynb if that changed, else by a text. */
export async function* comparedInGit(
  words: readonly string[],
  last: "index" | "work tree",
  overrides: DiffSettings,
  context: Context,
): Comparisons {
  const repository = await context.repository();
  if (!repository) throw diffMessages.noRepository();
  const { revisions, paths } = await splitWords(words, repository, context);
  if (revisions.length > (last === "index" ? 1 : 2)) throw diffMessages.tooManyRevisions();
  const [from = await head(repository), to = last] = revisions;
  const { changes, named } = await selected(paths, from, to, repository, context);

  const read = { before: filesAt(from, repository), after: filesAt(to, repository) };
  const shown = new Set<string>();
  for (const change of changes.toSorted((a, b) => Number(isIpynb(b.path)) - Number(isIpynb(a.path)))) {
    const file = path.join(repository.top, change.path);
    const formerFile = path.join(repository.top, change.formerPath);
    let isNotebook = isIpynb(file) || named.has(change.path);
    try {
      const bytes = await bytesOf(change, to, repository);
      isNotebook ||= (await showsNotebook(file, bytes.after)) || (await showsNotebook(formerFile, bytes.before));
      const before = bytes.before && (await readable(formerFile, bytes.before, from, context));
      const after = bytes.after && (await readable(file, bytes.after, to, context));
      const twins = (after ?? before)?.twins ?? [];
      const isCovered = !named.has(change.path) && twins.some((twin) => shown.has(twin));
      if (isCovered || (!isNotebook && twins.length === 0)) continue;
      const ignored = await ignoredIn(file, overrides, context);
      const diff = notebookDiff(before?.notebook, after?.notebook, ignored);
      if (isEmpty(diff) && !before === !after && change.status !== "R") continue;
      shown.add(file);
      const names = { before: before ? change.formerPath : null, after: after ? change.path : null };
      yield { file, formerFile, names, before: before?.notebook, after: after?.notebook, read, ignored, diff };
    } catch (error) {
      // Any script or Markdown file comes by here, and most are not meant as notebooks.
      if (isNotebook || !(error instanceof Problem)) yield findingOfFailure(error, file);
    }
  }
}

/** Reads the files of a revision or of the index. Those of the work tree are on the disk. */
function filesAt(state: State, repository: Repository): ReadFile | undefined {
  if (state === "work tree") return undefined;
  return (file) => {
    const name = repository.relative(file);
    return contentOf(`${state === "index" ? ":0" : state.id}:${name}`, name, repository);
  };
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

/** The changes below the paths, and which files were named one by one. A named file that git lacks counts as added. */
async function selected(
  paths: readonly string[],
  from: Revision,
  to: State,
  repository: Repository,
  context: Context,
): Promise<{ changes: Change[]; named: ReadonlySet<string> }> {
  const all = (await changesBetween(from, to, repository)).filter(
    (change) => mayBeNotebook(change.path) && !change.isLink,
  );
  const named = new Set<string>();
  if (paths.length === 0) return { changes: all, named };
  const known = await filesOf(from, to, repository);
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
      if (!known.has(name) && !named.has(name))
        all.push({ status: "A", path: name, formerPath: name, formerId: undefined, id: undefined, isLink: false });
      named.add(name);
      return (other: string) => other === name;
    }
    const isMatch = stats ? undefined : picomatch(name, { dot: true });
    const test = (other: string): boolean => name === "" || other.startsWith(`${name}/`) || !!isMatch?.(other);
    if (!stats && ![...known].some(test)) throw diffMessages.unknown(word);
    return test;
  });
  return { changes: all.filter((each) => tests.some((test) => test(each.path) || test(each.formerPath))), named };
}

/** Nothing on either side, for a file that was only touched. */
async function bytesOf(
  change: Change,
  to: State,
  repository: Repository,
): Promise<{ before?: Uint8Array | undefined; after?: Uint8Array | undefined }> {
  const file = path.join(repository.top, change.path);
  if (change.status === "U") throw diffMessages.notStaged(file);
  const stored = (id: string | undefined, name: string): Promise<Uint8Array | undefined> | undefined =>
    id === undefined ? undefined : contentOf(id, name, repository);
  const before = await stored(change.formerId, change.formerPath);
  const after =
    to === "work tree" && change.status !== "D" ? readFile(file)?.bytes : await stored(change.id, change.path);
  const isTouched = change.status === "M" && before && after && Buffer.compare(before, after) === 0;
  return isTouched ? {} : { before, after };
}

async function readable(file: string, bytes: Uint8Array, state: State, context: Context): Promise<Version> {
  const version = await readVersion(file, bytes, context);
  if (!(version instanceof Problem)) return version;
  if (state === "work tree") throw new Problem(version.message, { file, ...version.place, advice: version.advice });
  throw diffMessages.unreadableAt(file, state === "index" ? "the index" : state.name, version);
}
