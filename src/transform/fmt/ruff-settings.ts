// What a project's Ruff and Black settings say about formatting a notebook.
import path from "node:path";
import { field, type JsonObject, objectField, patched, stringField } from "../../notebook/json.ts";
import { isWithin } from "../../pairing/notebook-name.ts";
import { ANEW, type Subject } from "../../twin/subject.ts";
import {
  firstUpFrom,
  type Layer,
  projectConfig,
  PYPROJECT,
  pyprojectTable,
  type RuffConfig,
  userConfig,
} from "./ruff-config.ts";
import { forcesExclusion, isNotToFormat, isPassedOver, targetsOfFile } from "./ruff-files.ts";

export interface RuffSettings {
  readonly options: JsonObject;
  /** The file to blame if Ruff refuses them. */
  readonly file: string | undefined;
}

/** How native Ruff would be started in nbpair's place. */
export interface RuffCall {
  readonly cwd: string;
  /** The files and folders that the user named. Ruff formats a named file even if its settings exclude it. */
  readonly named: readonly string[];
}

// The rest is left out, so that a lint rule from a later Ruff does not stop formatting.
const KEYS = ["line-length", "indent-width", "preview"];
const FORMAT_KEYS = [
  "quote-style",
  "indent-style",
  "skip-magic-trailing-comma",
  "docstring-code-format",
  "docstring-code-line-length",
  "nested-string-quote-style",
  "preview",
];
/** The minor versions of Python 3 that Ruff knows. */
const OLDEST_PYTHON = 7;
const NEWEST_PYTHON = 15;

export function ruffSettings(subject: Subject, call: RuffCall): RuffSettings {
  const { file, once = ANEW } = subject;
  const folder = path.dirname(file);
  const settings = once(`Ruff's settings in ${folder}`, () => settingsOfFolder(folder, subject, call));
  const targets = filesOf(subject).flatMap((each) => targetsOfFile(each, configFor(each, subject, call)));
  // The files of a pair hold the same code, which must parse for each of them.
  const [oldest] = targets.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return oldest === undefined ? settings : { ...settings, options: { ...settings.options, "target-version": oldest } };
}

/**
 * Whether `ruff format` would leave all of the notebook's files alone. Its search starts at a named path or in the
 * current folder, and asks whether that start is excluded only under `force-exclude`.
 */
export function isExcludedByRuff(subject: Subject, call: RuffCall): boolean {
  const files = filesOf(subject);
  const isForced = forcesExclusion(configIn(call.cwd, subject, call));
  if (!isForced && files.some((file) => call.named.includes(file))) return false;
  const isExcluded = (file: string): boolean => {
    const config = configFor(file, subject, call);
    const root = config?.[0].root ?? call.cwd;
    const starts = [...call.named, call.cwd].filter((start) => isWithin(file, start));
    const start = starts.sort((a, b) => b.length - a.length)[0] ?? (isWithin(file, root) ? root : path.dirname(file));
    const searched = entriesBelow(start, file);
    const above = isForced && isWithin(start, root) ? [...entriesBelow(root, start), root] : [];
    return (
      isNotToFormat(file, config) ||
      searched.some((entry) => isPassedOver(entry, configFor(entry, subject, call))) ||
      above.some((entry) => isPassedOver(entry, config))
    );
  };
  return files.every(isExcluded);
}

/** Those that Ruff would take for Python, if there are any. */
function filesOf({ file, paths = [file] }: Subject): readonly string[] {
  const python = paths.filter((each) => /\.(?:py|ipynb)$/i.test(each));
  return python.length > 0 ? python : paths;
}

/** The file, and the folders between it and `top`. */
function entriesBelow(top: string, file: string): string[] {
  const parent = path.dirname(file);
  return file === top || parent === file ? [] : [file, ...entriesBelow(top, parent)];
}

function configFor(entry: string, subject: Subject, call: RuffCall): RuffConfig | undefined {
  return configIn(path.dirname(entry), subject, call);
}

function configIn(folder: string, { once = ANEW }: Subject, { cwd }: RuffCall): RuffConfig | undefined {
  return once(`Ruff's config for ${folder}`, () => ({ config: projectConfig(folder) ?? userConfig(cwd) })).config;
}

function settingsOfFolder(folder: string, subject: Subject, call: RuffCall): RuffSettings {
  const project = projectConfig(folder);
  const config = configIn(folder, subject, call);
  const black = firstUpFrom(folder, (each) => {
    const table = pyprojectTable(each, "tool", "black");
    return table && { file: path.join(each, PYPROJECT), options: fromBlack(table) };
  });
  const ofRuff = (config ?? []).reduceRight<JsonObject>((all, { table }) => patched(all, formatting(table)), {});
  const ofBlack = black?.options ?? {};
  // What a project says, even to Black, outranks the user's own habits.
  const options = project ? patched(ofBlack, ofRuff) : patched(ofRuff, ofBlack);

  const stated = config?.map(targetOfLayer).find((version) => version !== undefined);
  const target = project
    ? (stated ?? firstUpFrom(project[0].root, requiredPython))
    : (firstUpFrom(call.cwd, requiredPython) ?? stated);
  return {
    options: { ...options, ...(target && { "target-version": target }) },
    file: config?.[0].file ?? black?.file,
  };
}

function formatting(table: JsonObject): JsonObject {
  const only = (object: JsonObject, keys: readonly string[]): JsonObject =>
    Object.fromEntries(Object.entries(object).filter(([key]) => keys.includes(key)));
  return { ...only(table, KEYS), format: only(objectField(table, "format"), FORMAT_KEYS) };
}

function fromBlack(table: JsonObject): JsonObject {
  const setting = (key: string): unknown => field(table, key) ?? field(table, key.replaceAll("-", "_"));
  const length = setting("line-length");
  return {
    ...(length !== undefined && { "line-length": Number(length) }),
    format: {
      ...(setting("skip-string-normalization") === true && { "quote-style": "preserve" }),
      ...(setting("skip-magic-trailing-comma") === true && { "skip-magic-trailing-comma": true }),
    },
  };
}

function targetOfLayer({ file, table }: Layer): string | undefined {
  const isPyproject = path.basename(file) === PYPROJECT;
  return stringField(table, "target-version") ?? (isPyproject ? requiredPython(path.dirname(file)) : undefined);
}

/** The lowest bound in the `requires-python` of this folder's pyproject.toml, if Ruff knows that version. */
function requiredPython(folder: string): string | undefined {
  const required = stringField(pyprojectTable(folder, "project"), "requires-python") ?? "";
  const bounds = [...required.matchAll(/(?:>=?|[=~]=)\s*(\d+)(?:\.(\d+))?/g)];
  const minor = Math.min(...bounds.map(([, major, second = 0]) => (major === "3" ? Number(second) : 0)));
  return minor >= OLDEST_PYTHON && minor <= NEWEST_PYTHON ? `py3${minor}` : undefined;
}
