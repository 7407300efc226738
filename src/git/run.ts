import { execFile } from "node:child_process";
import { gitProgram } from "../system/find-program.ts";
import type { Launch } from "./conversation.ts";
import { gitFailure, gitNotFound, tooOld } from "./failure.ts";

/** simple-git refuses these, since they name programs. No command of nbpair's starts one of them. */
const UNWANTED = /^(git_(editor|sequence_editor|pager|external_diff)|editor|visual|pager|prefix|ssh_askpass)$/i;

/** What git prints, for the hook's own questions. Loading simple-git would take longer than they do. */
export function askGit(args: readonly string[], launch: Launch): Promise<string> {
  const options = { ...launch, maxBuffer: Infinity, windowsHide: true };
  return explaining(args, launch, (git) => {
    return new Promise((resolve, reject) => {
      execFile(git, args, options, (error, stdout, stderr) => {
        if (error) reject(new Error(stderr || error.message));
        else resolve(stdout);
      });
    });
  });
}

/** Runs any git command to its end, and returns what it printed. An exit with 1 and no complaint is no failure. */
export function runGit(args: readonly string[], launch: Launch): Promise<string> {
  return explaining(args, launch, async (binary) => {
    const { simpleGit } = await import("simple-git");
    const passed = Object.entries(launch.env).filter(([name]) => !UNWANTED.test(name));
    // The user's settings hold however they are given, so `git -c` and `GIT_CONFIG_COUNT` are passed on whole.
    const git = simpleGit({
      baseDir: launch.cwd,
      binary,
      allowEnvironment: passed.map(([name]) => name).filter((name) => /^git_/i.test(name)),
      allowConfig: ["*"],
      unsafe: { allowUnsafeConfigEnvCount: true, allowUnsafeCustomBinary: true },
    });
    return git.env(Object.fromEntries(passed)).raw([...args]);
  });
}

async function explaining(
  args: readonly string[],
  launch: Launch,
  run: (git: string) => Promise<string>,
): Promise<string> {
  const git = gitProgram(launch.env);
  if (git === undefined) throw gitNotFound();
  try {
    return await run(git);
  } catch (error) {
    const complaint = error instanceof Error ? error.message : String(error);
    if (!/^usage: /m.test(complaint)) throw gitFailure(complaint);
    // In a repository that it distrusts, `git diff` only shows its usage. Other commands give the cause.
    await askGit(["rev-parse", "--git-dir"], launch);
    throw tooOld(await askGit(["--version"], launch), args);
  }
}
