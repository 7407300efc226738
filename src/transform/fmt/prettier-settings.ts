// A project's options for Prettier. The part of Prettier that finds them is slow to load, so it is asked only when needed.
import fs from "node:fs";
import path from "node:path";
import type * as Library from "prettier";
import manifest from "prettier/package.json" with { type: "json" };
import { type JsonObject, without } from "../../notebook/json.ts";
import { installed } from "../../system/packages.ts";
import { ANEW } from "../../twin/subject.ts";
import { Answers } from "./answers.ts";
import { badPrettierSettings } from "./messages.ts";

export const PRETTIER = `prettier ${manifest.version}`;

const PROGRAMS = [".js", ".cjs", ".mjs", ".ts", ".cts", ".mts"];
export const CONFIG_NAMES: readonly string[] = [
  ".editorconfig",
  "package.json",
  "package.yaml",
  ...["", ".json", ".json5", ".toml", ".yaml", ".yml", ...PROGRAMS].map((extension) => `.prettierrc${extension}`),
  ...PROGRAMS.map((extension) => `prettier.config${extension}`),
];

interface ConfigFile {
  readonly file: string;
  readonly text: string;
}

const library = (): typeof Library => installed("prettier") as typeof Library;

export async function prettierSettings(file: string, once = ANEW): Promise<JsonObject> {
  const configs = once(`Prettier's settings in ${path.dirname(file)}`, () => configFilesAbove(file));
  if (configs?.length === 0) return {};
  if (!configs?.every(standsAlone)) return resolved(file);
  const answers = new Answers([PRETTIER, configs.map((config) => [config.file, config.text])]);
  return JSON.parse(answers.get(file) ?? answers.set(file, JSON.stringify(await resolved(file)))) as JsonObject;
}

/** The problem to report when Prettier refuses the settings for `file`. */
export async function settingsRefused(file: string, error: unknown): Promise<Error> {
  const config = await library()
    .resolveConfigFile(file)
    .catch(() => null);
  return badPrettierSettings((error as Error).message.split("\n", 2).join(" "), config ?? file);
}

async function resolved(file: string): Promise<JsonObject> {
  try {
    // Prettier's own memory of a config file would outlive an edit of it, and be stored as that of the new text.
    const options = await library().resolveConfig(file, { editorconfig: true, useCache: false });
    // Plugins are written for the project's own version of Prettier.
    return without((options ?? {}) as JsonObject, "plugins");
  } catch (error) {
    throw await settingsRefused(file, error);
  }
}

/** Every file that may have a say; undefined if one cannot be read. */
function configFilesAbove(start: string): ConfigFile[] | undefined {
  const found: ConfigFile[] = [];
  try {
    for (let below = start; path.dirname(below) !== below; below = path.dirname(below)) {
      const folder = path.join(path.dirname(below), path.sep);
      for (const name of CONFIG_NAMES) {
        const file = folder + name;
        if (!fs.existsSync(file)) continue;
        const text = fs.readFileSync(file, "utf8");
        if (!name.startsWith("package.") || text.includes("prettier")) found.push({ file, text });
      }
    }
  } catch {
    return undefined;
  }
  return found;
}

/** Whether its text is all that it says. A config may also be a program, or just the name of a package. */
function standsAlone({ file, text }: ConfigFile): boolean {
  const name = path.basename(file);
  if (name === ".editorconfig") return true;
  // As a dependency, Prettier is followed by a version.
  if (name === "package.json") return !/"prettier"\s*:\s*"(?![\^~>=]*\d)/.test(text);
  if (name === "package.yaml" || PROGRAMS.includes(path.extname(name))) return false;
  return /^\s*(?:\{|\w+\s*[:=]\s)/m.test(text);
}
