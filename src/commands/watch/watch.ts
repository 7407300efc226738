// Turns changes on disk into calls of `syncOnSave`, one at a time. What a save does is decided there.
import path from "node:path";
import { CONFIG_NAMES } from "../../config/config-places.ts";
import { Listings } from "../../git/listings.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { type SaveOptions, type SyncedPair, syncOnSave } from "../../pipeline/save/on-save.ts";
import { FOREIGN, selectFiles, SKIPPED_FOLDERS } from "../../pipeline/select.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { statsOf } from "../../system/files.ts";
import type { FolderEvent } from "../../system/folder-listener.ts";
import { configFolders } from "./config-folders.ts";
import { filesIn, WatchedFolders } from "./folders.ts";
import { waitingFor, watching } from "./messages.ts";
import { News } from "./news.ts";
import { Scope } from "./scope.ts";
import { Waiting } from "./waiting.ts";

/** One save is several events, a few milliseconds apart. */
const GATHER_MS = 10;
const FIRST_PATIENCE_MS = 2000;
/** Some disks keep a file's time to two seconds. */
const TIME_GRAIN_MS = 2000;
const CONFIGS = new Set(Object.values(CONFIG_NAMES).flat());

export interface Watching {
  /** Lets the pair that is being written be finished, and stops. */
  close(): Promise<void>;
}

type Options = Pick<SaveOptions, "formats" | "settings" | "signal">;
type Tell = (findings: readonly Finding[]) => void;

/** Returns once the first sync is done, and no save can be missed. */
export async function startWatching(
  paths: readonly string[],
  options: Options,
  context: Context,
  tell: Tell,
): Promise<Watching> {
  const watcher = new Watcher(new Scope(paths, context.cwd), options, context, tell);
  try {
    await watcher.start(paths);
    return watcher;
  } catch (error) {
    await watcher.close();
    throw error;
  }
}

class Watcher implements Watching {
  readonly #scope: Scope;
  readonly #options: SaveOptions;
  readonly #listings = new Listings();
  /** Only for the surroundings: what a context has looked up is out of date by the next save. */
  readonly #context: Context;
  readonly #tell: Tell;
  readonly #folders: WatchedFolders;
  readonly #waiting: Waiting;
  readonly #news = new News();
  readonly #stop = new AbortController();
  readonly #toSync = new Set<string>();
  readonly #toSurvey = new Set<string>();
  #work: Promise<unknown> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;

  constructor(scope: Scope, { formats, settings, signal }: Options, context: Context, tell: Tell) {
    const { cwd, env, trust } = context;
    this.#scope = scope;
    this.#options = { formats, settings, cwd, env, trust, signal: this.#stop.signal };
    signal?.addEventListener("abort", () => this.#stop.abort());
    this.#context = context;
    this.#tell = tell;
    this.#folders = new WatchedFolders(scope.trees, {
      onEvent: (event, file) => this.#hear(event, file),
      onError: (error) => this.#fail(error),
    });
    this.#waiting = new Waiting({
      onOver: (files) => this.#queue(files),
      onLong: (wait) => tell([waitingFor(wait)]),
    });
  }

  start(paths: readonly string[]): Promise<void> {
    return this.#inTurn(() => this.#context.afresh((context) => this.#begin(paths, context)));
  }

  async close(): Promise<void> {
    this.#stop.abort();
    clearTimeout(this.#timer);
    await this.#work;
    this.#waiting.close();
    this.#folders.close();
  }

  async #begin(paths: readonly string[], context: Context): Promise<void> {
    const begun = Date.now();
    const selection = await selectFiles(paths, context);
    this.#say(this.#news.among(selection.findings, []));
    const files = selection.files.map(({ file }) => file);
    const { progress } = context;
    const pairs = await this.#sync(files, {
      occasion: "opened",
      passesOverIdle: true,
      patience: FIRST_PATIENCE_MS,
      progress,
    });
    if (this.#stop.signal.aborted) return;

    // Watching starts after the first sync, whose writes could be more events than the system keeps.
    for (const tree of this.#scope.trees) this.#catchUp(await this.#folders.survey(tree, context), begun);
    const { folders } = this.#scope;
    const beside = [...folders, ...(await configFolders(folders, context)), ...this.#scope.include(pairs)];
    this.#catchUp(await this.#folders.pin(beside), begun);
    this.#tell([watching(pairs.length, paths)]);
  }

  #hear(event: FolderEvent, file: string): void {
    const [folder, name] = [path.dirname(file), path.basename(file)];
    if ((FOREIGN.has(name) && event !== "file-changed") || name === ".gitignore") this.#toSurvey.add(folder);
    else if (event === "folder-added" || event === "folder-removed") {
      if (!SKIPPED_FOLDERS.has(name)) this.#toSurvey.add(file);
    } else if (CONFIGS.has(name)) {
      this.#news.forget(file);
      this.#catchUp(this.#folders.atOrBelow(folder));
    }
    this.#queue(this.#scope.filesFor(file));
  }

  /** Queues the files of these folders, or just those that have changed since a time. */
  #catchUp(folders: readonly string[], since?: number): void {
    const hasChanged = (file: string): boolean =>
      since === undefined || (statsOf(file)?.ctimeMs ?? 0) > since - TIME_GRAIN_MS;
    const files = folders.flatMap(filesIn).flatMap((file) => this.#scope.filesFor(file));
    this.#queue(files.filter(hasChanged));
  }

  #queue(files: Iterable<string>): void {
    for (const file of files) this.#toSync.add(file);
    if (this.#timer || this.#stop.signal.aborted || this.#toSync.size + this.#toSurvey.size === 0) return;
    const work = (): Promise<void> => this.#inTurn(() => this.#workOff()).catch((error: unknown) => this.#fail(error));
    this.#timer = setTimeout(() => void work(), GATHER_MS);
  }

  async #workOff(): Promise<void> {
    this.#timer = undefined;
    if (this.#stop.signal.aborted) return;
    await this.#context.afresh(async (context) => {
      for (const folder of taken(this.#toSurvey)) this.#catchUp(await this.#folders.survey(folder, context));
    });
    const begun = Date.now();
    const pairs = await this.#sync(taken(this.#toSync));
    this.#catchUp(await this.#folders.pin(this.#scope.include(pairs)), begun);
  }

  async #sync(files: readonly string[], more?: SaveOptions): Promise<readonly SyncedPair[]> {
    const { findings, pairs, postponed } = await syncOnSave(files, {
      ...this.#options,
      listings: this.#listings,
      ...more,
    });
    this.#waiting.add(postponed);
    const later = new Set(postponed.map(({ file }) => file));
    const looked = [...files.filter((file) => !later.has(file)), ...pairs.flatMap((pair) => pair.files)];
    this.#say(this.#news.among(findings, looked));
    return pairs;
  }

  #fail(error: unknown): void {
    this.#say(this.#news.among([findingOfFailure(error)], []));
  }

  #say(findings: readonly Finding[]): void {
    // Ctrl-C reaches git too, which then fails for no fault of the files.
    const worth = findings.filter(({ severity }) => severity !== "error" || !this.#stop.signal.aborted);
    if (worth.length > 0) this.#tell(worth);
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#work.then(work);
    this.#work = done.catch(() => {});
    return done;
  }
}

function taken(set: Set<string>): string[] {
  const all = [...set];
  set.clear();
  return all;
}
