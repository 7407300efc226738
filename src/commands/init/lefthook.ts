import fs from "node:fs";
import path from "node:path";
import { field, type JsonObject } from "../../notebook/json.ts";
import { parseYaml } from "../../config/parse-yaml.ts";
import { LEFTHOOK_FILES } from "./hook-config.ts";
import { initMessages } from "./messages.ts";
import { callsNbpair, type Hook, HOOKS } from "./shell-hooks.ts";
import type { Step } from "./step.ts";
import { block, withYamlAdded } from "./yaml-insert.ts";

export function lefthookStep(top: string, nbpair: string): Step {
  const name = LEFTHOOK_FILES.find((each) => fs.existsSync(path.join(top, each))) ?? "lefthook.yml";
  const lineFor = (hook: Hook): string =>
    hook === "pre-commit" ? `${nbpair} hook` : `${nbpair} sync --after-git {0} || true`;
  const additionFor = (hooks: readonly Hook[]): JsonObject =>
    Object.fromEntries(hooks.map((hook) => [hook, { commands: { nbpair: { run: lineFor(hook) } } }]));
  return {
    file: path.join(top, name),
    what: "the nbpair hooks",
    add(text = "") {
      if (!/\.ya?ml$/.test(name)) {
        if (text.split("\n").some(callsNbpair)) return undefined;
        throw initMessages.notYaml(block(additionFor(HOOKS), 0));
      }
      const config = parseYaml(text);
      const isSetUp = (hook: Hook): boolean =>
        field(config, hook, "commands", "nbpair") !== undefined ||
        callsNbpair(JSON.stringify(field(config, hook) ?? null));
      const missing = HOOKS.filter((hook) => !isSetUp(hook));
      return missing.length > 0 ? withYamlAdded(text, additionFor(missing)) : undefined;
    },
  };
}
