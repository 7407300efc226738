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
  const done: Move[] = [];
  for (const move of moves) {
    try {
      requireUsableName(move.to);
      if (isTaken(move)) throw nameTaken(move.to);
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

export function isTaken({ from, to }: Move): boolean {
  return !!entryAt(to) && !isRespelling({ from, to });
}

export function nameTaken(file: string): Problem {
  return new Problem("exists already", { file, advice: "Nothing was moved. Choose another name, or remove it." });
}

/** Whether the move has not been made yet, and still can be. */
export function isDue({ from, to }: Move): boolean {
  return !!entryAt(from) && !entryAt(to);
}

/** Where a file is once these moves of files and folders are made. */
export function pathAfter(moves: readonly Move[], file: string): string {
  const after = (at: string, { from, to }: Move): string =>
    at === from || at.startsWith(from + path.sep) ? to + at.slice(from.length) : at;
  return moves.reduce(after, file);
}

/** Removes the folders above it that this leaves empty too, up to `kept`. */
export function removeIfEmpty(folder: string, kept: string): void {
  try {
    for (let at = folder; !`${kept}${path.sep}`.startsWith(at + path.sep); at = path.dirname(at)) fs.rmdirSync(at);
  } catch {
    // It holds something.
  }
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
    fs.cpSync(from, to, {
      preserveTimestamps: true,
      verbatimSymlinks: true,
      recursive: true,
      force: false,
      errorOnExist: true,
    });
    removeOriginal(from, to);
  }
}

function removeOriginal(original: string, copy: string): void {
  try {
    if (entryAt(original)?.isDirectory()) fs.rmSync(original, { recursive: true });
    else remove(original);
  } catch (error) {
    if (!entryAt(copy)?.isDirectory()) fs.unlinkSync(copy);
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
