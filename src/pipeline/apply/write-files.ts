import path from "node:path";
import { isIpynb } from "../../formats/catalogue.ts";
import { Problem } from "../../notebook/problem.ts";
import { explained } from "../../system/failure.ts";
import { discard, flushFile, prepare, remove, rename, temporaryBeside } from "../../system/atomic.ts";
import { type Content, fileHolds, type FileState, isYoungerThan, realPath, whole } from "../../system/files.ts";
import type { UndoStore } from "../../stores/undo-store.ts";
import type { Context } from "../context.ts";
import { expireAtEnd } from "../expiry.ts";
import { storeOf } from "../stores.ts";

/** A text that was saved this recently may be saved again at any moment. */
const AT_WORK_MS = 1000;
/** A program that opens a file during its rename gets the old one, and has written to it by this time. */
const OPENING_MS = 15;

export interface Write {
  readonly file: string;
  /** Its path with no symbolic link in it, if that is known. */
  readonly real?: string;
  /** Undefined removes the file. */
  readonly bytes: Content | undefined;
  /** The file as it was read; undefined if there was none. */
  readonly replaces: Pick<FileState, "bytes"> | undefined;
  /** Whether git is known to hold what is replaced. If not, the write waits until the undo copy is on disk. */
  readonly isInGit?: boolean;
  /** For a new file: the permissions that it must not exceed. */
  readonly mode?: number | undefined;
}

interface Step extends Write {
  readonly target: string;
  readonly undo: UndoStore;
  /** Undefined for a removal. */
  readonly temporary: string | undefined;
  /** `kept` lasts from the making of the undo copy until the file is replaced. */
  stage?: "kept" | "written";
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
  const steps: Step[] = [];
  for (const write of writes) {
    const target = write.real ?? realPath(write.file);
    const repository = await context.repositoryAround(path.dirname(target));
    const { undo } = storeOf(repository, context);
    expireAtEnd(repository, context);
    steps.push({ target, undo, temporary: write.bytes && temporaryBeside(target), ...write });
  }
  try {
    await keepCopies(steps, pair, context);
    for (const { file, bytes, temporary, target, mode } of steps) {
      if (bytes && temporary) writing(file, () => prepare(temporary, bytes, target, mode));
    }
    const due = stillDue(steps);
    const isAgentAtWork = due.some(({ target }) => !isIpynb(target) && isYoungerThan(AT_WORK_MS, target));
    for (const step of due) {
      const { file, temporary, target } = step;
      writing(file, () => (temporary === undefined ? remove(target) : rename(temporary, target)));
      step.stage = "written";
    }
    if (isAgentAtWork) await new Promise((resume) => setTimeout(resume, OPENING_MS));
    const [saved] = due.filter(putBackIfSavedMeanwhile);
    if (saved) throw changedMeanwhile(saved.file);
  } finally {
    for (const { stage, temporary, undo, target } of steps) {
      if (stage === "kept") undo.withdraw(target);
      if (stage !== "written" && temporary !== undefined) discard(temporary);
    }
  }
}

async function keepCopies(steps: readonly Step[], pair: readonly string[], { batch }: Context): Promise<void> {
  const toFlush: string[] = [];
  for (const step of steps) {
    const { file, target, temporary, undo, replaces, isInGit } = step;
    const content = isInGit ? undefined : replaces?.bytes;
    try {
      toFlush.push(...undo.keep(target, { pair, isRecord: false, temporary, content }));
    } catch (error) {
      throw storeFailure(file, error);
    }
    step.stage = "kept";
  }
  const atRisk = steps.find(({ replaces, isInGit }) => replaces && !isInGit);
  if (!atRisk) return;
  const size = steps.reduce((sum, { replaces }) => sum + (replaces?.bytes.length ?? 0), 0);
  // The run goes on while a batch waits, and must not come to a file that is about to be removed.
  const removes = steps.some(({ bytes }) => !bytes);
  try {
    await (removes ? Promise.all([...new Set(toFlush)].map(flushFile)) : batch.onDisk(toFlush, size));
  } catch (error) {
    throw storeFailure(atRisk.file, error);
  }
}

/** Another run may have made the very same write meanwhile. Any other change stops all the writes. */
function stillDue(steps: readonly Step[]): Step[] {
  const changed = steps.filter(({ target, replaces }) => !fileHolds(target, replaces?.bytes));
  const lost = changed.find(({ target, bytes }) => !fileHolds(target, bytes && whole(bytes)));
  if (!lost) return steps.filter((step) => !changed.includes(step));
  throw changedMeanwhile(lost.file);
}

/** A program that opened the file after the last look at it is writing into what is now the undo copy. */
function putBackIfSavedMeanwhile(step: Step): boolean {
  const { file, target, undo, bytes, replaces } = step;
  const copy = undo.writtenSinceKept(target);
  if (copy === undefined || fileHolds(copy, replaces?.bytes)) return false;
  // If the new file has been saved too, that later save stays.
  if (!fileHolds(target, bytes && whole(bytes))) return false;
  writing(file, () => rename(copy, target));
  step.stage = "kept";
  return true;
}

function changedMeanwhile(file: string): Problem {
  const advice = "Nothing was overwritten. Run nbpair again.";
  return new Problem("changed while nbpair was working on it", { file, advice });
}

function writing(file: string, act: () => void): void {
  try {
    act();
  } catch (error) {
    throw explained(error, "written", file);
  }
}

export function storeFailure(file: string, error: unknown, what = "its copy for nbpair undo"): unknown {
  const problem = explained(error, "written");
  if (!(problem instanceof Problem)) return problem;
  const cause = `was left as it is, since ${what} ${problem.message}`;
  return new Problem(cause, { file, advice: problem.advice });
}
