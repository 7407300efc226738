import { gitProgram } from "../system/find-program.ts";
import { Conversation, type Launch } from "./conversation.ts";
import { gitFailure, gitNotFound, tooOld } from "./failure.ts";

/** simple-git removes git's variables unless they are listed. These would only start a program that nbpair never wants. */
const UNWANTED = /^(git_(editor|sequence_editor|pager|external_diff)|editor|visual|pager|prefix|ssh_askpass)$/i;
const TRACE_LINE = /^\d\d:\d\d:\d\d\.\d+ .*\n/gm;
/** simple-git never frees a few hundred bytes of each command, so a process that stays goes on without it. */
const MOST_LISTS = 50;
let lists = 0;

/** Runs one git command to its end, and returns what it printed. */
export function runGit(args: readonly string[], launch: Launch): Promise<string> {
  return run(args, launch, {});
}

/** For a list that may be empty. simple-git waits 50 ms for a command that prints nothing, so git is made to trace. */
export function listWithGit(args: readonly string[], launch: Launch): Promise<string> {
  return lists++ < MOST_LISTS ? run(args, launch, { GIT_TRACE: "1" }) : listDirectly(args, launch);
}

async function listDirectly(args: readonly string[], launch: Launch): Promise<string> {
  const git = await Conversation.start(args, launch);
  try {
    return (await git.ask("", () => git.rest())).toString();
  } finally {
    git.close();
  }
}

async function run(args: readonly string[], launch: Launch, more: NodeJS.ProcessEnv): Promise<string> {
  const { simpleGit } = await import("simple-git");
  const passed = Object.entries({ ...launch.env, ...more }).filter(([name]) => !UNWANTED.test(name));
  const binary = gitProgram(launch.env);
  if (binary === undefined) throw gitNotFound();
  try {
    // The user's settings hold however they are given, so `git -c` and `GIT_CONFIG_COUNT` are passed on whole.
    const git = simpleGit({
      baseDir: launch.cwd,
      binary,
      allowEnvironment: passed.map(([name]) => name).filter((name) => /^git_/i.test(name)),
      allowConfig: ["*"],
      unsafe: { allowUnsafeConfigEnvCount: true, allowUnsafeCustomBinary: true },
      completion: { onClose: true, onExit: false },
    });
    return await git.env(Object.fromEntries(passed)).raw([...args]);
  } catch (error) {
    const complaint = (error instanceof Error ? error.message : String(error)).replace(TRACE_LINE, "");
    if (!/^usage: /m.test(complaint)) throw gitFailure(complaint);
    // In a repository that it distrusts, `git diff` only shows its usage. Other commands give the cause.
    await runGit(["rev-parse", "--git-dir"], launch);
    throw tooOld(await runGit(["--version"], launch), args);
  }
}
