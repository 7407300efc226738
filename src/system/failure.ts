import { Problem } from "../notebook/problem.ts";
import { type Finding, findingOf } from "../notebook/finding.ts";
import { IS_WINDOWS } from "./platform.ts";

const SYSTEM_ERRORS: Readonly<Record<string, readonly [cause: string, advice: string]>> = {
  EACCES: ["permission is denied", "Check the permissions of the file and its folder."],
  EPERM: ["the system does not permit it", "Check the permissions, and close programs that hold the file open."],
  EBUSY: ["another program holds it", "Close that program and try again."],
  EROFS: ["the file system is read-only", "Work on a copy that can be written."],
  ENOSPC: ["the disk is full", "Free some space and run nbpair again."],
  EDQUOT: ["the disk quota is used up", "Free some space and run nbpair again."],
  EFBIG: ["the file would be larger than the system allows", "Raise the limit, or clear large outputs."],
  ENOENT: ["there is no such file", "Check the name."],
  EISDIR: ["it is a folder", "Name a file, or move the folder."],
  ENOTDIR: ["a file stands where a folder belongs", "Move that file."],
  EEXIST: ["another file is in the way", "Move that file."],
  ELOOP: ["its symbolic links form a loop", "Mend or remove the links."],
  ENAMETOOLONG: ["its name is too long", "Give it a shorter name."],
};

const OUT_OF_ROOM = /^(Invalid string length|Cannot create a string longer|Array buffer allocation failed)/;

export function codeOf(error: unknown): string | undefined {
  const code = (error as NodeJS.ErrnoException | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Turns an error of the operating system into a sentence. Any other error is returned as it is. */
export function explained(error: unknown, doing: "read" | "written" | "moved" | "used", file?: string): unknown {
  const { syscall, path, message } = (error ?? {}) as NodeJS.ErrnoException;
  if (syscall === undefined) return error;
  // Windows has no error of its own for replacing a file that is open.
  const isHeld = IS_WINDOWS && syscall === "rename" && codeOf(error) === "EPERM";
  const [cause, advice] = SYSTEM_ERRORS[isHeld ? "EBUSY" : (codeOf(error) ?? "")] ?? [message, "Try again."];
  return new Problem(`cannot be ${doing}: ${cause}`, { file: file ?? path, advice });
}

/** Any failure as a sentence, so that one bad file does not stop the others. */
export function findingOfFailure(failure: unknown, file?: string): Finding {
  const error = explained(failure, "used");
  if (error instanceof Problem) return findingOf(error, file);
  if (error instanceof Error && OUT_OF_ROOM.test(error.message)) {
    const advice = "Clear its largest outputs, or exclude it in nbpair.toml.";
    return findingOf(new Problem("is too large for the memory that Node has", { advice }), file);
  }
  const isTraced = error instanceof Error && process.env.NBPAIR_DEBUG;
  return {
    kind: "internal-error",
    severity: "error",
    file,
    message: `nbpair failed: ${error instanceof Error ? error.message : String(error)}`,
    advice: "This is a fault in nbpair. Run it again with NBPAIR_DEBUG=1, and report what that prints.",
    detail: isTraced ? error.stack : undefined,
  };
}
