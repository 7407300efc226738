// The folders that are watched, kept up to date as they come and go.
import fs from "node:fs";
import path from "node:path";
import { isWithin } from "../../pairing/notebook-name.ts";
import type { Context } from "../../pipeline/context.ts";
import { FOREIGN, SKIPPED_FOLDERS } from "../../pipeline/select.ts";
import { realPath } from "../../system/files.ts";
import { FolderEvents } from "../../system/folder-events.ts";
import type { Listener } from "../../system/folder-listener.ts";

export class WatchedFolders {
  readonly #events: FolderEvents;
  readonly #trees: readonly string[];
  /** Those that a walk of the trees came to. */
  readonly #walked = new Set<string>();
  /** Those that hold a twin or a config file, which may be ignored or lie outside the trees. */
  readonly #pinned = new Set<string>();

  constructor(trees: readonly string[], listener: Listener) {
    this.#events = new FolderEvents(trees, listener);
    this.#trees = trees;
  }

  /** Watches these for good. Returns those that are new. */
  pin(folders: Iterable<string>): Promise<string[]> {
    const beside = [...folders].filter((folder) => !this.#walked.has(folder));
    for (const folder of beside) this.#pinned.add(folder);
    return this.#events.add(beside);
  }

  /** Looks again at which folders to watch at and below `start`. Returns those that are new. */
  async survey(start: string, context: Context): Promise<string[]> {
    if (!this.#trees.includes(start) && !this.#walked.has(path.dirname(start))) return [];
    const found = new Set<string>();
    const added: string[][] = [];
    // Each level is watched before it is listed, so that a folder made meanwhile is in the list or in an event.
    for (let level = await this.#wanted([start], context); level.length > 0;) {
      for (const folder of level) found.add(folder);
      for (const folder of level) this.#walked.add(folder);
      added.push(await this.#events.add(level));
      level = await this.#wanted(level.flatMap(subfoldersOf), context);
    }
    const isLeft = (folder: string): boolean => !found.has(folder) && !this.#trees.includes(folder);
    const left = [...this.#walked].filter((folder) => isWithin(folder, start) && isLeft(folder));
    for (const folder of left) this.#walked.delete(folder);
    this.#events.remove(left.filter((folder) => !this.#pinned.has(folder)));
    return added.flat();
  }

  atOrBelow(start: string): string[] {
    return [...this.#events.folders].filter((folder) => isWithin(folder, start));
  }

  close(): void {
    this.#events.close();
  }

  async #wanted(folders: readonly string[], context: Context): Promise<string[]> {
    const wanted: string[] = [];
    for (const folder of folders) {
      const tree = this.#trees.findLast((each) => isWithin(folder, each)) ?? folder;
      if (this.#trees.includes(folder) || (await isOwnFolder(folder, tree, context))) wanted.push(folder);
    }
    return wanted;
  }
}

export function filesIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => (entry.isDirectory() ? [] : path.join(folder, entry.name)));
}

function subfoldersOf(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => (entry.isDirectory() ? path.join(folder, entry.name) : []));
}

/** The folders that `sync` would go into. In an ignored tree that was asked for, everything is ignored. */
async function isOwnFolder(folder: string, tree: string, context: Context): Promise<boolean> {
  if (SKIPPED_FOLDERS.has(path.basename(folder)) || !fs.existsSync(folder)) return false;
  if ([...FOREIGN].some((name) => fs.existsSync(path.join(folder, name)))) return false;
  return !(await isIgnored(folder, context)) || isIgnored(tree, context);
}

async function isIgnored(folder: string, context: Context): Promise<boolean> {
  const real = realPath(folder);
  const repository = await context.repositoryAround(real);
  return !!repository && repository.top !== real && repository.ignores(repository.relative(real));
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // It is gone already, or the first sync has said that it cannot be read.
    return [];
  }
}
