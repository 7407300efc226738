import type { Repository } from "../git/repository.ts";
import { removeExpired } from "../stores/expiry.ts";
import { storeFolder } from "../stores/folder.ts";
import type { Context } from "./context.ts";

/** For a run that may write: it ends by removing what has expired from this repository's stores. */
export function expireAtEnd(repository: Repository | undefined, context: Context): void {
  context.once(`expiry in ${repository?.gitDir}`, () => {
    const folder = storeFolder(repository?.gitDir, context.env);
    context.atEnd(() => removeExpired(folder, repository?.top ?? folder));
  });
}
