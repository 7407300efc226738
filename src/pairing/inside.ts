import fs from "node:fs";
import path from "node:path";
import { Problem } from "../notebook/problem.ts";
import { isWithin } from "./notebook-name.ts";

const MAX_LINKS = 40;

/** A notebook's metadata is anyone's text, so the twins that it names must be ordinary files below `root`. */
export function requireInside(
  twins: readonly { readonly path: string }[],
  root: string,
  verb: "pairs" | "would pair" = "pairs",
): void {
  const realRoot = landingPlace(path.resolve(root));
  for (const twin of twins) {
    const real = landingPlace(twin.path);
    const refuse = (where: string): Problem =>
      new Problem(`its metadata ${verb} it with ${path.relative(root, twin.path)}, which is ${where}`, {
        advice:
          verb === "pairs"
            ? "Set another pairing with nbpair pair, or remove this one with nbpair unpair."
            : "Choose other formats, or set `formats` in jupytext.toml.",
      });
    if (!isWithin(real, realRoot)) throw refuse(`outside ${root}`);
    if (path.relative(realRoot, real).split(path.sep).some(namesGitFolder)) throw refuse("inside .git");
  }
}

/** Where a write to this path would land, though the file, its folders or a link's target may not exist yet. */
function landingPlace(file: string): string {
  let missing = "";
  for (let links = 0; links <= MAX_LINKS;) {
    const real = attempt(() => fs.realpathSync.native(file));
    if (real !== undefined) return path.join(real, missing);
    const folder = path.dirname(file);
    const target = attempt(() => fs.readlinkSync(file));
    if (target !== undefined) {
      // Joined as text: `..` after a link in the target is for the system to resolve.
      file = path.isAbsolute(target) ? target : folder + path.sep + target;
      links++;
    } else if (folder === file) {
      return path.join(file, missing);
    } else {
      missing = path.join(path.basename(file), missing);
      file = folder;
    }
  }
  throw new Problem("is paired through a loop of symbolic links", { advice: "Mend or remove the links." });
}

/** Windows also opens `.git` as `.git.`, `.git::$INDEX_ALLOCATION` and `GIT~1`; macOS ignores invisible characters. */
function namesGitFolder(name: string): boolean {
  return /^(\.git|git~1)[. ]*(:|$)/i.test(name.replace(/\p{Cf}/gu, ""));
}

function attempt(look: () => string): string | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
