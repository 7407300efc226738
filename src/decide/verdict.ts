// The hook's verdict on a pair. The commit is the index, so a pair is judged on what is staged, and mended in the work
// tree.
import type { Notebook } from "../notebook/model.ts";
import { type Content, readsAs } from "./side.ts";

export type Tracking = "tracked" | "untracked" | "ignored";

/** What git and the hook's runner say of one file of a pair. */
export interface Standing {
  readonly tracking: Tracking;
  readonly exists: boolean;
  /** The index differs from HEAD. */
  readonly isStaged: boolean;
  /** The runner has put unstaged changes of it aside, and will apply them to it again as a patch. */
  readonly isHidden: boolean;
  /** The sync would write it. */
  readonly isBehind: boolean;
}

export interface HookFacts {
  readonly files: readonly Standing[];
  /** Whether the sync stops, as at a conflict. */
  readonly isStopped: boolean;
  /** Whether a hidden file seems to take back a synced edit. */
  readonly hidesSyncedEdit: boolean;
  /** Whether the runner takes back all writes of a hook that fails, as lint-staged does. */
  readonly dropsWrites: boolean;
}

/**
 * - `mend`: write what is behind, and ask for what the commit lacks.
 * - `sync-first`: the hook cannot mend the pair from inside this runner.
 */
export type Verdict = "pass" | "mend" | "sync-first";

/** For a pair that does not pass as it is staged, or that has an ignored twin. */
export function verdictOn({ files, isStopped, hidesSyncedEdit, dropsWrites }: HookFacts): Verdict {
  const asked = files.filter(({ tracking }) => tracking !== "ignored");
  if (dropsWrites && asked.some(({ isBehind }) => isBehind)) return "sync-first";
  if (!files.some(({ isHidden }) => isHidden)) return "mend";
  // The user has left all of this pair's changes out of the commit.
  if (!files.some(({ isStaged }) => isStaged)) return "pass";
  const wouldErase = hidesSyncedEdit && asked.some(({ isBehind }) => isBehind);
  return isStopped || wouldErase || files.some(({ isHidden, isBehind }) => isHidden && isBehind)
    ? "sync-first"
    : "mend";
}

/** Writing a staged file anew from its twin, and adding that, would erase what is staged. */
export function needsRestoring({ tracking, exists, isStaged }: Omit<Standing, "isBehind">): boolean {
  return tracking === "tracked" && isStaged && !exists;
}

/** What is left to see of a hidden file may lack edits that were synced, unless there are none since HEAD. */
export function mayHideSyncedEdit(
  visible: Content,
  inHead: Content | undefined,
  synced: Notebook | undefined,
): boolean {
  return !!synced && !readsAs(synced, visible) && !readsAs(synced, inHead);
}

/** The hook refreshes an ignored twin only if git holds all its inputs, since only they are sure to be no newer. */
export function isPlainlyBehind(twin: Notebook, inHead: Content | undefined): boolean {
  return readsAs(twin, inHead);
}
