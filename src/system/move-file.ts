import fs from "node:fs";
import path from "node:path";
import { Problem } from "../notebook/problem.ts";
import { codeOf, explained } from "./failure.ts";
import { realPath } from "./files.ts";

export interface Move {
  readonly from: string;
  readonly to: string;
}

/** Moves all of the files or none, and replaces nothing. */
export function moveFiles(moves: readonly Move[]): void {
  for (const move of moves) requireFree(move);
  const done: Move[] = [];
  for (const move of moves) {
    try {
      moveFile(move);
      done.push(move);
    } catch (error) {
      for (const { from, to } of done.reverse()) moveFile({ from: to, to: from });
      throw explained(error, "moved", move.from);
    }
  }
}

/** On a disk that ignores case or accents, the new name may be another spelling of the file's own. */
export function requireFree({ from, to }: Move): void {
  const taken = entryAt(to);
  const spelling = (file: string): string => file.normalize().toLowerCase();
  if (!taken || (spelling(from) === spelling(to) && taken.ino === entryAt(from)?.ino)) return;
  throw new Problem("exists already", { file: to, advice: "Nothing was moved. Choose another name, or remove it." });
}

function moveFile({ from, to }: Move): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  const target = entryAt(from)?.isSymbolicLink() ? fs.readlinkSync(from) : undefined;
  const [here, there] = [realPath(path.dirname(from)), realPath(path.dirname(to))];
  if (target === undefined || path.isAbsolute(target) || here === there) return rename(from, to);
  fs.symlinkSync(path.relative(there, path.resolve(here, target)), to);
  removeOriginal(from, to);
}

function rename(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    fs.cpSync(from, to, { preserveTimestamps: true, verbatimSymlinks: true, force: false, errorOnExist: true });
    removeOriginal(from, to);
  }
}

function removeOriginal(original: string, copy: string): void {
  try {
    fs.unlinkSync(original);
  } catch (error) {
    fs.unlinkSync(copy);
    throw error;
  }
}

function entryAt(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
