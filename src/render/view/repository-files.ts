import fs from "node:fs";
import path from "node:path";
import { Problem } from "../../notebook/problem.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import type { ReadFile } from "../render-options.ts";

const LARGEST = 50 * 2 ** 20;

/** The content of a file that a notebook calls `reference`. Throws a `Problem` if it may not or cannot be read. */
export async function referredBytes(file: string, reference: string, root: string, read?: ReadFile): Promise<Buffer> {
  if (!read) return fs.readFileSync(referredFile(file, reference, root));
  if (!isWithin(root, file)) throw new Problem(SAY.outsideRepository(reference));
  const bytes = await read(file);
  if (!bytes) throw new Problem(SAY.missingFile(reference));
  if (bytes.length > LARGEST) throw new Problem(SAY.fileTooLarge(reference));
  return Buffer.from(bytes);
}

/** Its real path. Throws a `Problem` unless it is an ordinary file in the repository and outside git's own folder. */
export function referredFile(named: string, reference: string, root: string): string {
  // Judged by name first: on Windows, merely resolving a network path would contact that host.
  if (!isWithin(root, named)) throw new Problem(SAY.outsideRepository(reference));
  let real: string;
  let stats: fs.Stats;
  try {
    real = fs.realpathSync.native(named);
    stats = fs.statSync(real);
    fs.accessSync(real, fs.constants.R_OK);
  } catch {
    throw new Problem(SAY.missingFile(reference));
  }
  if (!isWithin(fs.realpathSync.native(root), real)) throw new Problem(SAY.outsideRepository(reference));
  if (!stats.isFile()) throw new Problem(SAY.missingFile(reference));
  if (stats.size > LARGEST) throw new Problem(SAY.fileTooLarge(reference));
  return real;
}

export function isWithin(root: string, file: string): boolean {
  const relative = path.relative(root, file);
  const isBarred = (part: string): boolean => part === ".." || part.toLowerCase() === ".git";
  return !path.isAbsolute(relative) && !relative.split(path.sep).some(isBarred);
}
