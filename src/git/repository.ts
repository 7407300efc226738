import fs from "node:fs";
import path from "node:path";
import { type Change, parseChanges } from "./changes.ts";
import { Problem } from "../notebook/problem.ts";
import { type Blindness, spelledAsOnDisk } from "../system/names.ts";
import { Conversation } from "./conversation.ts";
import { History } from "./history.ts";
import { IndexListing, LIST_INDEX, type Overlooked, type Stages } from "./index-listing.ts";
import type { Listings } from "./listings.ts";
import type { Location } from "./locate.ts";
import { commitsSince, LIST_MOVES, mayHaveMovedSince } from "./moves-of-head.ts";
import { askGit, runGit } from "./run.ts";
import { blindnessOf, Spellings } from "./spellings.ts";

const NEWLINE = 10;
const LINK_MODE = Buffer.from([0, 0, 0xa0, 0]);
/** The mark of an index whose entries stand in another file. */
const SPLIT_INDEX = "link\0\0";
/** A search of all branches for a file that is gone ends here. */
const MOST_ADDITIONS = 10_000;
const STAGED = ["diff", "--cached", "--raw", "-z", "--no-abbrev", "--ignore-submodules"];

const STASHES = [
  "log",
  "--walk-reflogs",
  "--ignore-missing",
  "--no-show-signature",
  "--format=%H %ct %gs",
  "refs/stash",
];
/** While one of these is in the git directory, git has staged a change that the user may still abort. */
const MERGING = ["MERGE_MSG", "SQUASH_MSG", "rebase-merge", "rebase-apply"];

export interface Stash {
  readonly id: string;
  /** In milliseconds. */
  readonly time: number;
  readonly subject: string;
}

/**
 * A read-only view of one work tree's repository. Each question starts at most one git process in a run, however
 * many files it is asked for. Paths are relative to `top`, with `/`.
 */
export class Repository {
  readonly top: string;
  readonly gitDir: string;
  readonly #location: Location;
  readonly #listings: Listings | undefined;
  #listing?: Promise<IndexListing>;
  #lastingListing?: Promise<IndexListing>;
  #staged?: Promise<ReadonlyMap<string, Change>>;
  #renames?: Promise<readonly Change[]>;
  #unstaged?: Promise<ReadonlySet<string>>;
  #objects?: Promise<Conversation>;
  #ignores?: Promise<Conversation>;
  #ids?: Promise<Conversation>;
  #filters?: Promise<Conversation>;
  #history?: History;
  #version?: Promise<string>;
  #moves?: Promise<string>;
  #lastBlobs?: Promise<ReadonlyMap<string, string>>;
  #stashes?: Promise<readonly Stash[]>;
  #hasStopped?: boolean;
  #blindness?: Blindness;
  #spellings?: Spellings;

  constructor(location: Location, listings?: Listings) {
    // Listings know of the usual index alone.
    this.#listings = location.env.GIT_INDEX_FILE ? undefined : listings;
    this.#location = location;
    this.top = location.cwd;
    this.gitDir = location.gitDir;
  }

  /** `file` is absolute, with no symbolic link in it. */
  relative(file: string): string {
    const inside = file.startsWith(this.top + path.sep)
      ? file.slice(this.top.length + 1)
      : path.relative(this.top, file);
    return inside.replaceAll(path.sep, "/");
  }

  /** Like `relative`, in the spelling that git has for the file. */
  async nameOf(file: string): Promise<string> {
    const [name, index] = [this.relative(file), await this.index()];
    if (index.has(name) || !(this.blindness.case || this.blindness.accents)) return name;
    return (this.#spellings ??= new Spellings(index.keys(), this.blindness)).of(name);
  }

  /** The absolute path of a file that git names. */
  fileOf(name: string): string {
    const file = path.join(this.top, name);
    return fs.existsSync(file) ? file : spelledAsOnDisk(this.top, name.split("/"), this.blindness);
  }

  get blindness(): Blindness {
    return (this.#blindness ??= blindnessOf(this.gitDir, textOf(path.join(this.commonDir(), "config"))));
  }

  /** Whether `git commit PATH` is running, which commits the named files alone. */
  get isPartialCommit(): boolean {
    return path.basename(this.#location.env.GIT_INDEX_FILE ?? "").startsWith("next-index");
  }

  /** What all worktrees share. */
  commonDir(): string {
    return path.resolve(this.gitDir, textOf(path.join(this.gitDir, "commondir")).trim());
  }

  /** Latest first. */
  stashes(): Promise<readonly Stash[]> {
    return (this.#stashes ??= this.currentStashes());
  }

  /** For a process that stays beside git. Each call asks again. */
  async currentStashes(): Promise<Stash[]> {
    const lines = (await this.#listUnlessKnown([...STASHES, "--"])).matchAll(/^(\S+) (\d+) (.*)$/gm);
    return [...lines].map(([, id = "", seconds, subject = ""]) => ({ id, time: Number(seconds) * 1000, subject }));
  }

  /** Whether there is a ref or a pseudo-ref of this name, such as `MERGE_AUTOSTASH`. Each call asks again. */
  async hasRef(name: string): Promise<boolean> {
    return (await this.#list(["rev-parse", "--revs-only", name])) !== "";
  }

  /** The full name of the branch that is checked out, if one is. Each call asks again. */
  async branch(): Promise<string | undefined> {
    const name = (await this.#list(["branch", "--show-current"])).trim();
    return name === "" ? undefined : `refs/heads/${name}`;
  }

  /** The ids of those of these refs that exist. */
  async commitsOf(refs: readonly string[]): Promise<string[]> {
    return (await this.#list(["rev-parse", "--revs-only", ...refs])).split("\n").filter(Boolean);
  }

  isShallow(): boolean {
    return fs.existsSync(path.join(this.commonDir(), "shallow"));
  }

  /** Whether a merge, a rebase or the like has stopped for the user. */
  async isMerging(): Promise<boolean> {
    this.#hasStopped ??= MERGING.some((name) => fs.existsSync(path.join(this.gitDir, name)));
    return this.#hasStopped || (await this.#entries()).hasUnmerged;
  }

  raw(args: readonly string[]): Promise<string> {
    return runGit(args, this.#location);
  }

  async index(): Promise<ReadonlyMap<string, Stages>> {
    return (await this.#entries()).entries;
  }

  /** The work tree's own index. `git commit -a` and `git commit PATH` show their hooks another, which may not last. */
  lastingIndex(): Promise<IndexListing> {
    const { GIT_INDEX_FILE: named, ...env } = this.#location.env;
    if (!named || named === path.join(this.gitDir, "index")) return this.#entries();
    const listed = async (): Promise<IndexListing> =>
      new IndexListing(await askGit(LIST_INDEX, { cwd: this.top, env }));
    return (this.#lastingListing ??= listed());
  }

  /** The tracked files whose state in the work tree git does not look at. */
  async overlooked(): Promise<ReadonlyMap<string, Overlooked>> {
    return (await this.#entries()).overlooked;
  }

  /** The tracked symbolic links. Few repositories have any, and the index's own bytes show that without a process. */
  async links(): Promise<string[]> {
    const file = this.#location.env.GIT_INDEX_FILE ?? path.join(this.gitDir, "index");
    const bytes = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
    if (!bytes?.includes(LINK_MODE) && !bytes?.includes(SPLIT_INDEX)) return [];
    return (await this.#entries()).links;
  }

  /** Whether this is a sparse checkout, under a git that adds files outside it only when told to. */
  async guardsSparseCheckout(): Promise<boolean> {
    if (!fs.existsSync(path.join(this.gitDir, "info", "sparse-checkout"))) return false;
    const isOn = await this.#list(["config", "--bool", "--default=false", "core.sparseCheckout"]);
    return isOn.trim() === "true" && (await this.hasGitOfAtLeast(2, 34));
  }

  async hasGitOfAtLeast(major: number, minor: number): Promise<boolean> {
    const version = await (this.#version ??= this.#list(["--version"]));
    const [own = 0, ownMinor = 0] = version.match(/\d+/g)?.map(Number) ?? [];
    return own > major || (own === major && ownMinor >= minor);
  }

  /** Empty if it is not set. */
  async setting(key: string): Promise<string> {
    return (await this.#list(["config", "--default=", key])).trim();
  }

  /** The name of the filter that the attribute files give it. */
  async filterOf(file: string): Promise<string | undefined> {
    const git = await (this.#filters ??= Conversation.start(["check-attr", "--stdin", "-z", "filter"], this.#location));
    return git.ask(`./${file}\0`, async () => [await git.field(0), await git.field(0), await git.field(0)][2]);
  }

  /** The stages of a file that is unmerged, or that it had before it was marked as resolved. */
  async conflictOf(file: string): Promise<Stages | undefined> {
    const stages = (await this.index()).get(file);
    if (stages?.[0] === undefined) return stages;
    return (await this.#entries()).resolved.get(file);
  }

  /** What a commit would change, by path. A rename is a deletion and an addition. */
  staged(): Promise<ReadonlyMap<string, Change>> {
    const byPath = (raw: string): Map<string, Change> => new Map(parseChanges(raw).map((each) => [each.path, each]));
    return (this.#staged ??= this.#listUnlessKnown([...STAGED, "--no-renames"]).then(byPath));
  }

  stagedWithRenames(): Promise<readonly Change[]> {
    return (this.#renames ??= this.#list([...STAGED, "-M"]).then(parseChanges));
  }

  /** The tracked files that `git add` would change, with filters and line-end settings applied. */
  unstaged(): Promise<ReadonlySet<string>> {
    // `git status` would take a file whose size changed for edited, without asking the filters.
    const args = ["-c", "diff.autoRefreshIndex=false", "diff", "--numstat", "-z", "--no-renames"];
    const edited = (raw: string): Set<string> =>
      new Set(raw.split("\0").flatMap((line) => /^(?!0\t0\t)\S+\t\S+\t(.*)/s.exec(line)?.[1] ?? []));
    return (this.#unstaged ??= this.#list([...args, "--no-textconv", "--ignore-submodules"]).then(edited));
  }

  /** Whether a pattern matches the path, tracked or not. */
  async ignores(relative: string): Promise<boolean> {
    const args = ["check-ignore", "--stdin", "-z", "--verbose", "--non-matching", "--no-index"];
    const git = await (this.#ignores ??= Conversation.start(args, this.#location));
    return git.ask(`./${relative}\0`, async () => {
      const [, , pattern] = [await git.field(0), await git.field(0), await git.field(0), await git.field(0)];
      return !!pattern && !pattern.startsWith("!");
    });
  }

  /** `name` is a blob's id, or `REVISION:PATH`. Undefined if there is no such blob. */
  async blob(name: string): Promise<Uint8Array | undefined> {
    if (/[\r\n]/.test(name)) return undefined;
    const git = await (this.#objects ??= Conversation.start(["cat-file", "--batch"], this.#location));
    return git.ask(`${name}\n`, async () => {
      const [, type, size] = /^[\da-f]+ (\w+) (\d+)$/.exec((await git.field(NEWLINE)) ?? "") ?? [];
      const bytes = size === undefined ? undefined : (await git.bytes(Number(size) + 1)).subarray(0, -1);
      return type === "blob" ? bytes : undefined;
    });
  }

  blobs(names: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    return Promise.all(names.map((name) => this.blob(name)));
  }

  /** `name` is `REVISION:PATH`. */
  async blobId(name: string): Promise<string | undefined> {
    if (/[\r\n]/.test(name)) return undefined;
    const git = await (this.#ids ??= Conversation.start(["cat-file", "--batch-check"], this.#location));
    return git.ask(`${name}\n`, async () => /^([\da-f]+) blob /.exec((await git.field(NEWLINE)) ?? "")?.[1]);
  }

  /** The blob after the filters that a checkout of `file` applies. Undefined if one of them fails. */
  async checkedOut(id: string, file: string): Promise<Uint8Array | undefined> {
    const git = await Conversation.start(["cat-file", "--filters", `--path=${file}`, id], this.#location);
    try {
      return await git.ask("", () => git.rest());
    } catch (error) {
      if (error instanceof Problem) return undefined;
      throw error;
    } finally {
      git.close();
    }
  }

  history(): History {
    return (this.#history ??= new History(this.#location));
  }

  /** The commits that HEAD has been on since this time, latest first, and once for each time. None if it has not moved. */
  async commitsSince(time: number): Promise<readonly string[]> {
    if (!mayHaveMovedSince(time, this.gitDir)) return [];
    return commitsSince(time, await (this.#moves ??= this.#list(LIST_MOVES)));
  }

  /** For each path that a commit of any branch has had, the blob that it was last removed or added with. */
  lastBlobs(): Promise<ReadonlyMap<string, string>> {
    const log = ["log", "--all", "--reflog", "--raw", "-z", "--no-renames", "--no-abbrev", "--root", "--format="];
    const args = [...log, "--no-show-signature", "--diff-filter=AD", `--max-count=${MOST_ADDITIONS}`, "--"];
    const byPath = (raw: string): Map<string, string> =>
      new Map(
        parseChanges(raw)
          .map((change) => [change.path, change.formerId ?? change.id ?? ""] as const)
          .reverse(),
      );
    return (this.#lastBlobs ??= this.#list(args).then(byPath));
  }

  async close(): Promise<void> {
    for (const open of [this.#objects, this.#ids, this.#ignores, this.#filters]) (await open)?.close();
    await this.#history?.close();
    this.#objects = this.#ids = this.#ignores = this.#filters = this.#history = undefined;
  }

  #entries(): Promise<IndexListing> {
    return (this.#listing ??= this.#listUnlessKnown(LIST_INDEX).then((raw) => new IndexListing(raw)));
  }

  #listUnlessKnown(args: readonly string[]): Promise<string> {
    const ask = (): Promise<string> => this.#list(args);
    return this.#listings?.of({ gitDir: this.gitDir, commonDir: this.commonDir() }, args, ask) ?? ask();
  }

  #list(args: readonly string[]): Promise<string> {
    return askGit(args, this.#location);
  }
}

function textOf(file: string): string {
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
}
