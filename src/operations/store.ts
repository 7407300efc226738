import path from "node:path";
import type { Repository } from "../git/repository.ts";
import { Records } from "../workspace/records.ts";
import { userFolder } from "../workspace/stores.ts";
import { UndoStore } from "../workspace/undo-store.ts";

export interface Store {
  readonly records: Records;
  readonly undo: UndoStore;
}

export function openStore(repository: Repository | undefined, env: NodeJS.ProcessEnv): Store {
  const folder = repository ? path.join(repository.gitDir, "nbpair") : userFolder("state", env);
  const root = repository?.top ?? folder;
  return {
    records: new Records(path.join(folder, "records"), root),
    undo: new UndoStore(path.join(folder, "undo"), root),
  };
}
