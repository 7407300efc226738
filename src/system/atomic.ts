import fs from "node:fs";
import path from "node:path";
import { Problem } from "../notebook/problem.ts";
import { codeOf, explained } from "./failure.ts";
import { type Content, realPath, runsIn, sizeOf, statsOf, whole } from "./files.ts";
import { nameThatWindowsRefuses } from "./names.ts";
import { patiently, patientlyOnWindows } from "./patience.ts";
import { IS_WINDOWS } from "./platform.ts";

const RUN = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
let made = 0;

/** A name in the file's own folder, since a rename is atomic only within one file system. */
export function temporaryBeside(file: string): string {
  return `${path.dirname(file)}${path.sep}.nbpair-${RUN}-${made++}.tmp`;
}

/** Writes what is to take the place of `target`, with its mode and owner. A new file gets at most `mode`. */
export function prepare(temporary: string, bytes: Content | string, target: string, mode = 0o666): void {
  const old = statsOf(target);
  if (old && !old.isFile()) throw new Problem("cannot be written: it is not a regular file", { file: target });
  if (old && (old.mode & 0o222) === 0) {
    throw new Problem("cannot be written: it is read-only", {
      file: target,
      advice: "Make it writable, and try again.",
    });
  }
  if (old) fs.accessSync(target, fs.constants.W_OK);
  else requireUsableName(target);
  const fd = create(temporary, old ? 0o600 : mode);
  try {
    writeAll(fd, typeof bytes === "string" ? [Buffer.from(bytes)] : runsIn(bytes));
    if (old) copyPermissions(fd, old);
  } finally {
    fs.closeSync(fd);
  }
}

export function writeAll(fd: number, runs: readonly Uint8Array[]): void {
  const written = fs.writevSync(fd, runs);
  // A write that the disk cuts short reports no error, but the next one does.
  if (written < sizeOf(runs)) fs.writeFileSync(fd, whole(runs).subarray(written));
}

/** Afterwards the file is whole, old or new, whatever happens. No copy is kept for `nbpair undo`. */
export function replaceFile(file: string, bytes: Uint8Array | string): void {
  const target = realPath(file);
  const temporary = temporaryBeside(target);
  try {
    prepare(temporary, bytes, target);
    rename(temporary, target);
  } catch (error) {
    discard(temporary);
    throw explained(error, "written", file);
  }
}

export function rename(from: string, to: string): void {
  patiently(() => fs.renameSync(from, to));
}

export function remove(file: string): void {
  patientlyOnWindows(() => fs.unlinkSync(file));
}

export function discard(file: string): void {
  try {
    remove(file);
  } catch {
    // It was never made, or is gone already.
  }
}

export function requireUsableName(file: string): void {
  const name = IS_WINDOWS ? nameThatWindowsRefuses(file) : undefined;
  if (name === undefined) return;
  throw new Problem(`cannot be written: Windows does not allow the name "${name}"`, {
    file,
    advice: "Choose another name.",
  });
}

/** Resolves when the disk has the file's content, and on file systems with a journal its name too. */
export async function flushFile(file: string): Promise<void> {
  // Windows flushes only what is open for writing.
  const fd = patientlyOnWindows(() => fs.openSync(file, IS_WINDOWS ? "r+" : "r"));
  const failure = await new Promise<Error | null>((resolve) => fs.fsync(fd, resolve));
  fs.closeSync(fd);
  // Some network and virtual file systems cannot be asked.
  if (failure && !["EINVAL", "ENOTSUP", "ENOSYS", "EISDIR"].includes(codeOf(failure) ?? "")) throw failure;
}

function create(file: string, mode: number): number {
  try {
    return fs.openSync(file, "wx", mode);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    return fs.openSync(file, "wx", mode);
  }
}

function copyPermissions(fd: number, { uid, gid, mode }: fs.Stats): void {
  const isOwn = uid === process.geteuid?.() && gid === process.getegid?.();
  for (const copy of [() => isOwn || fs.fchownSync(fd, uid, gid), () => fs.fchmodSync(fd, mode & 0o7777)]) {
    try {
      copy();
    } catch {
      // Only root may give a file away, and some file systems have no modes.
    }
  }
}
