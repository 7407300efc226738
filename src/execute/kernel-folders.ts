// Where Jupyter looks for kernels, worked out without starting Python.
import fs from "node:fs";
import path from "node:path";
import { findProgram } from "../system/find-program.ts";
import { isOn, jupyterFolders, SYSTEM_PREFIXES } from "../system/jupyter-folders.ts";
import { IS_WINDOWS } from "../system/platform.ts";
import { PYTHON_SCRIPTS } from "../system/python-launcher.ts";

export interface KernelFolder {
  /** A Jupyter data folder; kernels are in its `kernels`. */
  readonly data: string;
  /** The Python environment that it belongs to. */
  readonly prefix?: string | undefined;
}

/** In order of precedence. The environments are those that the project around `folder` uses. */
export function kernelFolders(folder: string): KernelFolder[] {
  const { JUPYTER_PATH = "" } = process.env;
  const named = JUPYTER_PATH.split(path.delimiter).flatMap((data) => (data ? { data: path.resolve(data) } : []));
  const environments = environmentPrefixes(folder).map((prefix) => ({ data: dataFolderOf(prefix), prefix }));
  const first = environments.filter(({ prefix }) => outranksUser(prefix));
  const last = environments.filter(({ prefix }) => !outranksUser(prefix));
  const { user, system } = jupyterFolders(process.env);
  return [...named, ...first, { data: path.resolve(user) }, ...last, ...system.map((data) => ({ data }))];
}

export const dataFolderOf = (prefix: string): string => path.join(prefix, "share", "jupyter");

/** The Python of an environment, if it has one. */
export function pythonOf(prefix: string): string | undefined {
  const names = IS_WINDOWS ? ["Scripts/python.exe", "python.exe"] : ["bin/python", "bin/python3"];
  return names.map((name) => path.join(prefix, name)).find((file) => fs.existsSync(file));
}

export function activePython(folder: string): string | undefined {
  return findProgram("python", folder) ?? findProgram("python3", folder);
}

export const isVirtual = (prefix: string): boolean => fs.existsSync(path.join(prefix, "pyvenv.cfg"));

function environmentPrefixes(folder: string): string[] {
  // A virtual environment's python is a link out of it, while pipx's jupyter is a link into one.
  const jupyter = findProgram("jupyter", folder);
  const programs = [activePython(folder), jupyter && fs.realpathSync(jupyter)];
  const [python, tool] = programs.map((program) => program && prefixOf(program));
  const own = PYTHON_SCRIPTS && prefixOf(path.join(PYTHON_SCRIPTS, "nbpair"));
  const prefixes = [python, process.env.CONDA_PREFIX, own, tool].flatMap((prefix) => prefix || []);
  return [...new Set(prefixes)].filter((prefix) => !SYSTEM_PREFIXES.includes(prefix));
}

function prefixOf(program: string): string {
  const folder = path.dirname(program);
  return /^(bin|scripts)$/i.test(path.basename(folder)) ? path.dirname(folder) : folder;
}

function outranksUser(prefix: string): boolean {
  const { JUPYTER_PREFER_ENV_PATH: wish, CONDA_PREFIX, CONDA_DEFAULT_ENV = "base" } = process.env;
  if (wish !== undefined) return isOn(wish);
  return isVirtual(prefix) || (prefix === CONDA_PREFIX && CONDA_DEFAULT_ENV !== "base");
}
