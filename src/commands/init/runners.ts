import fs from "node:fs";
import path from "node:path";
import { isWithin } from "../../pairing/notebook-name.ts";
import { initMessages } from "./messages.ts";
import { GitSettings } from "./git-settings.ts";
import { LEFTHOOK_FILES, lefthookStep } from "./lefthook.ts";
import { type OwnCommand, PROJECT_COMMAND, PROJECT_COMMAND_WITHOUT_SHELL } from "./own-command.ts";
import { type HookSource, PRE_COMMIT_FILES, preCommitStep } from "./pre-commit.ts";
import { HOOKS, shellHookSteps } from "./shell-hooks.ts";
import type { Runner, Setup } from "./step.ts";

export interface RunnerChoice {
  /** By default the one whose config the repository has, else plain git. */
  readonly runner?: Runner | undefined;
  /** For pre-commit's entry: the URL or absolute path of nbpair's repository, and a tag or commit of it. */
  readonly repo?: string | undefined;
  readonly rev?: string | undefined;
}

export async function runnerSetup(
  choice: RunnerChoice,
  top: string,
  own: OwnCommand,
  git: GitSettings,
): Promise<Setup> {
  const runner = choice.runner ?? (choice.repo === undefined ? runnerOf(top) : "pre-commit");
  if (runner !== "pre-commit" && (choice.repo ?? choice.rev) !== undefined) throw initMessages.repoWithout(runner);
  const hooks = path.resolve(top, await git.revParse("--git-path", "hooks"));
  const shared = own.shared ?? PROJECT_COMMAND;
  const missing = own.shared === undefined ? [initMessages.notInstalled(own.home)] : [];
  const started = (names: readonly string[], mark: RegExp): boolean =>
    names.every((name) => mark.test(textOf(path.join(hooks, name))));

  if (runner === "pre-commit") {
    const command = shared === PROJECT_COMMAND ? PROJECT_COMMAND_WITHOUT_SHELL : shared;
    const source = (await repositorySource(choice, own)) ?? { command };
    const notes =
      "command" in source ? missing : path.isAbsolute(source.repo) ? [initMessages.localRepo(source.repo)] : [];
    const next = started(["pre-commit"], /pre-commit|prek/) ? [] : [initMessages.activate("pre-commit install")];
    return { steps: [preCommitStep(top, source)], findings: [...notes, ...next] };
  }
  if (runner === "lefthook") {
    const next = started(HOOKS, /lefthook/) ? [] : [initMessages.activate("lefthook install")];
    return { steps: [lefthookStep(top, shared)], findings: [...missing, ...next] };
  }
  const isHusky = path.basename(hooks) === "_" || path.basename(hooks) === ".husky";
  if (runner === "husky") {
    const folder = path.basename(hooks) === "_" ? path.dirname(hooks) : path.join(top, ".husky");
    const next = isHusky ? [] : [initMessages.activate("npx husky")];
    return { steps: shellHookSteps(folder, shared, "husky"), findings: [...missing, ...next] };
  }
  if (isHusky) throw initMessages.generatedHook("husky", hooks);
  const gitFolder = path.resolve(top, await git.revParse("--git-common-dir"));
  if (isWithin(hooks, gitFolder)) return { steps: shellHookSteps(hooks, own.local, "git"), findings: [] };
  if (isWithin(hooks, top)) return { steps: shellHookSteps(hooks, shared, "git"), findings: missing };
  throw initMessages.sharedHooks(hooks);
}

function runnerOf(top: string): Runner {
  const has = (names: readonly string[]): boolean => names.some((name) => fs.existsSync(path.join(top, name)));
  const signs = { "pre-commit": PRE_COMMIT_FILES, husky: [".husky"], lefthook: LEFTHOOK_FILES };
  const found = (Object.keys(signs) as (keyof typeof signs)[]).filter((runner) => has(signs[runner]));
  if (found.length > 1) throw initMessages.severalRunners(found);
  return found[0] ?? "git";
}

/** Undefined when none is named and nbpair runs from an installed package, which pre-commit cannot clone. */
async function repositorySource({ repo, rev }: RunnerChoice, { home }: OwnCommand): Promise<HookSource | undefined> {
  if (repo !== undefined && rev !== undefined) return { repo, rev };
  const folder = repo ?? home;
  if (fs.existsSync(path.join(folder, ".git"))) {
    return { repo: folder, rev: rev ?? (await new GitSettings(folder).revParse("HEAD")) };
  }
  if ((repo ?? rev) === undefined) return undefined;
  throw initMessages.halfSource();
}

function textOf(file: string): string {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, "latin1") : "";
}
