// After a rename in case alone, the disk has the new spelling and git keeps the old. macOS also keeps accents as they
// were typed, while git composes them.
import path from "node:path";
import { type Blindness, folded, ignoresCaseOf } from "../system/names.ts";
import { IS_MACOS } from "../system/platform.ts";

/** `config` is the text of the repository's config file, where git notes what it found the disk to be. */
export function blindnessOf(gitDir: string, config: string): Blindness {
  const isOn = (key: string): boolean => new RegExp(`^\\s*${key}\\s*(=\\s*(true|yes|on|1)\\b|$)`, "im").test(config);
  return {
    // People turn the setting off to make git see such a rename. The disk stays as it is.
    case: isOn("ignorecase") || ignoresCaseOf(path.join(gitDir, "HEAD")),
    accents: IS_MACOS || isOn("precomposeunicode"),
  };
}

/** How git spells the files that it tracks, and their folders. */
export class Spellings {
  readonly #blindness: Blindness;
  readonly #known = new Map<string, string>();

  constructor(tracked: Iterable<string>, blindness: Blindness) {
    this.#blindness = blindness;
    for (const file of tracked) {
      for (let name = file; name !== "."; name = path.posix.dirname(name)) {
        const key = folded(name, blindness);
        if (this.#known.has(key)) break;
        this.#known.set(key, name);
      }
    }
  }

  /** For a file that is new to git, the name that `git add` would give it. */
  of(name: string): string {
    const known = this.#known.get(folded(name, this.#blindness));
    if (known !== undefined) return known;
    const cut = name.lastIndexOf("/");
    const own = folded(name.slice(cut + 1), { ...this.#blindness, case: false });
    return cut < 0 ? own : `${this.of(name.slice(0, cut))}/${own}`;
  }
}
