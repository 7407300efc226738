// Finds the two versions of each notebook that a diff compares.
import path from "node:path";
import picomatch from "picomatch";
import type { Repository } from "../../git/repository.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { isIpynb } from "../../pipeline/pair/reading.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { missingFile, readFile, realPath, statsOf } from "../../system/files.ts";
import { type Change, changesBetween, filesOf, head, type Revision, revisionsIn, type State } from "./comparison.ts";
import { diffMessages, type Names } from "./messages.ts";
import { isEmpty, type NotebookDiff, notebookDiff } from "./notebook-diff.ts";
import { readVersion, type Version } from "./read.ts";

export interface Compared {
  readonly file: string;
  readonly names: Names;
  readonly before: Notebook | undefined;
  readonly after: Notebook | undefined;
  readonly diff: NotebookDiff;
}

/** One at a time, so that only one file's versions are in memory. A finding is a file that could not be compared. */
export type Comparisons = AsyncGenerator<Compared | Finding>;

export async function* comparedFiles(old: string, fresh: string, context: Context): Comparisons {
  const read = async (name: string): Promise<Notebook> => {
    const file = path.resolve(context.cwd, name);
    const bytes = readFile(file)?.bytes;
    if (!bytes) throw missingFile(file);
    return (await readable(file, bytes, "work tree", context)).notebook;
  };
  const before = await read(old);
  const after = await read(fresh);
  const names = { before: old, after: fresh };
  const diff = notebookDiff(before, after);
  if (!isEmpty(diff)) yield { file: path.resolve(context.cwd, fresh), names, before, after, diff };
}

/** `words` are up to two revisions, then paths. Each pair is shown once: by its .ipynb if that changed, else by a text. */
export async function* comparedInGit(
  words: readonly string[],
  last: "index" | "work tree",
  context: Context,
): Comparisons {
  const repository = await context.repository();
  if (!repository) throw diffMessages.noRepository();
  const { revisions, paths } = await splitWords(words, repository, context);
  if (revisions.length > (last === "index" ? 1 : 2)) throw diffMessages.tooManyRevisions();
  const [from = await head(repository), to = last] = revisions;
  const { changes, named } = await selected(paths, from, to, repository, context);

  const shown = new Set<string>();
  for (const change of changes.toSorted((a, b) => Number(isIpynb(b.path)) - Number(isIpynb(a.path)))) {
    const file = path.join(repository.top, change.path);
    const isAskedFor = isIpynb(file) || named.has(change.path);
    try {
      const { before, after } = await versionsOf(change, from, to, repository, context);
      const twins = (after ?? before)?.twins ?? [];
      if (!isAskedFor && (twins.length === 0 || twins.some((twin) => shown.has(twin)))) continue;
      const diff = notebookDiff(before?.notebook, after?.notebook);
      if (isEmpty(diff) && !before === !after && change.status !== "R") continue;
      shown.add(file);
      const names = { before: before ? change.formerPath : null, after: after ? change.path : null };
      yield { file, names, before: before?.notebook, after: after?.notebook, diff };
    } catch (error) {
      // Any script or Markdown file comes by here, and most are not meant as notebooks.
      if (isAskedFor || !(error instanceof Problem)) yield findingOfFailure(error, file);
    }
  }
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

async function versionsOf(
  change: Change,
  from: Revision,
  to: State,
  repository: Repository,
  context: Context,
): Promise<Record<"before" | "after", Version | undefined>> {
  const oldFile = path.join(repository.top, change.formerPath);
  const file = path.join(repository.top, change.path);
  if (change.status === "U") throw diffMessages.notStaged(file);
  const stored = (id: string | undefined): Promise<Uint8Array | undefined> | undefined =>
    id === undefined ? undefined : repository.blob(id);
  const oldBytes = await stored(change.formerId);
  const bytes = to === "work tree" && change.status !== "D" ? readFile(file)?.bytes : await stored(change.id);
  const isTouched = change.status === "M" && oldBytes && bytes && Buffer.compare(oldBytes, bytes) === 0;
  if (isTouched) return { before: undefined, after: undefined };
  return {
    before: oldBytes && (await readable(oldFile, oldBytes, from, context)),
    after: bytes && (await readable(file, bytes, to, context)),
  };
}

async function readable(file: string, bytes: Uint8Array, state: State, context: Context): Promise<Version> {
  const version = await readVersion(file, bytes, context);
  if (!(version instanceof Problem)) return version;
  if (state === "work tree") throw new Problem(version.message, { file, ...version.place, advice: version.advice });
  throw diffMessages.unreadableAt(file, state === "index" ? "the index" : state.name, version);
}
