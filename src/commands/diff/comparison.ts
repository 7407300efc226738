// Which files differ between two states of a repository.
import { type Change as Line, changeOf, pathsAfter } from "../../git/changes.ts";
import { isPointer } from "../../git/pointer.ts";
import type { Repository } from "../../git/repository.ts";
import { Problem } from "../../notebook/problem.ts";
import { diffMessages } from "./messages.ts";

const LINK = "120000";

export interface Revision {
  /** What the user called it. */
  readonly name: string;
  /** A commit, or the empty tree. */
  readonly id: string;
}

export interface Change extends Line {
  /** The blob after the change, if git has it. */
  readonly id: string | undefined;
  readonly isLink: boolean;
}

export type State = Revision | "index" | "work tree";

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

/** A file that was only touched may be listed too: `git diff` would leave it out, but it also rewrites the index. */
export async function changesBetween(from: Revision, to: State, repository: Repository): Promise<Change[]> {
  const command =
    typeof to !== "string" ? ["diff-tree", "-r"] : ["diff-index", ...(to === "index" ? ["--cached"] : [])];
  const ids = typeof to === "string" ? [from.id] : [from.id, to.id];
  const flags = ["--raw", "-z", "--no-abbrev", "-M", "--ignore-submodules"];
  const fields = (await repository.raw([...command, ...flags, ...ids, "--"])).split("\0");
  const changes: Change[] = [];
  for (let at = 0; at + 1 < fields.length;) {
    const line = fields[at++] ?? "";
    const [formerMode, mode, , id = ""] = line.slice(1).split(" ");
    const change = changeOf(line, fields.slice(at, (at += pathsAfter(line))));
    const isLink = mode === LINK || (formerMode === LINK && change.status === "D");
    const formerId = formerMode === LINK ? undefined : change.formerId;
    changes.push({ ...change, formerId, id: /^0+$/.test(id) ? undefined : id, isLink });
  }
  return changes;
}

/** Every file that git has in one of the two states. */
export async function filesOf(from: Revision, to: State, repository: Repository): Promise<Set<string>> {
  const list = async (state: State): Promise<string[]> =>
    typeof state === "string"
      ? [...(await repository.index()).keys()]
      : (await repository.raw(["ls-tree", "-r", "-z", "--name-only", state.id])).split("\0").filter(Boolean);
  return new Set((await Promise.all([list(from), list(to)])).flat());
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
