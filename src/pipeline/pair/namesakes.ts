import fs from "node:fs";
import path from "node:path";

/** `path.basename` looks at each character, which shows when a hook is given hundreds of names. */
const nameOf = (file: string): string => file.slice(file.lastIndexOf(path.sep) + 1);
const stemOf = (name: string): string => name.slice(0, name.lastIndexOf(".")).normalize().toLowerCase();

/** Which files of a folder have one name less their extensions. Each folder is listed once. Paths are absolute. */
export class Namesakes {
  readonly #folders = new Map<string, ReadonlyMap<string, readonly string[]>>();

  /** False for a file that was not there when its folder was listed. */
  isAlone(file: string): boolean {
    const name = nameOf(file);
    const namesakes = this.#namesLike(file, name);
    return namesakes.length === 1 && namesakes[0] === name;
  }

  of(file: string): string[] {
    const name = nameOf(file);
    const others = this.#namesLike(file, name).filter((other) => other !== name);
    return others.map((other) => file.slice(0, -name.length) + other);
  }

  #namesLike(file: string, name: string): readonly string[] {
    const folder = file.slice(0, -name.length);
    const byStem = this.#folders.get(folder) ?? namesByStem(folder);
    this.#folders.set(folder, byStem);
    return byStem.get(stemOf(name)) ?? [];
  }
}

function namesByStem(folder: string): Map<string, string[]> {
  const byStem = new Map<string, string[]>();
  try {
    for (const name of fs.readdirSync(folder)) {
      const stem = stemOf(name);
      if (!byStem.get(stem)?.push(name)) byStem.set(stem, [name]);
    }
  } catch {
    // In a folder that cannot be listed, any file may have a twin.
  }
  return byStem;
}
