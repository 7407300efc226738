import type { SimpleGit } from "simple-git";
import { gitProgram } from "../system/find-program.ts";
import type { Launch } from "./conversation.ts";
import { gitFailure, gitNotFound, tooOld } from "./failure.ts";

/** simple-git removes git's variables unless they are listed. These would only start a program that nbpair never wants. */
const UNWANTED = /^(git_(editor|sequence_editor|pager|external_diff)|editor|visual|pager|prefix|ssh_askpass)$/i;
const TRACE_LINE = /^\d\d:\d\d:\d\d\.\d+ .*\n/gm;
const MOST_CLIENTS = 16;

/** simple-git never frees a part of each client, so a process that stays makes few. */
const clients = new Map<string, SimpleGit>();

/** Runs one git command to its end, and returns what it printed. */
export function runGit(args: readonly string[], launch: Launch): Promise<string> {
  return run(args, launch, {});
}

/** For a list that may be empty. simple-git waits 50 ms for a command that prints nothing, so git is made to trace. */
export function listWithGit(args: readonly string[], launch: Launch): Promise<string> {
  return run(args, launch, { GIT_TRACE: "1" });
}

async function run(args: readonly string[], launch: Launch, more: NodeJS.ProcessEnv): Promise<string> {
  const binary = gitProgram(launch.env);
  if (binary === undefined) throw gitNotFound();
  try {
    const git = await clientFor(binary, { cwd: launch.cwd, env: { ...launch.env, ...more } });
    return await git.raw([...args]);
  } catch (error) {
    const complaint = (error instanceof Error ? error.message : String(error)).replace(TRACE_LINE, "");
    if (!/^usage: /m.test(complaint)) throw gitFailure(complaint);
    // In a repository that it distrusts, `git diff` only shows its usage. Other commands give the cause.
    await runGit(["rev-parse", "--git-dir"], launch);
    throw tooOld(await runGit(["--version"], launch), args);
  }
}

async function clientFor(binary: string, launch: Launch): Promise<SimpleGit> {
  const { simpleGit } = await import("simple-git");
  const key = JSON.stringify(launch);
  const known = clients.get(key);
  if (known) return known;
  const passed = Object.entries(launch.env).filter(([name]) => !UNWANTED.test(name));
  // The user's settings hold however they are given, so `git -c` and `GIT_CONFIG_COUNT` are passed on whole.
  const client = simpleGit({
    baseDir: launch.cwd,
    binary,
    allowEnvironment: passed.map(([name]) => name).filter((name) => /^git_/i.test(name)),
    allowConfig: ["*"],
    unsafe: { allowUnsafeConfigEnvCount: true, allowUnsafeCustomBinary: true },
    completion: { onClose: true, onExit: false },
  });
  client.env(Object.fromEntries(passed));
  if (clients.size >= MOST_CLIENTS) clients.clear();
  clients.set(key, client);
  return client;
}
