// What git and the hook runners are doing to a work tree, as a process beside them can tell from the files they keep.
import fs from "node:fs";
import path from "node:path";
import type { Wait } from "../decide/facts.ts";
import { isYoungerThan, statsOf } from "../system/files.ts";
import { hasRunSince } from "../system/processes.ts";
import { filesHiddenBy, isLintStagedBackup, lefthookPatches, lintStagedPatches, patchesInHomes } from "./hidden.ts";
import type { Repository } from "./repository.ts";

/** git moves HEAD just after it has let go of the index, and one command often starts the next. */
const AFTER_INDEX_MS = 100;
/** What lefthook or lint-staged left longer ago than this is from a run that was killed. */
const LONGEST_HOOK_MS = 10 * 60_000;
/** A runner resets the files as soon as it has written its patch. */
const HIDING_MS = 5000;
/** In case a change of a ref left no sign. */
const ASK_AGAIN_MS = 20_000;
const RUNNER = "the hook runner to put unstaged changes back";
/** While one of these exists, the tracked files are in a passing state, and git has more to apply. */
const UNFINISHED = ["rebase-merge", "rebase-apply", "sequencer"];

export const AT_ONCE: Wait = { what: "the files to hold still", isOver: () => true };

/** For one run, which asks git for its facts once and goes on using them. */
export class Lookout {
  readonly #env: NodeJS.ProcessEnv;
  readonly #starts = new Map<Repository, { readonly indexTime: number; readonly wait: Promise<Wait | undefined> }>();

  constructor(env: NodeJS.ProcessEnv) {
    this.#env = env;
  }

  /** Whoever was at work when the run first came to this repository. */
  atStart(repository: Repository): Promise<Wait | undefined> {
    const start = this.#starts.get(repository) ?? {
      indexTime: indexTime(repository),
      wait: whoIsAtWork(repository, this.#env),
    };
    this.#starts.set(repository, start);
    return start.wait;
  }

  /** Whoever is at work now. If git has come and gone, the run's facts are out of date. */
  async since(repository: Repository): Promise<Wait | undefined> {
    const wait = await whoIsAtWork(repository, this.#env);
    return wait ?? (indexTime(repository) === this.#starts.get(repository)?.indexTime ? undefined : AT_ONCE);
  }
}

/** Whoever is changing the work tree at this moment. */
export async function whoIsAtWork(repository: Repository, env: NodeJS.ProcessEnv): Promise<Wait | undefined> {
  const waits = [
    ...[gitCommand(repository), lefthookWithPatch(repository)].filter((wait) => !wait.isOver()),
    await lintStagedWithBackup(repository),
    await lintStagedWithoutBackup(repository),
    await runnerWithPatchAtHome(repository, env),
  ];
  return waits.find(Boolean);
}

/** A rebase or the like, which may be running or may have stopped for the user. */
export async function unfinishedSeries(repository: Repository): Promise<Wait | undefined> {
  const what = "git to finish its rebase or merge";
  const isOver = (): boolean => !UNFINISHED.some((name) => fs.existsSync(path.join(repository.gitDir, name)));
  if (!isOver()) return { what, isOver };
  const wait = untilRefsChange(what, repository);
  return (await repository.hasRef("MERGE_AUTOSTASH")) ? wait : undefined;
}

/** Only git can say what a ref holds. But to change one, it makes a lock file in one of these folders. */
function untilRefsChange(what: string, repository: Repository): Wait {
  const folders = [repository.gitDir, repository.commonDir()].flatMap((folder) =>
    ["", "refs", "reftable"].map((name) => path.join(folder, name)),
  );
  const times = (): string => folders.map(timeOf).join();
  const [before, asked] = [times(), performance.now()];
  return { what, isOver: () => times() !== before || performance.now() - asked > ASK_AGAIN_MS };
}

/** git writes the index after the files that it checks out, so a later file is someone else's work. */
export function indexTime({ gitDir }: Repository): number {
  return timeOf(path.join(gitDir, "index"));
}

function timeOf(file: string): number {
  return statsOf(file)?.mtimeMs ?? 0;
}

function gitCommand({ gitDir }: Repository): Wait {
  const [index, lock] = [path.join(gitDir, "index"), path.join(gitDir, "index.lock")];
  return {
    what: `git, which holds ${lock}`,
    isOver: () => !fs.existsSync(lock) && !isYoungerThan(AFTER_INDEX_MS, index),
  };
}

/** lefthook removes its patch when the changes are back. */
function lefthookWithPatch(repository: Repository): Wait {
  const isOver = (): boolean => !lefthookPatches(repository).some((patch) => isYoungerThan(LONGEST_HOOK_MS, patch));
  return { what: RUNNER, isOver };
}

/** lint-staged drops its stash when the changes are back. */
async function lintStagedWithBackup(repository: Repository): Promise<Wait | undefined> {
  const wait = untilRefsChange(RUNNER, repository);
  const [stash] = await repository.currentStashes();
  const isRecent = !!stash && Math.abs(Date.now() - stash.time) < LONGEST_HOOK_MS;
  return isRecent && isLintStagedBackup(stash) ? wait : undefined;
}

/** lint-staged may leave its patch behind after a success, so that counts only while a file is as it was reset. */
async function lintStagedWithoutBackup(repository: Repository): Promise<Wait | undefined> {
  for (const patch of lintStagedPatches(repository).filter((each) => isYoungerThan(LONGEST_HOOK_MS, each))) {
    for (const name of await filesHiddenBy([patch], repository)) {
      const file = path.join(repository.top, name);
      const reset = timeOf(file);
      if (reset - timeOf(patch) > HIDING_MS || (await repository.unstaged()).has(name)) continue;
      return { what: RUNNER, isOver: () => timeOf(file) !== reset || !isYoungerThan(LONGEST_HOOK_MS, patch) };
    }
  }
  return undefined;
}

/** pre-commit and prek keep their patches, which count for as long as the process that made them runs. */
async function runnerWithPatchAtHome(repository: Repository, env: NodeJS.ProcessEnv): Promise<Wait | undefined> {
  const isLive = (pid: number, time: number): boolean => Date.now() - time < 86_400_000 && hasRunSince(pid, time);
  for (const patch of patchesInHomes(env, isLive)) {
    if ((await filesHiddenBy([patch], repository)).size === 0) continue;
    const isOver = (): boolean => !patchesInHomes(env, isLive).includes(patch);
    return { what: RUNNER, isOver };
  }
  return undefined;
}
