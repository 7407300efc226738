import { Problem } from "../../notebook/problem.ts";
import type { Finding } from "../../notebook/finding.ts";

const indented = (text: string): string => text.trimEnd().replace(/^/gm, "  ");
const next = (message: string, advice: string): Finding => ({ kind: "next", severity: "info", message, advice });
const notSetUp = (message: string, flags = ""): Finding => ({
  kind: "not-set-up",
  severity: "warning",
  message,
  advice: `Run: nbpair init${flags}`,
});

export const initMessages = {
  added: (file: string, what: string): Finding => ({
    kind: "updated",
    severity: "info",
    file,
    message: `added ${what}`,
  }),
  configured: (what: string): Finding => ({
    kind: "updated",
    severity: "info",
    message: `set ${what} in this clone's git config`,
  }),
  otherDriver: (file: string, attribute: string, value: string): Finding => ({
    kind: "kept",
    severity: "attention",
    file,
    message: `notebooks already have a ${attribute} attribute (${value}), so it was left as it is`,
    advice: "To use nbpair's, remove it from .gitattributes, .git/info/attributes or your global attributes file.",
  }),
  activated: (command: string): Finding => ({ kind: "updated", severity: "info", message: `ran ${command}` }),
  notActivated: (command: string, said: string): Finding => ({
    kind: "inactive",
    severity: "attention",
    message: `git does not start the hook runner yet, since ${command} failed`,
    detail: said || undefined,
    advice: `Mend that, then run: ${command}`,
  }),
  runnerMissing: (program: string, command: string): Finding => ({
    kind: "inactive",
    severity: "warning",
    message: `git does not start the hook runner yet, since ${program} was not found`,
    advice: `Install it. Run: ${command}`,
  }),
  otherHooks: (folder: string): Finding => ({
    kind: "inactive",
    severity: "attention",
    message: `git does not run the hooks in ${folder}, and this clone has others, which that would turn off`,
    advice: `Move them there, then run: git config core.hooksPath ${folder}`,
  }),
  localRepo: (repo: string): Finding =>
    next(`the hook comes from ${repo}, a path on this machine`, "For a team, put a git URL on its repo line."),
  restage: (): Finding =>
    next(
      "the notebooks that git has already keep their outputs until they are staged again",
      'Run: git add --renormalize "*.ipynb"',
    ),
  unpaired: (): Finding =>
    next(
      "no config file at the repository's root pairs notebooks",
      'Put formats = "ipynb,py:percent" in jupytext.toml, or pair single notebooks with nbpair pair.',
    ),

  lacksDriver: (what: string, effect: string): Finding =>
    notSetUp(`the repository asks for the ${what}, which this clone lacks, so ${effect}`),
  lacksHook: (): Finding => notSetUp("no hook runs nbpair when you commit in this clone"),
  lacksHooksAfterGit: (runner: string | undefined): Finding =>
    notSetUp(
      "git-ignored notebooks do not follow every switch, pull and rebase in this clone",
      runner && ` --runner ${runner}`,
    ),
  lacksAlias: (): Finding => notSetUp("git does not know where nbpair is, so hooks and drivers fail in other shells"),

  noRepository: (): Problem =>
    new Problem("this folder is not in a git repository", { advice: "Run git init first, or change into one." }),
  severalRunners: (runners: readonly string[]): Problem =>
    new Problem(`this repository has config for ${runners.join(" and ")}`, { advice: "Choose one with --runner." }),
  repoWithout: (runner: string): Problem =>
    new Problem(`--repo and --rev are for pre-commit, not ${runner}`, { advice: "Leave them out." }),
  halfSource: (): Problem =>
    new Problem("pre-commit needs both nbpair's repository and a revision of it", {
      advice: "Give --repo URL and --rev with a tag or commit.",
    }),
  sharedHooks: (file: string): Problem =>
    new Problem("holds the hooks of other repositories too (core.hooksPath), so it was left as it is", {
      file,
      advice: "Add the scripts of nbpair's hooks folder to it by hand, or unset core.hooksPath.",
    }),
  generatedHook: (runner: string, file?: string): Problem =>
    new Problem(`belongs to ${runner}, which would overwrite an addition`, {
      file,
      advice: `Run: nbpair init --runner ${runner}`,
    }),
  foreignHook: (lines: readonly string[]): Problem =>
    new Problem("is not a shell script, so nothing was added", {
      advice: `Make it do the same as:\n${indented(lines.join("\n"))}`,
    }),
  binaryHook: (): Problem =>
    new Problem("is a compiled program, so nothing was added", {
      advice: "Rename it, run nbpair init again, and call it from the new script.",
    }),
  disabledHook: (): Problem =>
    new Problem("is not executable, so git does not run it", {
      advice: "Make it executable or remove it, then run nbpair init again.",
    }),
  jupytextHook: (yaml: string): Problem =>
    new Problem("has Jupytext's hook, whose args nbpair takes as they are", {
      advice: `Keep its args and files, drop its additional_dependencies, and replace its other lines with:\n${indented(yaml)}`,
    }),
  cannotAdd: (yaml: string): Problem =>
    new Problem("is laid out so that lines cannot be added safely", { advice: `Add this by hand:\n${indented(yaml)}` }),
  notYaml: (yaml: string): Problem =>
    new Problem("is not YAML, the only form that nbpair adds to", {
      advice: `Add the same as this by hand:\n${indented(yaml)}`,
    }),
};
