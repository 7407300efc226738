// A run's stores. Each is opened when it is first used.
import type { Repository } from "../git/repository.ts";
import { storeFolder } from "../stores/folder.ts";
import { type Notary, Signatures } from "../stores/signatures.ts";
import { openStore, type Store } from "../stores/store.ts";
import { foldersOnPath, usersFolders } from "../system/find-program.ts";
import type { Context } from "./context.ts";

/** The sync records, results and undo copies of a work tree, or of the files that are in none. */
export function storeOf(repository: Repository | undefined, { once, env, undoStores }: Context): Store {
  const opened = once("stores", () => new Map<Repository | undefined, Store>());
  const known = opened.get(repository);
  if (known) return known;
  const folder = storeFolder(repository?.gitDir, env);
  const store = openStore(folder, repository?.top ?? folder, undoStores);
  opened.set(repository, store);
  return store;
}

export function signaturesOf(context: Context): Notary {
  if (context.notary) return context.notary;
  return context.once("signatures", () => {
    const { env, trust, cwd } = context;
    const signatures = new Signatures(env, () => (trust ? foldersOnPath(env) : usersFolders(cwd)));
    context.atEnd(() => signatures.save());
    return signatures;
  });
}
