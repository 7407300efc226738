import fs from "node:fs";
import path from "node:path";
import { Problem } from "../notebook/problem.ts";
import { remove, rename, requireUsableName } from "./atomic.ts";
import { codeOf, explained } from "./failure.ts";
import { realPath } from "./files.ts";
import { areDistinct, folded } from "./names.ts";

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
export function isRespelling({ from, to }: Move): boolean {
  const spelling = (file: string): string => folded(file, { case: true, accents: true });
  return spelling(from) === spelling(to) && fs.existsSync(from) && fs.existsSync(to) && !areDistinct(from, to);
}

export function requireFree({ from, to }: Move): void {
  requireUsableName(to);
  if (!entryAt(to) || isRespelling({ from, to })) return;
  throw new Problem("exists already", { file: to, advice: "Nothing was moved. Choose another name, or remove it." });
}

function moveFile({ from, to }: Move): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  const target = entryAt(from)?.isSymbolicLink() ? fs.readlinkSync(from) : undefined;
  const [here, there] = [realPath(path.dirname(from)), realPath(path.dirname(to))];
  if (target === undefined || path.isAbsolute(target) || here === there) return renameOrCopy(from, to);
  fs.symlinkSync(path.relative(there, path.resolve(here, target)), to);
  removeOriginal(from, to);
}

function renameOrCopy(from: string, to: string): void {
  try {
    rename(from, to);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    fs.cpSync(from, to, { preserveTimestamps: true, verbatimSymlinks: true, force: false, errorOnExist: true });
    removeOriginal(from, to);
  }
}

function removeOriginal(original: string, copy: string): void {
  try {
    remove(original);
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
