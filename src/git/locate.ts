import fs from "node:fs";
import path from "node:path";
import type { Launch } from "./conversation.ts";
import { askGit } from "./run.ts";

export interface Location extends Launch {
  /** The top of the work tree, with no symbolic link in it. git runs there. */
  readonly cwd: string;
  /** Of this worktree. */
  readonly gitDir: string;
}

/** git names the repository of a running hook in these. `git commit -a` stages into the index that the second names. */
const PLACES = ["GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"];
const OTHER_LOCALS = ["GIT_PREFIX", "GIT_ALTERNATE_OBJECT_DIRECTORIES"];
/** These change how git reads the paths that nbpair gives it, or what it prints. Magit sets the first. */
const MEDDLING = /^GIT_(\w+_PATHSPECS|DIFF_OPTS|TRACE\w*|REDIRECT_\w+)$/;

/** The repository whose work tree starts at exactly this folder. */
export function locationAt(folder: string, env: NodeJS.ProcessEnv): Location | undefined {
  const gitDir = gitDirOf(folder);
  if (gitDir === undefined) return undefined;
  return { cwd: folder, gitDir, env: envWithout(env, [...PLACES, ...OTHER_LOCALS]) };
}

function envWithout(env: NodeJS.ProcessEnv, names: readonly string[]): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !names.includes(name) && !MEDDLING.test(name)));
}

/** The repository that the environment names, as it does in a hook. `found` is the one around the current folder. */
export async function namedLocation(given: Launch, found: Location | undefined): Promise<Location | undefined> {
  const from = given.env.GIT_DIR ? given.cwd : (found?.cwd ?? given.cwd);
  const absolute = PLACES.flatMap((name) => (given.env[name] ? [[name, path.resolve(from, given.env[name])]] : []));
  const env = { ...envWithout(given.env, []), ...Object.fromEntries(absolute as [string, string][]) };
  if (!env.GIT_WORK_TREE && found && (env.GIT_DIR ?? found.gitDir) === found.gitDir) return { ...found, env };
  if (!env.GIT_DIR && !env.GIT_WORK_TREE) return undefined;
  const answer = await askGit(["rev-parse", "--show-toplevel", "--absolute-git-dir"], { cwd: given.cwd, env });
  const [top = "", gitDir = ""] = answer.split("\n");
  return { cwd: fs.realpathSync.native(top), gitDir: path.resolve(gitDir), env };
}

function gitDirOf(folder: string): string | undefined {
  const entry = path.join(folder, ".git");
  try {
    const stats = fs.statSync(entry, { throwIfNoEntry: false });
    if (!stats) return undefined;
    const named = stats.isFile() ? /^gitdir: (.+)/.exec(fs.readFileSync(entry, "utf8"))?.[1] : entry;
    const gitDir = named && path.resolve(folder, named);
    return gitDir && fs.existsSync(path.join(gitDir, "HEAD")) ? gitDir : undefined;
  } catch {
    return undefined;
  }
}
