// Which files differ between two states of a repository.
import path from "node:path";
import { type Change, changeOf, pathsAfter } from "../../git/changes.ts";
import { isPointer } from "../../git/pointer.ts";
import type { Repository } from "../../git/repository.ts";
import { Problem } from "../../notebook/problem.ts";
import type { ReadFile } from "../../render/render-options.ts";
import { readFile } from "../../system/files.ts";
import { diffMessages } from "./messages.ts";

const LINK = "120000";

/** The status of a file that git does not list, and that is compared all the same. */
export const UNCHANGED = "=";

export interface Revision {
  /** What the user called it. */
  readonly name: string;
  /** A commit, or the empty tree. */
  readonly id: string;
}

export type Sides<T> = Readonly<Record<"before" | "after", T>>;

export type State = Revision | "index" | "work tree";

/** The two states that are compared. */
export interface Range {
  readonly repository: Repository;
  readonly from: Revision;
  readonly to: State;
}

/** One revision, or the two ends of `A..B` or `A...B`. Undefined if the word names none. */
export async function revisionsIn(word: string, repository: Repository): Promise<Revision[] | undefined> {
  const [, left, dots, right] = /^(.*?)(\.{2,3})(.*)$/s.exec(word) ?? [];
  const names = dots && (left || right) ? [left || "HEAD", right || "HEAD"] : [word];
  const [from, to] = await Promise.all(names.map((name) => revision(name, repository)));
  if (names.length === 1) return from && [from];
  if (!from || !to) return undefined;
  if (dots === "..") return [from, to];
  const id = (await repository.raw(["merge-base", from.id, to.id])).trim();
  if (id === "") throw diffMessages.noMergeBase(word);
  return [{ name: id.slice(0, 12), id }, to];
}

/** Before the first commit, it is the empty tree. */
export async function head(repository: Repository): Promise<Revision> {
  const emptyTree = async (): Promise<string> =>
    (await repository.raw(["hash-object", "-t", "tree", "/dev/null"])).trim();
  return (await revision("HEAD", repository)) ?? { name: "HEAD", id: await emptyTree() };
}

/**
 * A symbolic link counts as no file. A file that was only touched may be listed too: `git diff` would leave it out, but
 * it also rewrites the index.
 */
export async function changesIn({ repository, from, to }: Range): Promise<Change[]> {
  const command =
    typeof to !== "string" ? ["diff-tree", "-r"] : ["diff-index", ...(to === "index" ? ["--cached"] : [])];
  const ids = typeof to === "string" ? [from.id] : [from.id, to.id];
  const flags = ["--raw", "-z", "--no-abbrev", "-M", "--ignore-submodules"];
  const fields = (await repository.raw([...command, ...flags, ...ids, "--"])).split("\0");
  const changes: Change[] = [];
  for (let at = 0; at + 1 < fields.length;) {
    const line = fields[at++] ?? "";
    const [formerMode, mode] = line.slice(1).split(" ");
    const change = changeOf(line, fields.slice(at, (at += pathsAfter(line))));
    const formerId = formerMode === LINK ? undefined : change.formerId;
    if (mode !== LINK) changes.push({ ...change, formerId });
    else if (formerId) changes.push({ ...change, status: "D", id: undefined });
  }
  return changes;
}

/** Every file that git has in one of the two states. */
export async function filesOf({ repository, from, to }: Range): Promise<Set<string>> {
  const list = async (state: State): Promise<string[]> =>
    typeof state === "string"
      ? [...(await repository.index()).keys()]
      : (await repository.raw(["ls-tree", "-r", "-z", "--name-only", state.id])).split("\0").filter(Boolean);
  return new Set((await Promise.all([list(from), list(to)])).flat());
}

/** The tracked files that hold one of the words in the new state, in upper or lower case. */
export async function filesHolding(words: readonly string[], { repository, to }: Range): Promise<string[]> {
  const flags = ["-z", "--files-with-matches", "--full-name", "--no-color", "--ignore-case", "--fixed-strings"];
  const patterns = words.flatMap((word) => ["-e", word]);
  const state = typeof to !== "string" ? [to.id] : to === "index" ? ["--cached"] : [];
  const found = await repository.raw(["grep", ...flags, ...patterns, ...state, "--", ":/"]);
  const prefix = typeof to === "string" ? "" : `${to.id}:`;
  return found.split("\0").flatMap((name) => name.slice(prefix.length) || []);
}

/** How git names the blob of a path in a revision or in the index. */
export const blobAt = (state: Revision | "index", name: string): string =>
  `${state === "index" ? ":0" : state.id}:${name}`;

/** Reads the files of a revision or of the index. Those of the work tree are on the disk. */
export function filesAt(state: State, repository: Repository): ReadFile | undefined {
  if (state === "work tree") return undefined;
  return (file) => {
    const name = repository.relative(file);
    return contentOf(blobAt(state, name), name, repository);
  };
}

/** Nothing on a side that lacks the file. */
export async function bytesOf(change: Change, { repository, to }: Range): Promise<Sides<Uint8Array | undefined>> {
  const file = path.join(repository.top, change.path);
  if (change.status === "U") throw diffMessages.notStaged(file);
  const stored = (id: string | undefined, name: string): Promise<Uint8Array | undefined> | undefined =>
    id === undefined ? undefined : contentOf(id, name, repository);
  const before = await stored(change.formerId, change.formerPath);
  if (change.status === UNCHANGED) return { before, after: before };
  const after =
    to === "work tree" && change.status !== "D" ? readFile(file)?.bytes : await stored(change.id, change.path);
  return { before, after };
}

/** The content of a blob, which may be an id or `REVISION:PATH`. For a pointer of Git LFS, that is what it points to. */
export async function contentOf(blob: string, file: string, repository: Repository): Promise<Uint8Array | undefined> {
  const stored = await repository.blob(blob);
  return stored && isPointer(stored) ? ((await repository.checkedOut(blob, file)) ?? stored) : stored;
}

async function revision(name: string, repository: Repository): Promise<Revision | undefined> {
  if (name.startsWith("-")) return undefined;
  try {
    const id = (await repository.raw(["rev-parse", "--verify", "--quiet", `${name}^{commit}`])).trim();
    return /^[\da-f]+$/.test(id) ? { name, id } : undefined;
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}
