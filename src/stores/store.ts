import path from "node:path";
import { DAY } from "./folder.ts";
import { Records } from "./records.ts";
import { Moving } from "./relocation.ts";
import { Results } from "./results.ts";
import { UNDO_LIMITS, UndoStore } from "./undo-store.ts";

export interface Store {
  readonly records: Records;
  readonly results: Results;
  readonly undo: UndoStore;
  readonly moving: Moving;
}

/** Paths below `root` are stored relative to it. `undoStores` are those that the run has opened, by folder. */
export function openStore(folder: string, root: string, undoStores: Map<string, UndoStore>): Store {
  const undo = undoStores.get(folder) ?? new UndoStore(path.join(folder, "undo"), root);
  undoStores.set(folder, undo);
  return {
    records: new Records(path.join(folder, "records"), root),
    results: new Results(path.join(folder, "results"), root),
    undo,
    moving: new Moving(path.join(folder, "moving")),
  };
}

/** Removes what has expired. Returns the earliest time at which more can expire, also of what is yet to be stored. */
export function tidy(folder: string, root: string): number {
  const { records, results, undo } = openStore(folder, root, new Map());
  records.orphans();
  return Math.min(undo.prune(), results.tidy(), Date.now() + UNDO_LIMITS.days * DAY);
}
