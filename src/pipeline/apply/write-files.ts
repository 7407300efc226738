import fs from "node:fs";
import path from "node:path";
import { Problem } from "../../notebook/problem.ts";
import { explained } from "../../system/failure.ts";
import { discard, prepare } from "../../system/atomic.ts";
import { type Content, fileHolds, type FileState, realPath, whole } from "../../system/files.ts";
import type { Context } from "../context.ts";

export interface Write {
  readonly file: string;
  /** Its path with no symbolic link in it, if that is known. */
  readonly real?: string;
  /** Undefined removes the file. */
  readonly bytes: Content | undefined;
  /** The file as it was read; undefined if there was none. */
  readonly replaces: Pick<FileState, "bytes"> | undefined;
}

/**
 * Writes files that belong together, and keeps what they replace for `nbpair undo`. All are prepared before any is
 * put in place, so a full disk or a file that changed since it was read leaves all of them as they were.
 */
export async function writeFiles(
  writes: readonly Write[],
  context: Context,
  pair: readonly string[] = writes.map(({ file }) => realPath(file)),
): Promise<void> {
  const steps = [];
  for (const write of writes) {
    const target = write.real ?? realPath(write.file);
    const { undo } = context.storeOf(await context.repositoryAround(path.dirname(target)));
    steps.push({ ...write, target, undo, temporary: "" });
  }
  try {
    for (const step of steps) {
      const { file, bytes, target, undo } = step;
      if (!bytes) continue;
      step.temporary = inStore(file, () => undo.temporaryFor(target));
      writing(file, () => prepare(step.temporary, bytes, target));
    }
    // Another run may have made the very same write meanwhile.
    const changed = steps.filter(({ target, replaces }) => !fileHolds(target, replaces?.bytes));
    const lost = changed.find(({ target, bytes }) => !fileHolds(target, bytes && whole(bytes)));
    if (lost) {
      const advice = "Nothing was overwritten. Run nbpair again.";
      throw new Problem("changed while nbpair was working on it", { file: lost.file, advice });
    }
    const due = steps.filter((step) => !changed.includes(step));
    for (const { file, target, undo } of due) inStore(file, () => undo.keep(target, { pair, isRecord: false }));
    for (const step of due) {
      writing(step.file, () => (step.bytes ? fs.renameSync(step.temporary, step.target) : fs.unlinkSync(step.target)));
      step.temporary = "";
    }
  } finally {
    for (const { temporary } of steps) if (temporary) discard(temporary);
  }
}

function writing(file: string, act: () => void): void {
  try {
    act();
  } catch (error) {
    throw explained(error, "written", file);
  }
}

function inStore<T>(file: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    const problem = explained(error, "written");
    if (!(problem instanceof Problem)) throw problem;
    const cause = `was left as it is, since its copy for nbpair undo ${problem.message}`;
    throw new Problem(cause, { file, advice: problem.advice });
  }
}
