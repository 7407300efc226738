import fs from "node:fs";
import path from "node:path";
import { field, isArray, type Json, type JsonObject, stringField } from "../../notebook/json.ts";
import { parseYaml } from "../../config/parse-yaml.ts";
import { PRE_COMMIT_FILES } from "./hook-config.ts";
import { initMessages } from "./messages.ts";
import { callsNbpair } from "./shell-hooks.ts";
import type { Step } from "./step.ts";
import { block, withYamlAdded } from "./yaml-insert.ts";

/** Where pre-commit gets nbpair: from a repository that it installs, or as a command that is there already. */
export type HookSource = { readonly repo: string; readonly rev: string } | { readonly command: string };

export function preCommitStep(top: string, source: HookSource): Step {
  const name = PRE_COMMIT_FILES.find((each) => fs.existsSync(path.join(top, each))) ?? ".pre-commit-config.yaml";
  const addition = { repos: [entryOf(source)] };
  return {
    file: path.join(top, name),
    what: "the nbpair hook",
    add(text = "") {
      if (name.endsWith(".toml")) {
        if (/["']nbpair(-(all|fmt|strip))?["']/.test(text)) return undefined;
        throw initMessages.notYaml(block(addition, 0));
      }
      const hooks = hooksIn(parseYaml(text));
      if (hooks.some((hook) => /^nbpair(-(all|fmt|strip))?$/.test(hook.id) || callsNbpair(hook.entry)))
        return undefined;
      // Its `args` and `files` say how the team pairs notebooks, and a second hook would not have them.
      if (hooks.some(({ id }) => id === "jupytext")) throw initMessages.jupytextHook(block(addition.repos, 0));
      return withYamlAdded(text, addition);
    },
  };
}

function entryOf(source: HookSource): JsonObject {
  if ("repo" in source) return { ...source, hooks: [{ id: "nbpair" }] };
  const hook = { id: "nbpair", name: "nbpair", entry: `${source.command} hook`, language: "system" };
  return { repo: "local", hooks: [{ ...hook, always_run: true, require_serial: true }] };
}

function hooksIn(config: Json): { id: string; entry: string }[] {
  const listAt = (value: Json, key: string): readonly Json[] => {
    const list = field(value, key);
    return isArray(list) ? list : [];
  };
  return listAt(config, "repos")
    .flatMap((repo) => listAt(repo, "hooks"))
    .map((hook) => ({ id: stringField(hook, "id") ?? "", entry: stringField(hook, "entry") ?? "" }));
}
