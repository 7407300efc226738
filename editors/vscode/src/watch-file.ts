import fs from "node:fs";
import path from "node:path";

/** Tells of a write at once, which VS Code's own watcher does not. `onWrite` may also be called for a file beside it. */
export function watchFile(file: string, onWrite: () => void): fs.FSWatcher | undefined {
  try {
    const watcher = fs.watch(path.dirname(file), onWrite);
    return watcher.on("error", () => watcher.close());
  } catch {
    // The folder is gone, or the system has no watch to spare.
    return undefined;
  }
}
