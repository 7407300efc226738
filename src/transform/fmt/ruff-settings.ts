// What a project's Ruff and Black settings say about formatting, as options for Ruff.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { field, isObject, type JsonObject, objectField, patched, stringField } from "../../notebook/json.ts";
import { inFile } from "../../notebook/problem.ts";
import { parseToml } from "../../config/parse-toml.ts";
import { explained } from "../../system/failure.ts";
import { extendsItself } from "./messages.ts";
import { decodeText } from "../../system/encoding.ts";

export interface RuffSettings {
  readonly options: JsonObject;
  /** The file to blame if Ruff refuses them. */
  readonly file: string | undefined;
}

const PYPROJECT = "pyproject.toml";
const FILES = [".ruff.toml", "ruff.toml", PYPROJECT];
// The rest is left out, so that a lint rule from a later Ruff does not stop formatting.
const KEYS = ["line-length", "indent-width", "target-version", "preview"];
const FORMAT_KEYS = [
  "quote-style",
  "indent-style",
  "skip-magic-trailing-comma",
  "docstring-code-format",
  "docstring-code-line-length",
  "nested-string-quote-style",
  "preview",
];
const OLDEST_PYTHON = 7;
const NEWEST_PYTHON = 14;

export function ruffSettings(folder: string): RuffSettings {
  const ruff = nearest(folder, FILES, (file) => ruffTable(file, []));
  const black = nearest(folder, [PYPROJECT], (file) => tableIn(file, "tool", "black"));
  const project = nearest(folder, [PYPROJECT], (file) => tableIn(file, "project"));
  const own = { ...only(ruff?.table, KEYS), format: only(objectField(ruff?.table, "format"), FORMAT_KEYS) };
  const implied = { ...targetOf(project?.table), ...fromBlack(black?.table ?? {}) };
  return { options: patched(implied, own), file: ruff?.file ?? black?.file };
}

function nearest(
  start: string,
  names: readonly string[],
  read: (file: string) => JsonObject | undefined,
): { file: string; table: JsonObject } | undefined {
  for (let folder = start; ; folder = path.dirname(folder)) {
    for (const file of names.map((name) => path.join(folder, name)).filter((each) => fs.existsSync(each))) {
      const table = read(file);
      if (table) return { file, table };
    }
    if (folder === path.dirname(folder)) return undefined;
  }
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

function ruffTable(file: string, extending: readonly string[]): JsonObject | undefined {
  if (extending.includes(file)) throw extendsItself(file);
  const table = path.basename(file) === PYPROJECT ? tableIn(file, "tool", "ruff") : tableIn(file);
  const base = stringField(table, "extend")
    ?.replace(/^~(?=[/\\])/, () => os.homedir())
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, a?: string, b?: string) => process.env[a ?? b ?? ""] ?? whole);
  if (!table || base === undefined) return table;
  return patched(ruffTable(path.resolve(path.dirname(file), base), [...extending, file]) ?? {}, table);
}

function only(table: JsonObject | undefined, keys: readonly string[]): JsonObject {
  return Object.fromEntries(Object.entries(table ?? {}).filter(([key]) => keys.includes(key)));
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

function targetOf(project: JsonObject | undefined): JsonObject {
  const minor = /(?:>=?|[=~]=) ?3\.(\d{1,2})/.exec(stringField(project, "requires-python") ?? "")?.[1];
  if (minor === undefined) return {};
  return { "target-version": `py3${Math.min(Math.max(Number(minor), OLDEST_PYTHON), NEWEST_PYTHON)}` };
}
