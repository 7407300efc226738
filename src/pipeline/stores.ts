// A run's stores. Each is opened when it is first used.
import type { Repository } from "../git/repository.ts";
import { type Notary, Signatures } from "../stores/signatures.ts";
import { openStore, type Store } from "../stores/store.ts";
import { foldersOnPath, usersFolders } from "../system/find-program.ts";
import type { Context } from "./context.ts";

/** Where sync records and undo copies are kept: in the git directory, else in the user's state folder. */
export function storeOf(repository: Repository | undefined, { once, env, undoStores }: Context): Store {
  const opened = once("stores", () => new Map<Repository | undefined, Store>());
  const store = opened.get(repository) ?? openStore(repository, env, undoStores);
  opened.set(repository, store);
  return store;
}

export function signaturesOf(context: Context): Notary {
  if (context.notary) return context.notary;
  return context.once("signatures", () => {
    const signatures = new Signatures(context.env);
    context.atEnd(() => signatures.save(context.trust ? foldersOnPath(context.env) : usersFolders(context.cwd)));
    return signatures;
  });
}
