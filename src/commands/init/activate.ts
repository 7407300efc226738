// Has a hook runner put itself into git's hooks, as each clone must once.
import fs from "node:fs";
import path from "node:path";
import { execa } from "execa";
import type { Repository } from "../../git/repository.ts";
import type { Finding } from "../../notebook/finding.ts";
import { findProgram } from "../../system/find-program.ts";
import { type Clone, cloneOf } from "./clone.ts";
import { configLines, startedRunner } from "./hook-config.ts";
import { initMessages } from "./messages.ts";
import { type Hook, HOOKS } from "./shell-hooks.ts";
import type { Runner } from "./step.ts";

const TIME_LIMIT_MS = 120_000;

export async function activated(runner: Runner, repository: Repository): Promise<Finding[]> {
  const { top } = repository;
  if (runner === "git" || isActive(runner, await cloneOf(repository))) return [];
  const names = runner === "pre-commit" ? preCommitPrograms(top) : [runner];
  const name = names.find((each) => findProgram(each, top)) ?? names[0] ?? runner;
  const program = findProgram(name, top);
  const args = runner === "husky" ? [] : ["install"];
  const command = runner === "husky" ? "npx husky" : `${name} install`;
  if (program === undefined) return [initMessages.runnerMissing(name, command)];

  const { all } = await execa(program, args, {
    cwd: top,
    all: true,
    stdin: "ignore",
    reject: false,
    timeout: TIME_LIMIT_MS,
  });
  const isActiveNow = isActive(runner, await cloneOf(repository));
  return [isActiveNow ? initMessages.activated(command) : initMessages.notActivated(command, all?.trim() ?? "")];
}

function isActive(runner: Runner, clone: Clone): boolean {
  const isConfigured = (hook: Hook): boolean =>
    configLines(clone.top, runner, hook).some((line) => line.includes(hook));
  // lefthook writes a script for each hook that its config has at the time.
  const hooks = runner === "lefthook" ? HOOKS.filter(isConfigured) : (["pre-commit"] as const);
  return hooks.every((hook) => startedRunner(clone, hook) === runner);
}

function preCommitPrograms(top: string): string[] {
  return fs.existsSync(path.join(top, "prek.toml")) ? ["prek"] : ["pre-commit", "prek"];
}
