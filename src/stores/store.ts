import path from "node:path";
import { Records } from "./records.ts";
import { Moving } from "./relocation.ts";
import { userFolder } from "../system/user-folder.ts";
import { UndoStore } from "./undo-store.ts";

export interface Store {
  readonly records: Records;
  readonly undo: UndoStore;
  readonly moving: Moving;
}

/** `undoStores` are those that the run has opened, by folder. */
export function openStore(
  repository: { readonly top: string; readonly gitDir: string } | undefined,
  env: NodeJS.ProcessEnv,
  undoStores: Map<string, UndoStore>,
): Store {
  const folder = repository ? path.join(repository.gitDir, "nbpair") : userFolder("state", env);
  const root = repository?.top ?? folder;
  const undo = undoStores.get(folder) ?? new UndoStore(path.join(folder, "undo"), root);
  undoStores.set(folder, undo);
  return {
    records: new Records(path.join(folder, "records"), root),
    undo,
    moving: new Moving(path.join(folder, "moving")),
  };
}
