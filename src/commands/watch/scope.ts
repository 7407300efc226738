// Which files a watcher is for: those that its paths stand for, and their twins wherever they lie.
import path from "node:path";
import picomatch from "picomatch";
import { isWithin } from "../../pairing/notebook-name.ts";
import type { SyncedPair } from "../../pipeline/save/on-save.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import { missingFile, statsOf } from "../../system/files.ts";

interface Root {
  readonly folder: string;
  /** False if only the folder's own files are meant. */
  readonly isDeep: boolean;
  matches(file: string): boolean;
}

export class Scope {
  readonly #roots: readonly Root[];
  /** For a twin that no root stands for, and for the target of a link: the path that its pair knows it by. */
  readonly #twins = new Map<string, string>();

  /** No path means `.`. */
  constructor(paths: readonly string[], cwd: string) {
    this.#roots = (paths.length > 0 ? paths : ["."]).map((given) => rootOf(given, cwd));
  }

  get folders(): string[] {
    return this.#roots.map(({ folder }) => folder);
  }

  /** The folders that are watched with all that is below them. */
  get trees(): string[] {
    return this.#roots.filter(({ isDeep }) => isDeep).map(({ folder }) => folder);
  }

  /** The files to sync when this one changes. */
  filesFor(file: string): string[] {
    const known = this.#twins.get(file);
    return [...(this.#matches(file) ? [file] : []), ...(known === undefined ? [] : [known])];
  }

  /** Takes in the files of these pairs, and returns their folders. */
  include(pairs: readonly SyncedPair[]): Set<string> {
    const folders = new Set<string>();
    for (const { files, realFiles } of pairs) {
      for (const [i, file] of files.entries()) {
        const real = realFiles[i] ?? file;
        if (real !== file || !this.#matches(file)) this.#twins.set(file, file).set(real, file);
        folders.add(path.dirname(file)).add(path.dirname(real));
      }
    }
    return folders;
  }

  #matches(file: string): boolean {
    return mayBeNotebook(file) && this.#roots.some((root) => root.matches(file));
  }
}

function rootOf(given: string, cwd: string): Root {
  const named = path.resolve(cwd, given);
  const stats = statsOf(named);
  if (stats?.isDirectory()) return { folder: named, isDeep: true, matches: (file) => isWithin(file, named) };
  if (stats) return { folder: path.dirname(named), isDeep: false, matches: (file) => file === named };

  const { isGlob, base, glob } = picomatch.scan(given.replaceAll(path.sep, "/"));
  const folder = path.resolve(cwd, base);
  if (!isGlob || !statsOf(folder)?.isDirectory()) throw missingFile(named);
  const isMatch = picomatch(glob, { windows: path.sep === "\\" });
  return { folder, isDeep: true, matches: (file) => isWithin(file, folder) && isMatch(path.relative(folder, file)) };
}
