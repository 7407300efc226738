import type { Launch } from "./conversation.ts";
import { gitFailure } from "./failure.ts";

/** simple-git removes git's variables unless they are listed. These say where the repository and its settings are. */
const FORWARDED = [
  "GIT_DIR",
  "GIT_INDEX_FILE",
  "GIT_WORK_TREE",
  "GIT_COMMON_DIR",
  "GIT_OBJECT_DIRECTORY",
  "GIT_ALTERNATE_OBJECT_DIRECTORIES",
  "GIT_CONFIG_GLOBAL",
  "GIT_CONFIG_SYSTEM",
  "GIT_CONFIG_NOSYSTEM",
  "GIT_EXEC_PATH",
];
const GUARDED = /^(git_.*|editor|visual|pager|prefix|ssh_askpass)$/i;

const TRACE_LINE = /^\d\d:\d\d:\d\d\.\d+ .*\n/gm;

/** Runs one git command to its end, and returns what it printed. */
export function runGit(args: readonly string[], launch: Launch): Promise<string> {
  return run(args, launch, {});
}

/** For a list that may be empty. simple-git waits 50 ms for a command that prints nothing, so git is made to trace. */
export function listWithGit(args: readonly string[], launch: Launch): Promise<string> {
  return run(args, launch, { GIT_TRACE: "1" });
}

async function run(args: readonly string[], { cwd, env }: Launch, more: NodeJS.ProcessEnv): Promise<string> {
  const { simpleGit } = await import("simple-git");
  const passed = Object.entries(env).filter(([name]) => FORWARDED.includes(name) || !GUARDED.test(name));
  try {
    const git = simpleGit({
      baseDir: cwd,
      allowEnvironment: [...FORWARDED, "GIT_TRACE"],
      allowConfig: ["diff.autoRefreshIndex"],
      completion: { onClose: true, onExit: false },
    });
    return await git.env({ ...Object.fromEntries(passed), ...more }).raw([...args]);
  } catch (error) {
    throw gitFailure((error instanceof Error ? error.message : String(error)).replace(TRACE_LINE, ""));
  }
}
