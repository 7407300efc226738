import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { realPath } from "./files.ts";
import { ENVIRONMENT_PROGRAMS, IS_WINDOWS } from "./platform.ts";
import { PYTHON_SCRIPTS } from "./python-launcher.ts";

const VIRTUAL_ENVIRONMENTS = [".venv", "venv", "env"];

/**
 * The absolute path of a program, as the project around `folder` would run it: from the active virtual environment,
 * the project's own, its `node_modules/.bin`, PATH, or the Python environment that holds nbpair. A name with a folder in
 * it is taken from the current folder, or else from the project.
 */
export function findProgram(name: string, folder: string): string | undefined {
  const project = projectFolders(folder);
  const folders = path.basename(name) === name ? programFolders(project) : [process.cwd(), ...project];
  return programIn(folders, name);
}

/** From the user's PATH alone, and so never from a repository. */
export function programOnPath(name: string, env: NodeJS.ProcessEnv): string | undefined {
  return programIn(
    foldersOnPath(env).filter((folder) => path.isAbsolute(folder)),
    name,
  );
}

/** What to start git as. Given a bare name, Windows looks in the current folder first, which is the repository's. */
export function gitProgram(env: NodeJS.ProcessEnv): string | undefined {
  return IS_WINDOWS ? programOnPath("git.exe", env) : "git";
}

/**
 * The folders on PATH, less those in the repository around `folder`. npm and an active virtual environment put such
 * folders there, and a checkout can replace what they hold.
 */
export function usersFolders(folder: string): string[] {
  const onPath = foldersOnPath(process.env).filter((each) => path.isAbsolute(each));
  const top = projectFolders(folder).find((each) => fs.existsSync(path.join(each, ".git")));
  if (top === undefined) return onPath;
  const isInRepository = (each: string): boolean => path.join(each, path.sep).startsWith(path.join(top, path.sep));
  return onPath.filter((each) => !isInRepository(each) && !isInRepository(realPath(each)));
}

export function programIn(folders: readonly string[], name: string): string | undefined {
  const names = spellings(name);
  return folders.flatMap((from) => names.map((each) => path.resolve(from, each))).find(isProgram);
}

/** A copy of the environment on Windows may spell it `Path`. */
export function foldersOnPath({ PATH, Path }: NodeJS.ProcessEnv): string[] {
  return (PATH ?? Path ?? "").split(path.delimiter).flatMap((entry) => entry.replace(/^"(.*)"$/, "$1") || []);
}

/**
 * `folder` and its parents up to the repository's root. Outside a repository the walk stays within the current folder
 * or the user's home, since anyone may put files in a shared folder such as /tmp.
 */
export function projectFolders(folder: string): string[] {
  const chain: string[] = [];
  for (let at = path.resolve(folder); at !== chain.at(-1); at = path.dirname(at)) {
    chain.push(at);
    if (fs.existsSync(path.join(at, ".git"))) return chain;
  }
  return chain.slice(0, Math.max(0, chain.indexOf(process.cwd()), chain.indexOf(os.homedir())) + 1);
}

function programFolders(project: readonly string[]): string[] {
  const { VIRTUAL_ENV, NODE_VIRTUAL_ENV, UV_PROJECT_ENVIRONMENT } = process.env;
  // The environment that pre-commit makes for this hook is not the user's.
  const active = VIRTUAL_ENV && VIRTUAL_ENV !== NODE_VIRTUAL_ENV ? [VIRTUAL_ENV] : [];
  const names = UV_PROJECT_ENVIRONMENT ? [UV_PROJECT_ENVIRONMENT, ...VIRTUAL_ENVIRONMENTS] : VIRTUAL_ENVIRONMENTS;
  const own = project
    .flatMap((from) => names.map((name) => path.resolve(from, name)))
    .filter((environment) => fs.existsSync(path.join(environment, "pyvenv.cfg")));
  return [
    ...[...active, ...own].map((environment) => path.join(environment, ENVIRONMENT_PROGRAMS)),
    ...project.map((from) => path.join(from, "node_modules", ".bin")),
    ...foldersOnPath(process.env),
    ...(PYTHON_SCRIPTS === undefined ? [] : [PYTHON_SCRIPTS]),
  ];
}

/** On Windows, npm puts a shell script beside each `.cmd` shim, and only the shim can be started. */
function spellings(name: string): string[] {
  if (!IS_WINDOWS) return [name];
  const extensions = (process.env.PATHEXT ?? ".COM;.EXE;.BAT;.CMD").toLowerCase().split(";").filter(Boolean);
  if (extensions.includes(path.extname(name).toLowerCase())) return [name];
  const extended = extensions.map((extension) => name + extension);
  return path.basename(name) === name ? extended : [...extended, name];
}

function isProgram(file: string): boolean {
  // An error is slow to make, and most folders lack the program.
  if (!fs.existsSync(file)) return false;
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
