import { Problem } from "../../notebook/problem.ts";
import type { Finding } from "../../notebook/finding.ts";
import { fileWord } from "../../system/shell.ts";

const indented = (text: string): string => text.trimEnd().replace(/^/gm, "  ");
const next = (message: string, advice: string): Finding => ({ kind: "next", severity: "info", message, advice });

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
    message: `set the ${what} in this clone's git config`,
  }),
  otherDriver: (file: string, attribute: string, value: string): Finding => ({
    kind: "kept",
    severity: "attention",
    file,
    message: `notebooks already have a ${attribute} attribute (${value}), so it was left as it is`,
    advice: "To use nbpair's, remove it from .gitattributes, .git/info/attributes or your global attributes file.",
  }),
  activate: (command: string): Finding => ({
    ...next("git does not start the hook runner yet", `Run: ${command}`),
    kind: "inactive",
  }),
  localRepo: (repo: string): Finding =>
    next(`the hook comes from ${repo}, a path on this machine`, "For a team, put a git URL on its repo line."),
  notInstalled: (home: string): Finding => ({
    ...next("the hook will look for nbpair in node_modules", `Run: npm install --save-dev ${fileWord(home)}`),
    severity: "warning",
  }),
  unpaired: (): Finding =>
    next(
      "no config file at the repository's root pairs notebooks",
      'Put formats = "ipynb,py:percent" in jupytext.toml, or pair single notebooks with nbpair pair.',
    ),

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
