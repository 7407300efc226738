import path from "node:path";
import { ifReadable } from "../../pipeline/pair/reading.ts";
import type { Context } from "../../pipeline/context.ts";
import { isWithin } from "../../pairing/notebook-name.ts";

/** Where a config file for these folders stands or may be put: up to the top of their work tree, or beyond it. */
export async function configFolders(folders: readonly string[], context: Context): Promise<string[]> {
  const found: string[] = [];
  for (const folder of folders) {
    const top = await context.rootOf(path.join(folder, "any"));
    for (let at = folder; isWithin(at, top) && at !== top; at = path.dirname(at)) found.push(path.dirname(at));
    const config = await ifReadable(() => context.configs.for(folder));
    found.push(...(config?.files ?? []).map((file) => path.dirname(file)));
  }
  return found;
}
