import fs from "node:fs";
import path from "node:path";
import { Problem } from "../notebook/problem.ts";
import { codeOf, explained } from "./failure.ts";
import { patientlyOnWindows } from "./patience.ts";
import { IS_MACOS } from "./platform.ts";

/** Just under the longest string that Node can hold. */
export const LARGEST_FILE = 500 * 2 ** 20;

/** Opening a named pipe would otherwise wait for a writer. */
const READ = fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0);

const PIECE = 2 ** 18;
/** Memory that is new to the process costs more than reading into it. */
let piece: Buffer | undefined;

/** A file's bytes, whole or in runs. */
export type Content = Uint8Array | readonly Uint8Array[];

export interface FileState {
  readonly bytes: Uint8Array;
  /** In milliseconds. */
  readonly modified: number;
  /** Changes when the file is written or touched. It is evidence of what happened, and never stands in for content. */
  readonly stamp: string;
  /** Stays while the file is written in place or renamed. Undefined where the disk does not know when it was made. */
  readonly birth?: string | undefined;
  /** The time of that, in milliseconds. */
  readonly born?: number | undefined;
  /** A file that was replaced has another, even within one tick of the clock. */
  readonly inode?: number;
  /** True if its name is known to be its real one: it is no symbolic link, and the disk has no other spelling of it. */
  readonly hasRealName?: boolean;
}

/** Undefined if there is no such file. */
export function readFile(file: string, expected: "likely" | "perhaps" = "likely"): FileState | undefined {
  let fd: number | undefined;
  try {
    // An error is slow to make, and most files that might have a twin have none.
    if (expected === "perhaps" && !fs.existsSync(file) && !fs.lstatSync(file, { throwIfNoEntry: false }))
      return undefined;
    const direct = openUnlessLink(file);
    fd = direct ?? patientlyOnWindows(() => fs.openSync(file, READ));
    const stats = fs.fstatSync(fd);
    if (!stats.isFile() && !stats.isDirectory()) {
      throw new Problem("is not a regular file", { file, advice: "Name a file, or - for standard input." });
    }
    if (stats.size > LARGEST_FILE) throw tooLarge(file);
    return {
      bytes: readToEnd(fd, stats.size),
      modified: stats.mtimeMs,
      stamp: stampOf(stats),
      birth: birthOf(stats),
      born: stats.birthtimeMs || undefined,
      inode: stats.ino,
      hasRealName: direct !== undefined && !IS_MACOS,
    };
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw explained(error, "read", file);
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

/** Undefined for a link, and where the system cannot tell. */
function openUnlessLink(file: string): number | undefined {
  try {
    return fs.constants.O_NOFOLLOW ? fs.openSync(file, READ | fs.constants.O_NOFOLLOW) : undefined;
  } catch {
    return undefined;
  }
}

/** Reading one byte more than expected shows whether the file has grown meanwhile. */
function readToEnd(fd: number, size: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(size + 1);
  const count = fs.readSync(fd, bytes, 0, size + 1, null);
  return count === size ? bytes.subarray(0, size) : Buffer.concat([bytes.subarray(0, count), fs.readFileSync(fd)]);
}

export function missingFile(file: string): Problem {
  return new Problem("cannot be read: there is no such file", { file, advice: "Check the name." });
}

export function tooLarge(file: string): Problem {
  return new Problem(`is larger than the ${LARGEST_FILE / 2 ** 20} MB that nbpair reads`, {
    file,
    advice: "Clear its largest outputs, or exclude it in nbpair.toml.",
  });
}

export function isAsRead(file: string, state: FileState | undefined): boolean {
  const stats = statsOf(file);
  return stats && state ? stampOf(stats) === state.stamp && stats.ino === state.inode : !stats && !state;
}

export function stampOf({ size, mtimeMs }: fs.Stats): string {
  return `${size}:${mtimeMs}`;
}

/** A new file often gets the inode of the one that it replaces, and on Windows its time of birth, but not both. */
export function birthOf({ ino, birthtimeMs }: fs.Stats): string | undefined {
  return birthtimeMs > 0 ? `${ino}:${birthtimeMs}` : undefined;
}

export function statsOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Empty if there is no such folder. */
export function namesIn(folder: string): string[] {
  return statsOf(folder)?.isDirectory() ? fs.readdirSync(folder) : [];
}

/** A time in the future, as another machine's clock gives, counts by its distance too, so that no wait is endless. */
export function isYoungerThan(milliseconds: number, file: string): boolean {
  const stats = statsOf(file);
  return !!stats && Math.abs(Date.now() - stats.mtimeMs) < milliseconds;
}

/** Where a write to this path lands. The file, its folders or the target of its link need not exist. */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch (error) {
    const folder = path.dirname(file);
    if (codeOf(error) !== "ENOENT" || folder === file) return file;
    const isLink = fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
    const above = realPath(folder);
    return isLink ? realPath(path.resolve(above, fs.readlinkSync(file))) : path.join(above, path.basename(file));
  }
}

/** Whether a file has this very path. After a rename in case alone, many disks still open it by the old one. */
export function isRealName(file: string): boolean {
  return statsOf(file) !== undefined && realPath(file) === file;
}

/** Compares in pieces, so that a large file is not held twice. Undefined bytes stand for no file. */
export function fileHolds(file: string, bytes: Uint8Array | undefined): boolean {
  if (!bytes) return !fs.existsSync(file);
  let fd: number;
  try {
    fd = patientlyOnWindows(() => fs.openSync(file, "r"));
  } catch (error) {
    if (fs.existsSync(file)) throw error;
    return false;
  }
  try {
    piece ??= Buffer.allocUnsafe(PIECE);
    for (let at = 0; ;) {
      const count = fs.readSync(fd, piece, 0, piece.length, null);
      if (at + count > bytes.length || piece.compare(bytes, at, (at += count), 0, count) !== 0) return false;
      if (count === 0 || (count < piece.length && at === bytes.length)) return at === bytes.length;
    }
  } finally {
    fs.closeSync(fd);
  }
}

export function sameBytes(a: Content, b: Uint8Array | undefined): boolean {
  if (a === b || !b) return a === b;
  const runs = runsIn(a);
  let at = 0;
  return (
    sizeOf(runs) === b.length && runs.every((run) => Buffer.compare(run, b.subarray(at, (at += run.length))) === 0)
  );
}

export function sizeOf(runs: readonly Uint8Array[]): number {
  return runs.reduce((sum, run) => sum + run.length, 0);
}

export function runsIn(content: Content): readonly Uint8Array[] {
  return ArrayBuffer.isView(content) ? [content] : content;
}

export function whole(content: Content): Uint8Array {
  return ArrayBuffer.isView(content) ? content : Buffer.concat(content);
}
