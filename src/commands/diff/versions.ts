// Finds the two versions of each notebook that a diff compares.
import path from "node:path";
import type { DiffSettings } from "../../config/diff-settings.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import type { Change } from "../../git/changes.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import type { DiffedFile } from "../../render/diff-page.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { missingFile, readFile, sameBytes } from "../../system/files.ts";
import { agrees } from "../../twin/agreement.ts";
import { bytesOf, filesAt, type Range, type Sides, type State, UNCHANGED } from "./comparison.ts";
import { withImageFiles } from "./image-files.ts";
import { diffMessages, type Names } from "./messages.ts";
import { isEmpty, type NotebookDiff, notebookDiff } from "./notebook-diff.ts";
import { hasTwin, ignoredIn, readVersion, showsNotebook, type Version } from "./read.ts";
import { selectionOf } from "./selection.ts";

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

/** `words` are up to two revisions, then paths. */
export async function* comparedInGit(
  words: readonly string[],
  last: "index" | "work tree",
  overrides: DiffSettings,
  context: Context,
): Comparisons {
  const { range, changes, named, images } = await selectionOf(words, last, context);
  const { repository, from, to } = range;
  const read = { before: filesAt(from, repository), after: filesAt(to, repository) };
  const shown = new Map<string, Change>();
  for (const change of changes.toSorted((a, b) => Number(isIpynb(b.path)) - Number(isIpynb(a.path)))) {
    const file = path.join(repository.top, change.path);
    const formerFile = path.join(repository.top, change.formerPath);
    let isNotebook = isIpynb(file) || named.has(change.path);
    try {
      const bytes = await bytesOf(change, range);
      const isOnlyTouched = change.status === "M" && bytes.before && sameBytes(bytes.before, bytes.after);
      if (isOnlyTouched && images.length === 0) continue;
      isNotebook ||= (await showsNotebook(file, bytes.after)) || (await showsNotebook(formerFile, bytes.before));
      const versions = await versionsOf(change, bytes, range, context);
      const twins = (versions.after ?? versions.before)?.twins ?? [];
      if (!isNotebook && twins.length === 0) continue;
      const shownTwin = named.has(change.path) ? undefined : twins.map((twin) => shown.get(twin)).find(Boolean);
      if (shownTwin && (await changedAlike(versions, shownTwin, range, context))) continue;

      const before =
        versions.before && (await withImageFiles(versions.before.notebook, change, "before", images, range));
      const after = versions.after && (await withImageFiles(versions.after.notebook, change, "after", images, range));
      const ignored = await ignoredIn(file, overrides, context);
      const diff = notebookDiff(before, after, ignored);
      if (isEmpty(diff) && !before === !after && change.status !== "R") continue;
      shown.set(file, change);
      const names = { before: before ? change.formerPath : null, after: after ? change.path : null };
      yield { file, formerFile, names, before, after, read, ignored, diff };
    } catch (error) {
      // Any script or Markdown file comes by here, and most are not meant as notebooks.
      const isNews = isNotebook || !(error instanceof Problem) || (await hasTwin(file, context));
      if (isNews && change.status !== UNCHANGED) yield findingOfFailure(error, file);
    }
  }
}

type Versions = Sides<Version | undefined>;

async function versionsOf(
  change: Change,
  bytes: Sides<Uint8Array | undefined>,
  { repository, from, to }: Range,
  context: Context,
): Promise<Versions> {
  return {
    before: bytes.before && (await readable(path.join(repository.top, change.formerPath), bytes.before, from, context)),
    after: bytes.after && (await readable(path.join(repository.top, change.path), bytes.after, to, context)),
  };
}

/** Only a text that was in step with its twin, and still is, has no change that the twin's diff lacks. */
async function changedAlike(own: Versions, twin: Change, range: Range, context: Context): Promise<boolean> {
  const other = await versionsOf(twin, await bytesOf(twin, range), range, context);
  const isInStep = (side: keyof Versions): boolean => {
    const text = own[side]?.text;
    const notebook = other[side]?.notebook;
    return text && notebook ? agrees(notebook, text) : !own[side] && !other[side];
  };
  return isInStep("before") && isInStep("after");
}

async function readable(file: string, bytes: Uint8Array, state: State, context: Context): Promise<Version> {
  const version = await readVersion(file, bytes, context);
  if (!(version instanceof Problem)) return version;
  if (state === "work tree") throw new Problem(version.message, { file, ...version.place, advice: version.advice });
  throw diffMessages.unreadableAt(file, state === "index" ? "the index" : state.name, version);
}
