import fs from "node:fs";
import path from "node:path";

const stemOf = (name: string): string => name.slice(0, name.lastIndexOf(".")).normalize().toLowerCase();

/** Which files share their name, less its extension, with no other in their folder. Each folder is listed once. */
export class Namesakes {
  readonly #owners = new Map<string, ReadonlyMap<string, string | undefined>>();

  /** False for a file that was not there when its folder was listed. */
  isAlone(file: string): boolean {
    const folder = path.dirname(file);
    const owners = this.#owners.get(folder) ?? soleOwnersIn(folder);
    this.#owners.set(folder, owners);
    const name = path.basename(file);
    return owners.get(stemOf(name)) === name;
  }
}

function soleOwnersIn(folder: string): Map<string, string | undefined> {
  const owners = new Map<string, string | undefined>();
  try {
    for (const name of fs.readdirSync(folder)) {
      const stem = stemOf(name);
      owners.set(stem, owners.has(stem) ? undefined : name);
    }
  } catch {
    // In a folder that cannot be listed, any file may have a twin.
  }
  return owners;
}
