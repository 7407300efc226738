// Ruff's config files, found and joined as native Ruff does it.
import fs from "node:fs";
import path from "node:path";
import { parseToml } from "../../config/parse-toml.ts";
import { field, isObject, type JsonObject, stringField } from "../../notebook/json.ts";
import { inFile } from "../../notebook/problem.ts";
import { decodeText } from "../../system/encoding.ts";
import { explained } from "../../system/failure.ts";
import { IS_WINDOWS } from "../../system/platform.ts";
import { homeFolder } from "../../system/user-folder.ts";
import { extendsItself } from "./messages.ts";

/** The settings of one config file. */
export interface Layer {
  readonly file: string;
  readonly table: JsonObject;
  /** The folder that its patterns start from. */
  readonly root: string;
}

/** A config file, and then the files that it extends. Each outranks those after it. */
export type RuffConfig = readonly [Layer, ...Layer[]];

export const PYPROJECT = "pyproject.toml";
const NAMES = [".ruff.toml", "ruff.toml", PYPROJECT];

export function projectConfig(folder: string): RuffConfig | undefined {
  const file = firstUpFrom(folder, (each) =>
    filesIn(each).find((name) => path.basename(name) !== PYPROJECT || tableIn(name, "tool", "ruff")),
  );
  return file === undefined ? undefined : layersFrom(file, (each) => path.dirname(each), []);
}

/** Its patterns start from the current folder. */
export function userConfig(cwd: string): RuffConfig | undefined {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  const named = IS_WINDOWS ? APPDATA : XDG_CONFIG_HOME;
  const folder = named && path.isAbsolute(named) ? named : path.join(homeFolder(process.env), ".config");
  const [file] = filesIn(path.join(folder, "ruff"));
  return file === undefined ? undefined : layersFrom(file, () => cwd, []);
}

/** The first answer that `ask` gives for a folder or those above it. */
export function firstUpFrom<Answer>(folder: string, ask: (folder: string) => Answer | undefined): Answer | undefined {
  const parent = path.dirname(folder);
  return ask(folder) ?? (parent === folder ? undefined : firstUpFrom(parent, ask));
}

function filesIn(folder: string): string[] {
  return NAMES.map((name) => path.join(folder, name)).filter((file) => fs.existsSync(file));
}

function layersFrom(file: string, rootOf: (file: string) => string, extending: readonly string[]): RuffConfig {
  if (extending.includes(file)) throw extendsItself(file);
  const table = (path.basename(file) === PYPROJECT ? tableIn(file, "tool", "ruff") : tableIn(file)) ?? {};
  const layer = { file, table, root: rootOf(file) };
  const base = stringField(table, "extend")
    ?.replace(/^~(?=[/\\])/, () => homeFolder(process.env))
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, a?: string, b?: string) => process.env[a ?? b ?? ""] ?? whole);
  if (base === undefined) return [layer];
  return [layer, ...layersFrom(path.resolve(path.dirname(file), base), rootOf, [...extending, file])];
}

/** A table of the pyproject.toml in this folder, if there is one. */
export function pyprojectTable(folder: string, ...keys: readonly string[]): JsonObject | undefined {
  const file = path.join(folder, PYPROJECT);
  return fs.existsSync(file) ? tableIn(file, ...keys) : undefined;
}

const parsed = new Map<string, { readonly text: string; readonly whole: JsonObject }>();

function tableIn(file: string, ...keys: readonly string[]): JsonObject | undefined {
  try {
    const { text } = inFile(file, () => decodeText(fs.readFileSync(file)));
    if (parsed.get(file)?.text !== text) parsed.set(file, { text, whole: inFile(file, () => parseToml(text)) });
  } catch (error) {
    throw explained(error, "read", file);
  }
  const table = field(parsed.get(file)?.whole, ...keys);
  return isObject(table) ? table : undefined;
}
