// Where each runner is told what to run, and what git starts.
import fs from "node:fs";
import path from "node:path";
import { statsOf } from "../../system/files.ts";
import { IS_WINDOWS } from "../../system/platform.ts";
import { type Clone, linesOf, textOf } from "./clone.ts";
import { callsNbpair, generatorOf, type Hook } from "./shell-hooks.ts";
import { RUNNERS, type Runner } from "./step.ts";

export const PRE_COMMIT_FILES = [".pre-commit-config.yaml", ".pre-commit-config.yml", "prek.toml"];
export const LEFTHOOK_FILES = [".yml", ".yaml", ".toml", ".json", ".jsonc"].flatMap((extension) =>
  ["lefthook", ".lefthook", ".config/lefthook"].map((stem) => stem + extension),
);
/** The usual folder for hooks that are committed and have no runner. */
export const COMMITTED_HOOKS = ".githooks";

/** A hook of nbpair's own repository, in YAML or TOML. */
const HOOK_ID = /\bid["']? *[:=] *["']?nbpair\b/;
export const AFTER_GIT_ID = "nbpair-follow";

/** The lines of a runner's committed config that may concern a hook. */
export function configLines(top: string, runner: Runner, hook: Hook): string[] {
  const files = {
    "pre-commit": PRE_COMMIT_FILES,
    lefthook: LEFTHOOK_FILES,
    husky: [`.husky/${hook}`],
    git: [`${COMMITTED_HOOKS}/${hook}`],
  };
  const lines = files[runner].flatMap((name) => linesOf(path.join(top, name)));
  return runner === "pre-commit" && hook !== "pre-commit" ? lines.filter((line) => line.includes(AFTER_GIT_ID)) : lines;
}

export const runsNbpair = (lines: readonly string[]): boolean =>
  lines.some((line) => callsNbpair(line) || HOOK_ID.test(line));

/** Those whose committed config has nbpair already. */
export function runnersWithNbpair(top: string): Runner[] {
  return RUNNERS.filter((runner) => runsNbpair(configLines(top, runner, "pre-commit")));
}

/** Those for which the repository has any config. */
export function runnersPresent(top: string): Runner[] {
  const signs = { "pre-commit": PRE_COMMIT_FILES, husky: [".husky"], lefthook: LEFTHOOK_FILES, git: [] };
  return RUNNERS.filter((runner) => signs[runner].some((name) => fs.existsSync(path.join(top, name))));
}

/** The folder of husky's scripts, if git is pointed there. Husky 9 points it at a folder inside. */
export function huskyFolder({ hooks }: Clone): string | undefined {
  if (path.basename(hooks) === "_") return path.dirname(hooks);
  return path.basename(hooks) === ".husky" ? hooks : undefined;
}

/** Who gets control when git runs the hook. "git" stands for a plain script. */
export function startedRunner(clone: Clone, hook: Hook): Runner | undefined {
  const script = path.join(clone.hooks, hook);
  const stats = statsOf(script);
  if (!stats?.isFile() || (!IS_WINDOWS && (stats.mode & 0o111) === 0)) return undefined;
  return huskyFolder(clone) === undefined ? (generatorOf(textOf(script)) ?? "git") : "husky";
}

/** pre-commit moves a script that was there to this name, and goes on running it. */
export function scriptBesidePreCommit(clone: Clone, hook: Hook): string {
  return path.join(clone.hooks, startedRunner(clone, hook) === "pre-commit" ? `${hook}.legacy` : hook);
}

/** The lines that the hook leads to in this clone. */
export function linesRunBy(clone: Clone, hook: Hook): string[] {
  const runner = startedRunner(clone, hook);
  if (runner === undefined) return [];
  const script = linesOf(path.join(huskyFolder(clone) ?? clone.hooks, hook));
  if (runner === "git" || runner === "husky") return script;
  return [...configLines(clone.top, runner, hook), ...linesOf(scriptBesidePreCommit(clone, hook)).filter(callsNbpair)];
}
