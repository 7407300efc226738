import fs from "node:fs";
import path from "node:path";
import { realPath, statsOf } from "./files.ts";
import type { Listener } from "./folder-listener.ts";

/**
 * One watch for a folder and all below it. Windows can neither rename nor remove a folder while one inside it is
 * watched by itself.
 */
export class TreeEvents {
  readonly #top: string;
  readonly #wanted: ReadonlySet<string>;
  readonly #listener: Listener;
  readonly #watch: fs.FSWatcher;

  /** Only the entries of the `wanted` folders are told of. That set may change later. */
  constructor(top: string, wanted: ReadonlySet<string>, listener: Listener) {
    this.#top = top;
    this.#wanted = wanted;
    this.#listener = listener;
    this.#watch = fs.watch(realPath(top), { recursive: true }, (kind, name) => {
      // With no name, there were more changes than the system keeps.
      if (name === null) this.#tellAllBelow(top);
      else this.#hear(kind, path.join(top, name));
    });
    this.#watch.on("error", (error) => listener.onError(error));
  }

  covers(folder: string): boolean {
    return isAtOrBelow(folder, this.#top);
  }

  close(): void {
    this.#watch.close();
  }

  #hear(kind: fs.WatchEventType, file: string): void {
    if (!this.#wanted.has(path.dirname(file))) return;
    const stats = statsOf(file);
    if (!stats) this.#listener.onEvent(this.#wanted.has(file) ? "folder-removed" : "file-removed", file);
    else if (!stats.isDirectory()) this.#listener.onEvent(kind === "rename" ? "file-added" : "file-changed", file);
    else if (kind === "rename") {
      this.#listener.onEvent("folder-added", file);
      // It may have taken the place of a folder that is wanted already.
      this.#tellAllBelow(file);
    }
  }

  #tellAllBelow(start: string): void {
    for (const folder of [...this.#wanted].filter((each) => isAtOrBelow(each, start))) {
      for (const entry of entriesOf(folder)) {
        this.#listener.onEvent(entry.isDirectory() ? "folder-added" : "file-changed", path.join(folder, entry.name));
      }
    }
  }
}

function isAtOrBelow(folder: string, top: string): boolean {
  return path.join(folder, path.sep).startsWith(path.join(top, path.sep));
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
