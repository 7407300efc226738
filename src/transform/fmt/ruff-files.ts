// What Ruff's settings say of single files: which it leaves alone, and which are for another version of Python.
import path from "node:path";
import picomatch from "picomatch";
import { field, objectField, stringsIn } from "../../notebook/json.ts";
import { isWithin } from "../../pairing/notebook-name.ts";
import type { Layer, RuffConfig } from "./ruff-config.ts";

/** What `exclude` holds unless it is set. */
const USUALLY_EXCLUDED = `.bzr .direnv .eggs .git .git-rewrite .hg .ipynb_checkpoints .mypy_cache .nox .pants.d .pyenv
  .pytest_cache .pytype .ruff_cache .svn .tox .venv .vscode __pypackages__ _build buck-out dist node_modules
  site-packages venv`.split(/\s+/);

/** Whether a search for files passes over this file or folder. `config` is that of the folder that holds it. */
export function isPassedOver(entry: string, config: RuffConfig | undefined): boolean {
  const isListed = (layer: Layer, key: string): boolean => matchesAny(entry, layer, key);
  if (config?.some((layer) => isListed(layer, "extend-exclude"))) return true;
  const layer = config?.find(({ table }) => table.exclude !== undefined);
  return layer ? isListed(layer, "exclude") : USUALLY_EXCLUDED.includes(path.basename(entry));
}

/** Unlike the other lists, `format.exclude` is matched against files alone. */
export function isNotToFormat(file: string, config: RuffConfig | undefined): boolean {
  const layer = config?.find(({ table }) => field(table, "format", "exclude") !== undefined);
  return layer !== undefined && matchesAny(file, layer, "format", "exclude");
}

export function forcesExclusion(config: RuffConfig | undefined): boolean {
  return config?.map(({ table }) => table["force-exclude"]).find((value) => value !== undefined) === true;
}

/** The values of `per-file-target-version` whose patterns take in the file. */
export function targetsOfFile(file: string, config: RuffConfig | undefined): string[] {
  const layer = config?.find(({ table }) => table["per-file-target-version"] !== undefined);
  if (!layer) return [];
  const applies = (pattern: string): boolean =>
    pattern.startsWith("!") ? !matches(file, pattern.slice(1), layer.root) : matches(file, pattern, layer.root);
  const entries = Object.entries(objectField(layer.table, "per-file-target-version"));
  return stringsIn(entries.filter(([pattern]) => applies(pattern)).map(([, version]) => version));
}

function matchesAny(entry: string, { table, root }: Layer, ...keys: readonly string[]): boolean {
  return stringsIn(field(table, ...keys)).some((pattern) => matches(entry, pattern, root));
}

/** A pattern is for the entry's name, or for its path from `root`. */
function matches(entry: string, pattern: string, root: string): boolean {
  if (pattern === "") return false;
  if (!pattern.includes("/") && fits(path.basename(entry), pattern)) return true;
  const fromRoot = (target: string): string => path.relative(root, target).split(path.sep).join("/");
  const placed = fromRoot(path.resolve(root, pattern));
  const mayReach = isWithin(entry, root) || placed.startsWith("../");
  return mayReach && placed !== "" && fits(fromRoot(entry), placed);
}

/** In Ruff's patterns, as in Bash's, `*` reaches across folders. */
function fits(name: string, pattern: string): boolean {
  const glob = pattern.replace(/[()]/g, "\\$&").replace(/\/\*\*$/, "/*");
  return name !== "" && picomatch.isMatch(name, glob, { bash: true, dot: true, nonegate: true, noextglob: true });
}
