// What git's post-checkout, post-merge and post-rewrite hooks run.
import fs from "node:fs";
import path from "node:path";
import type { Repository } from "../../git/repository.ts";
import { combined, type Finding, type Report } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import type { RunOptions } from "../../pipeline/options.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import { namesInDiff, repositoryFor, syncSince } from "./since.ts";

type Event =
  | { readonly kind: "switch"; readonly from: string }
  | { readonly kind: "merge" | "rebase" }
  /** A checkout of single files, or an amended commit. */
  | { readonly kind: "other" };

/** `args` are those that git gave the hook. */
export async function syncAfterGit(args: readonly string[], options: RunOptions, context: Context): Promise<Report> {
  const event = eventOf(args.length > 0 ? args : argsFromPreCommit(context.env));
  const repository = await repositoryFor("--after-git", context);
  const follow = async (revision: string): Promise<Report> =>
    syncSince(revision, { ...options, putAside: await autostashedFiles(repository) }, context);

  if (event.kind === "merge") return follow("ORIG_HEAD");
  // A rebase starts with a switch, and needs the work tree clean. With no commit to replay, it calls no later hook.
  if (event.kind === "switch" && !hasCommitsToReplay(repository)) return follow(event.from);
  if (event.kind !== "rebase") return { findings: [] };
  const { before, onto } = await startOfRebase(repository);
  const markers = await committedMarkers(onto, repository);
  return combined([await follow(before), { findings: markers }]);
}

function eventOf(args: readonly string[]): Event {
  const [first = "", , isOfBranch] = args;
  if (args.length === 3) return isOfBranch === "1" ? { kind: "switch", from: first } : { kind: "other" };
  if (args.length === 1 && (first === "0" || first === "1")) return { kind: "merge" };
  if (args.length === 1 && first === "rebase") return { kind: "rebase" };
  if (args.length === 1 && first === "amend") return { kind: "other" };
  throw new Problem("--after-git takes the arguments of git's post-checkout, post-merge or post-rewrite hook", {
    advice: "To set those hooks up, run: nbpair init",
  });
}

/** pre-commit and prek pass a hook's arguments on as variables. */
function argsFromPreCommit(env: NodeJS.ProcessEnv): string[] {
  const names = env.PRE_COMMIT_CHECKOUT_TYPE
    ? ["FROM_REF", "TO_REF", "CHECKOUT_TYPE"]
    : ["IS_SQUASH_MERGE", "REWRITE_COMMAND"];
  return names.flatMap((name) => env[`PRE_COMMIT_${name}`] ?? []);
}

/** Git has no command that tells a running rebase's state. */
function rebaseState({ gitDir }: Repository, name: string): string {
  const file = ["rebase-merge", "rebase-apply"].map((folder) => path.join(gitDir, folder, name)).find(fs.existsSync);
  return file === undefined ? "" : fs.readFileSync(file, "utf8").trim();
}

function hasCommitsToReplay(repository: Repository): boolean {
  const isApplyingPatches = rebaseState(repository, "next") !== "";
  return isApplyingPatches || /^(?!noop\b)[a-z]/m.test(rebaseState(repository, "git-rebase-todo"));
}

/** `--autostash` puts the uncommitted changes back only after the hook. */
async function autostashedFiles(repository: Repository): Promise<Set<string>> {
  const ofMerge = ["rev-list", "--ignore-missing", "--max-count=1", "MERGE_AUTOSTASH", "--"];
  const stash = rebaseState(repository, "autostash") || (await repository.raw(ofMerge)).trim();
  const names = stash === "" ? [] : await namesInDiff([`${stash}^`, stash], repository);
  return new Set(names.map((name) => repository.fileOf(name)));
}

/** `git rebase main topic` may start on a third branch, so ORIG_HEAD need not be what the work tree held before. */
async function startOfRebase(repository: Repository): Promise<{ before: string; onto: string }> {
  const search = ["--walk-reflogs", "--fixed-strings", "--grep-reflog=(start): checkout ", "--max-count=1"];
  const entry = await repository.raw(["log", ...search, "--no-show-signature", "--format=%gd", "HEAD", "--"]);
  const [, steps] = /@\{(\d+)\}/.exec(entry) ?? [];
  if (steps === undefined) return { before: "ORIG_HEAD", onto: "ORIG_HEAD" };
  return { before: `HEAD@{${Number(steps) + 1}}`, onto: `HEAD@{${steps}}` };
}

/** `git rebase --continue` runs no pre-commit hook. Markers that a side had before are content, as in a lesson on git. */
async function committedMarkers(onto: string, repository: Repository): Promise<Finding[]> {
  const markersIn = async (revision: string, name: string): Promise<number> => {
    const text = Buffer.from((await repository.blob(`${revision}:${name}`)) ?? []).toString("latin1");
    // In a notebook's JSON, a marker starts a line of the file or of a cell.
    return text.match(/(^|"|\\n)<{7}[ \\]/gm)?.length ?? 0;
  };
  const findings: Finding[] = [];
  for (const name of (await namesInDiff([onto, "HEAD"], repository)).filter(mayBeNotebook)) {
    const now = await markersIn("HEAD", name);
    if (now === 0 || now <= Math.max(await markersIn(onto, name), await markersIn("ORIG_HEAD", name))) continue;
    findings.push({
      kind: "markers",
      severity: "attention",
      file: repository.fileOf(name),
      message: "was committed with git's conflict markers in it",
      advice: "Before you push, remove them, run `nbpair sync` and commit the result.",
    });
  }
  return findings;
}
