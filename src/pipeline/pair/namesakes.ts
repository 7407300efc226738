import fs from "node:fs";
import path from "node:path";

const stemOf = (name: string): string => name.slice(0, name.lastIndexOf(".")).normalize().toLowerCase();

/** Which files of a folder have one name less their extensions. Each folder is listed once. */
export class Namesakes {
  readonly #folders = new Map<string, ReadonlyMap<string, readonly string[]>>();

  /** False for a file that was not there when its folder was listed. */
  isAlone(file: string): boolean {
    const [only, other] = this.#namesLike(file);
    return other === undefined && only === path.basename(file);
  }

  of(file: string): string[] {
    const others = this.#namesLike(file).filter((name) => name !== path.basename(file));
    return others.map((name) => path.join(path.dirname(file), name));
  }

  #namesLike(file: string): readonly string[] {
    const folder = path.dirname(file);
    const byStem = this.#folders.get(folder) ?? namesByStem(folder);
    this.#folders.set(folder, byStem);
    return byStem.get(stemOf(path.basename(file))) ?? [];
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
