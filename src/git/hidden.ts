// pre-commit, prek, lefthook and lint-staged hide unstaged changes while hooks run, and apply them again as a patch.
// Each leaves that patch on disk meanwhile.
import fs from "node:fs";
import path from "node:path";
import { namesIn, statsOf } from "../system/files.ts";
import { isAncestor } from "../system/processes.ts";
import { homeFolder } from "../system/user-folder.ts";
import type { Repository, Stash } from "./repository.ts";

/** pre-commit's name has the time in seconds, and prek's in milliseconds. Neither deletes its old patches. */
const TIMED_NAME = /^(?:patch(\d+)-(\d+)|(\d+)-(\d+)\.patch)$/;
const CLOCK_GRAIN_MS = 2000;
const FILE_HEAD = /^diff --git (.*)\n(?:(?:old|new|deleted file) mode .*\n)*index ([\da-f]+)\.\./gm;
const ESCAPES: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The files whose unstaged changes are hidden now, by the runner that started this process. */
export async function hiddenFiles(repository: Repository, env: NodeJS.ProcessEnv): Promise<Set<string>> {
  const inHomes = env.PRE_COMMIT ? patchesInHomes(env, isAncestor) : [];
  const hidden = await filesHiddenBy([...lefthookPatches(repository), ...inHomes], repository);
  // Before version 17.6, lint-staged leaves its patch behind when it has put the changes back and dropped its backup.
  for (const file of await filesHiddenBy(lintStagedPatches(repository), repository)) {
    const hasBackup = isLintStagedBackup((await repository.stashes())[0]);
    if (hasBackup || !(await repository.unstaged()).has(file)) hidden.add(file);
  }
  return hidden;
}

/** In a linked worktree, later versions put its name into that of the patch. */
export function lefthookPatches(repository: Repository): string[] {
  const names = ["lefthook-unstaged.patch", `lefthook-unstaged.${path.basename(repository.gitDir)}.patch`];
  const folders = new Set([repository.gitDir, repository.commonDir()]);
  return [...folders].flatMap((folder) => names.map((name) => path.join(folder, "info", name))).filter(isFile);
}

/** From version 17.6, each run has a folder of its own. */
export function lintStagedPatches({ gitDir }: Repository): string[] {
  const runs = path.join(gitDir, "lint-staged");
  const ofRuns = namesIn(runs).map((run) => path.join(runs, run, "unstaged.patch"));
  return [path.join(gitDir, "lint-staged_unstaged.patch"), ...ofRuns].filter(isFile);
}

export async function filesHiddenBy(patches: readonly string[], repository: Repository): Promise<Set<string>> {
  const hidden = new Set<string>();
  for (const patch of patches) {
    const index = await repository.index();
    for (const [, names = "", from = ""] of fs.readFileSync(patch, "latin1").matchAll(FILE_HEAD)) {
      // A patch that a killed run left behind starts from another blob.
      const file = pathsIn(names).find((each) => index.get(each)?.[0]?.startsWith(from));
      if (file !== undefined) hidden.add(file);
    }
  }
  return hidden;
}

export function isLintStagedBackup(stash: Stash | undefined): boolean {
  return stash?.subject.includes("lint-staged automatic backup") ?? false;
}

/** Whether lint-staged has backed these files up, to put them back as they are now if a task fails. */
export async function isBackedUpByLintStaged(repository: Repository, files: readonly string[]): Promise<boolean> {
  const [stash] = await repository.stashes();
  if (!stash || !isLintStagedBackup(stash)) return false;
  const index = await repository.index();
  for (const file of files) {
    if ((await repository.blobId(`${stash.id}^2:${file}`)) !== index.get(file)?.[0]) return false;
  }
  return true;
}

/** The patches of pre-commit and prek, for any repository, whose maker is a process that was running at that time. */
export function patchesInHomes(env: NodeJS.ProcessEnv, isMaker: (pid: number, time: number) => boolean): string[] {
  const cache = env.XDG_CACHE_HOME || path.join(homeFolder(env), ".cache");
  const prekHomes = env.PREK_HOME
    ? [env.PREK_HOME]
    : [cache, env.LOCALAPPDATA ?? cache].map((at) => path.join(at, "prek"));
  const folders = [
    env.PRE_COMMIT_HOME || path.join(cache, "pre-commit"),
    ...prekHomes.map((at) => path.join(at, "patches")),
  ];
  const isWanted = (name: string): boolean => {
    const [, seconds, ownPid, milliseconds, pid = ownPid] = TIMED_NAME.exec(name) ?? [];
    const time = seconds === undefined ? Number(milliseconds) : Number(seconds) * 1000;
    return pid !== undefined && isMaker(Number(pid), time + CLOCK_GRAIN_MS);
  };
  return [...new Set(folders)].flatMap((folder) => {
    return namesIn(folder)
      .filter(isWanted)
      .map((name) => path.join(folder, name))
      .filter(isFile);
  });
}

function isFile(file: string): boolean {
  return statsOf(file)?.isFile() ?? false;
}

/** The path in `a/PATH b/PATH`, with and without its prefix, since git can be set to write none. */
function pathsIn(names: string): string[] {
  const second = names.slice((names.length + 1) >> 1);
  const unescaped = (_: string, code: string): string =>
    code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code);
  const bytes = second.startsWith('"') ? second.slice(1, -1).replace(/\\([0-7]{3}|.)/g, unescaped) : second;
  const name = Buffer.from(bytes, "latin1").toString();
  return [name.slice(name.indexOf("/") + 1), name];
}
