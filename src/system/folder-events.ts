import Watchpack from "watchpack";
import { statsOf } from "./files.ts";
import type { FolderEvent, Listener } from "./folder-listener.ts";
import { IS_WINDOWS } from "./platform.ts";
import { TreeEvents } from "./tree-events.ts";

const EVENTS: Readonly<Record<string, FolderEvent>> = {
  add: "file-added",
  unlink: "file-removed",
  "add-dir": "folder-added",
  "unlink-dir": "folder-removed",
};

/** Tells of changes to the entries of some folders, and of nothing below those. A folder need not exist yet. */
export class FolderEvents {
  readonly #watchpack = new Watchpack({ depth: 0 });
  readonly #folders = new Set<string>();
  readonly #trees: readonly TreeEvents[];

  /** Most of the folders will lie in `trees`. */
  constructor(trees: readonly string[], listener: Listener) {
    const watchesTrees = IS_WINDOWS && !process.env.WATCHPACK_POLLING;
    const asOne = watchesTrees ? trees.filter((tree) => statsOf(tree)?.isDirectory()) : [];
    this.#trees = asOne.map((tree) => new TreeEvents(tree, this.#folders, listener));
    this.#watchpack.on("change", (file, _time, _explanation, kind) => {
      listener.onEvent(EVENTS[kind] ?? "file-changed", file);
    });
    this.#watchpack.on("error", (error) => listener.onError(error));
  }

  get folders(): ReadonlySet<string> {
    return this.#folders;
  }

  /** Returns the folders that are new, once no change in them can be missed. */
  async add(folders: Iterable<string>): Promise<string[]> {
    const added = [...new Set(folders)].filter((folder) => !this.#folders.has(folder));
    for (const folder of added) this.#folders.add(folder);
    const directories = this.#outsideTrees(added);
    if (directories.length === 0) return added;
    const ready = new Promise<void>((resolve) => this.#watchpack.once("ready", resolve));
    this.#watchpack.add({ directories });
    await ready;
    return added;
  }

  remove(folders: readonly string[]): void {
    for (const folder of folders) this.#folders.delete(folder);
    const directories = this.#outsideTrees(folders);
    if (directories.length > 0) this.#watchpack.remove({ directories });
  }

  close(): void {
    this.#watchpack.close();
    for (const tree of this.#trees) tree.close();
  }

  #outsideTrees(folders: readonly string[]): string[] {
    return folders.filter((folder) => !this.#trees.some((tree) => tree.covers(folder)));
  }
}
