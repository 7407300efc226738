import fs from "node:fs";
import path from "node:path";
import { isWithin } from "../../pairing/notebook-name.ts";
import type { Clone } from "./clone.ts";
import { GitSettings } from "./git-settings.ts";
import {
  COMMITTED_HOOKS,
  configLines,
  huskyFolder,
  runnersPresent,
  runnersWithNbpair,
  runsNbpair,
  scriptBesidePreCommit,
} from "./hook-config.ts";
import { lefthookStep } from "./lefthook.ts";
import { initMessages } from "./messages.ts";
import { committedCommand } from "./own-command.ts";
import { type HookSource, preCommitStep } from "./pre-commit.ts";
import { AFTER_GIT, HOOKS, localHookStep, shellHookStep } from "./shell-hooks.ts";
import type { Runner, Setup, Step } from "./step.ts";

export interface RunnerChoice {
  /** By default the one whose config the repository has, else plain git. */
  readonly runner?: Runner | undefined;
  /** For pre-commit's entry: the URL or absolute path of nbpair's repository, and a tag or commit of it. */
  readonly repo?: string | undefined;
  readonly rev?: string | undefined;
}

export interface RunnerSetup extends Setup {
  readonly runner: Runner;
  /** The team has its hooks in the repository already, and only this clone is set up. */
  readonly isCommitted: boolean;
}

export async function runnerSetup(choice: RunnerChoice, clone: Clone): Promise<RunnerSetup> {
  const hasSource = (choice.repo ?? choice.rev) !== undefined;
  const runner = choice.runner ?? (hasSource ? "pre-commit" : runnerOf(clone.top));
  if (runner !== "pre-commit" && hasSource) throw initMessages.repoWithout(runner);
  const hasNbpair = runnersWithNbpair(clone.top).includes(runner);
  const isCommitted = hasNbpair && choice.runner === undefined && !hasSource;
  const command = committedCommand(clone.top, runner);
  const scriptsIn = (folder: string, kind: "git" | "husky"): Step[] =>
    isCommitted ? [] : HOOKS.map((hook) => shellHookStep(hook, path.join(folder, hook), command, kind));
  const done = (setup: Setup): RunnerSetup => ({ ...setup, runner, isCommitted });

  if (runner === "pre-commit") {
    const source = hasSource ? await repositorySource(choice) : { command };
    const isPath = "repo" in source && path.isAbsolute(source.repo);
    return done({
      steps: [...(isCommitted ? [] : [preCommitStep(clone.top, source)]), ...stepsBesidePreCommit(clone)],
      findings: isPath && !hasNbpair ? [initMessages.localRepo(source.repo)] : [],
    });
  }
  if (runner === "lefthook") return done({ steps: isCommitted ? [] : [lefthookStep(clone.top, command)] });
  if (runner === "husky")
    return done({ steps: scriptsIn(huskyFolder(clone) ?? path.join(clone.top, ".husky"), "husky") });

  if (huskyFolder(clone) !== undefined) throw initMessages.generatedHook("husky", clone.hooks);
  if (isWithin(clone.hooks, clone.gitFolder)) {
    if (isCommitted) return done(committedHooksTurnedOn(clone));
    return done({ steps: HOOKS.map((hook) => localHookStep(hook, path.join(clone.hooks, hook))) });
  }
  if (isWithin(clone.hooks, clone.top)) return done({ steps: scriptsIn(clone.hooks, "git") });
  throw initMessages.sharedHooks(clone.hooks);
}

function runnerOf(top: string): Runner {
  const [withNbpair, present] = [runnersWithNbpair(top), runnersPresent(top)];
  const found = withNbpair.length > 0 ? withNbpair : present;
  if (found.length > 1) throw initMessages.severalRunners(found);
  return found[0] ?? "git";
}

/** These go to git itself. If pre-commit had them, it would run the team's other hooks at every checkout too. */
function stepsBesidePreCommit(clone: Clone): Step[] {
  const isInConfig = runsNbpair(configLines(clone.top, "pre-commit", "post-checkout"));
  if (isInConfig || !isWithin(clone.hooks, clone.gitFolder)) return [];
  return AFTER_GIT.map((hook) => localHookStep(hook, scriptBesidePreCommit(clone, hook)));
}

/** Git has one folder of hooks, so those in the git folder would stop running. */
function committedHooksTurnedOn({ hooks }: Clone): Setup {
  const hasOthers = fs.existsSync(hooks) && fs.readdirSync(hooks).some((name) => !name.endsWith(".sample"));
  if (hasOthers) return { findings: [initMessages.otherHooks(COMMITTED_HOOKS)] };
  return {
    settings: [["core.hooksPath", COMMITTED_HOOKS]],
    findings: [initMessages.configured(`${COMMITTED_HOOKS} as the folder of hooks`)],
  };
}

async function repositorySource({ repo, rev }: RunnerChoice): Promise<HookSource> {
  if (repo !== undefined && rev !== undefined) return { repo, rev };
  if (repo === undefined || !fs.existsSync(path.join(repo, ".git"))) throw initMessages.halfSource();
  return { repo, rev: await new GitSettings(repo).head() };
}
