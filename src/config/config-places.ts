import fs from "node:fs";
import path from "node:path";
import type { Tool } from "./config-file.ts";

/** Within a folder, the first of these that holds the tool's settings counts. */
export const CONFIG_NAMES: Readonly<Record<Tool, readonly string[]>> = {
  jupytext: [
    ...["jupytext", ".jupytext"].flatMap((stem) => ["", ".toml", ".yml", ".yaml", ".json"].map((end) => stem + end)),
    ".jupytext.py",
    "pyproject.toml",
  ],
  nbpair: ["nbpair.toml", "pyproject.toml"],
};

export const ALL_NAMES: ReadonlySet<string> = new Set(Object.values(CONFIG_NAMES).flat());

export function configNamesIn(folder: string): string[] {
  return candidatesIn(folder).filter((name) => isFile(path.join(folder, name)));
}

/** Where Jupytext looks when no folder above a notebook has a config file. */
export function globalFolders(env: NodeJS.ProcessEnv): string[] {
  const { XDG_CONFIG_HOME, XDG_CONFIG_DIRS, USERPROFILE, ALLUSERSPROFILE, HOME } = env;
  const user = listed(XDG_CONFIG_HOME) ?? listed(USERPROFILE) ?? (HOME ? [path.join(HOME, ".config"), HOME] : []);
  const system = listed(XDG_CONFIG_DIRS) ?? listed(ALLUSERSPROFILE) ?? ["/usr/local/share", "/usr/share"];
  return [...user, ...system].flatMap((folder) => [path.resolve(folder, "jupytext"), path.resolve(folder)]);
}

/** The search looks into these folders, and ends there. */
export function ceilingFolders(env: NodeJS.ProcessEnv): Set<string> {
  const folders = listed(env.JUPYTEXT_CEILING_DIRECTORIES) ?? [];
  return new Set(folders.flatMap((folder) => [path.resolve(folder), realFolder(folder)]));
}

function listed(folders: string | undefined): string[] | undefined {
  return folders ? folders.split(path.delimiter).filter(Boolean) : undefined;
}

function candidatesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).filter((name) => ALL_NAMES.has(name));
  } catch (error) {
    // A folder that cannot be listed may still let its files be opened.
    return (error as NodeJS.ErrnoException).code === "ENOENT" ? [] : [...ALL_NAMES];
  }
}

function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function realFolder(folder: string): string {
  try {
    return fs.realpathSync(folder);
  } catch {
    return path.resolve(folder);
  }
}
