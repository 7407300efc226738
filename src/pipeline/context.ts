import path from "node:path";
import type { Listings } from "../git/listings.ts";
import { type Location, locationAt, namedLocation } from "../git/locate.ts";
import { Repository } from "../git/repository.ts";
import { Configs } from "../config/config.ts";
import { Batch } from "./apply/batch.ts";
import { Namesakes } from "./pair/namesakes.ts";
import { realPath } from "../system/files.ts";
import type { Notary } from "../stores/signatures.ts";
import type { UndoStore } from "../stores/undo-store.ts";
import type { Once } from "../twin/subject.ts";

export interface Progress {
  show(text: string): void;
  clear(): void;
}

const NO_PROGRESS: Progress = { show() {}, clear() {} };

export interface ContextOptions {
  /** Where relative paths start. By default the process's current folder. */
  readonly cwd?: string | undefined;
  readonly env?: NodeJS.ProcessEnv | undefined;
  readonly progress?: Progress | undefined;
  /**
   * Whether the repository's code may run, as it does by default. If not, no command or plugin that its config names is
   * used, and no program that lies in it is started.
   */
  readonly trust?: boolean | undefined;
  /** What earlier runs of this process learnt from git. */
  readonly listings?: Listings | undefined;
  /** Who passes Jupyter's trust on, in place of the user's database of signatures. */
  readonly notary?: Notary | undefined;
}

/** What one run has learnt about its surroundings. Make a new one for each run, and close it afterwards. */
export class Context {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly progress: Progress;
  readonly trust: boolean;
  readonly listings: Listings | undefined;
  readonly notary: Notary | undefined;
  readonly configs: Configs;
  readonly namesakes = new Namesakes();
  readonly batch = new Batch();
  /** Those that the run has opened, by folder. */
  undoStores = new Map<string, UndoStore>();
  readonly #locations = new Map<string, Location | undefined>();
  readonly #repositories = new Map<Location, Repository>();
  readonly #realFolders = new Map<string, string>();
  readonly #found = new Map<string, unknown>();
  readonly #endings: (() => void | Promise<void>)[] = [];
  #own?: Promise<Repository | undefined>;

  constructor({
    cwd = ".",
    env = process.env,
    progress = NO_PROGRESS,
    trust = true,
    listings,
    notary,
  }: ContextOptions = {}) {
    this.cwd = realPath(path.resolve(cwd));
    this.env = env;
    this.progress = progress;
    this.trust = trust;
    this.listings = listings;
    this.notary = notary;
    this.configs = new Configs(env);
  }

  readonly once: Once = <Found>(key: string, find: () => Found): Found => {
    if (!this.#found.has(key)) this.#found.set(key, find());
    return this.#found.get(key) as Found;
  };

  /** The repository of the current folder. In a hook, it shows the index that is being committed. */
  repository(): Promise<Repository | undefined> {
    return (this.#own ??= namedLocation(this, this.#around(this.cwd)).then(
      (found) => found && new Repository(found, this.listings),
    ));
  }

  /** The repository that holds the file's content, which for a symbolic link is that of its target. */
  repositoryOf(file: string): Promise<Repository | undefined> {
    return this.repositoryAround(path.dirname(realPath(file)));
  }

  /** `folder` has no symbolic link in it. */
  async repositoryAround(folder: string): Promise<Repository | undefined> {
    const [own, found] = [await this.repository(), this.#around(folder)];
    const isInOwn =
      own && (found?.cwd === own.top || path.join(folder, path.sep).startsWith(path.join(own.top, path.sep)));
    if (isInOwn && (found?.cwd.length ?? 0) <= own.top.length) return own;
    if (found && !this.#repositories.has(found)) this.#repositories.set(found, new Repository(found, this.listings));
    return found && this.#repositories.get(found);
  }

  /** The file's path with no symbolic link in its folders. */
  inRealFolder(file: string): string {
    const folder = path.dirname(file);
    const real = this.#realFolders.get(folder) ?? realPath(folder);
    this.#realFolders.set(folder, real);
    return real === folder ? file : path.join(real, path.basename(file));
  }

  /** The folder that a notebook may not reach out of: its work tree, else the current folder or its own. */
  async rootOf(file: string): Promise<string> {
    const folder = path.dirname(this.inRealFolder(file));
    const isBelow = path.join(folder, path.sep).startsWith(path.join(this.cwd, path.sep));
    return (await this.repositoryAround(folder))?.top ?? (isBelow ? this.cwd : folder);
  }

  /** For work that is done once, when the context ends. */
  atEnd(ending: () => void | Promise<void>): void {
    this.#endings.push(ending);
  }

  /** Does a later part of a long run, for which files and git are looked up again. One `undo` takes back all parts. */
  async afresh<T>(work: (context: Context) => Promise<T>): Promise<T> {
    const context = new Context(this);
    context.undoStores = this.undoStores;
    for (const undo of this.undoStores.values()) undo.closeIfOvertaken();
    try {
      return await work(context);
    } finally {
      await context.#finish();
    }
  }

  async close(): Promise<void> {
    for (const undo of this.undoStores.values()) undo.close();
    await this.#finish();
  }

  async #finish(): Promise<void> {
    for (const ending of this.#endings) await ending();
    const own = await this.#own?.catch(() => undefined);
    for (const repository of [own, ...this.#repositories.values()]) await repository?.close();
  }

  #around(folder: string): Location | undefined {
    if (!this.#locations.has(folder)) {
      const above = path.dirname(folder);
      const isLast = above === folder || this.env.GIT_CEILING_DIRECTORIES?.split(path.delimiter).includes(above);
      this.#locations.set(folder, locationAt(folder, this.env) ?? (isLast ? undefined : this.#around(above)));
    }
    return this.#locations.get(folder);
  }
}
