import Watchpack from "watchpack";

export type FolderEvent = "file-added" | "file-changed" | "file-removed" | "folder-added" | "folder-removed";

const EVENTS: Readonly<Record<string, FolderEvent>> = {
  add: "file-added",
  unlink: "file-removed",
  "add-dir": "folder-added",
  "unlink-dir": "folder-removed",
};

export interface Listener {
  onEvent(event: FolderEvent, file: string): void;
  onError(error: unknown): void;
}

/** Tells of changes to the entries of some folders, and of nothing below those. A folder need not exist yet. */
export class FolderEvents {
  readonly #watchpack = new Watchpack({ depth: 0 });
  readonly #folders = new Set<string>();

  constructor(listener: Listener) {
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
    const directories = [...new Set(folders)].filter((folder) => !this.#folders.has(folder));
    if (directories.length === 0) return [];
    for (const folder of directories) this.#folders.add(folder);
    const ready = new Promise<void>((resolve) => this.#watchpack.once("ready", resolve));
    this.#watchpack.add({ directories });
    await ready;
    return directories;
  }

  remove(directories: readonly string[]): void {
    for (const folder of directories) this.#folders.delete(folder);
    if (directories.length > 0) this.#watchpack.remove({ directories });
  }

  close(): void {
    this.#watchpack.close();
  }
}
