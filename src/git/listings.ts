// What git says of the index, HEAD and the stashes holds until one of them changes. A resident process would otherwise spend most
// of a save on asking again.
import fs from "node:fs";
import path from "node:path";
import { isYoungerThan, statsOf } from "../system/files.ts";

/** Two writes of the index within one tick of a coarse clock may look alike. */
const CLOCK_GRAIN_MS = 2000;

export interface GitFolders {
  readonly gitDir: string;
  readonly commonDir: string;
}

export class Listings {
  readonly #known = new Map<string, { readonly state: string; readonly listing: string }>();

  /** `args` are those of a git command that reads nothing but those, and `ask` runs it. */
  async of(folders: GitFolders, args: readonly string[], ask: () => Promise<string>): Promise<string> {
    const key = JSON.stringify([folders.gitDir, args]);
    const [state, known] = [stateOf(folders), this.#known.get(key)];
    if (known && known.state === state) return known.listing;
    const listing = await ask();
    if (state !== undefined) this.#known.set(key, { state, listing });
    return listing;
  }
}

/** Undefined where a change might not show. */
function stateOf({ gitDir, commonDir }: GitFolders): string | undefined {
  const head = textOf(path.join(gitDir, "HEAD"));
  const branch = /^ref: (.+)/.exec(head)?.[1];
  const commit = branch === undefined ? "" : textOf(path.join(commonDir, branch));
  const tables = [gitDir, commonDir].map((folder) => textOf(path.join(folder, "reftable", "tables.list")));
  const stamped = [
    path.join(gitDir, "index"),
    path.join(commonDir, "packed-refs"),
    path.join(commonDir, "logs", "refs", "stash"),
  ];
  if (commit.startsWith("ref:") || stamped.some((file) => isYoungerThan(CLOCK_GRAIN_MS, file))) return undefined;
  const stamps = stamped.map(statsOf).map((stats) => stats && [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs]);
  return JSON.stringify([head, commit, tables, stamps]);
}

function textOf(file: string): string {
  return statsOf(file)?.isFile() ? fs.readFileSync(file, "utf8") : "";
}
