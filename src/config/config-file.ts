import fs from "node:fs";
import path from "node:path";
import { field, isArray, isObject, type Json, type JsonObject } from "../notebook/json.ts";
import { parseJson } from "../notebook/json-reader.ts";
import { attempt, codePointName, inFile, Problem, unlessProblem } from "../notebook/problem.ts";
import { decodeText } from "../system/encoding.ts";
import { lineAt } from "../system/line-ends.ts";
import type { KeyPath, Refuse } from "./check-shape.ts";

export type Tool = "jupytext" | "nbpair";

/** One tool's settings as a file holds them, not yet checked. */
export interface ConfigTable {
  readonly file: string;
  readonly values: JsonObject;
  /** Throws a `Problem` at the line of a key. */
  readonly refuse: Refuse;
}

type Parse = (text: string) => Json;

const MAX_BYTES = 4 << 20;
const MAX_BYTES_REPARSED = 1 << 20;

/** Undefined for a pyproject.toml that has no table for the tool. `content` stands in for what is on disk. */
export async function readConfigTable(
  file: string,
  tool: Tool,
  content?: Uint8Array,
): Promise<ConfigTable | undefined> {
  if (path.extname(file) === ".py") {
    throw new Problem("is a Python program, and nbpair never runs one to learn its settings", {
      file,
      advice: `Move them to jupytext.toml in the same folder: c.formats = "ipynb,md" becomes formats = "ipynb,md".`,
    });
  }
  const bytes = content ? Buffer.from(content) : readBytes(file);
  const section = path.basename(file) === "pyproject.toml" ? ["tool", tool] : [];
  // Without its zero bytes, ASCII in UTF-16 reads as ASCII.
  const glimpse = section.length > 0 ? bytes.toString("latin1").replaceAll("\0", "") : tool;
  if (!glimpse.includes(tool)) return undefined;

  const parse = await parserFor(file);
  let text = "";
  let whole: Json;
  try {
    text = inFile(file, () => decodeText(bytes).text);
    whole = inFile(file, () => parse(text));
  } catch (error) {
    // A broken pyproject.toml that only lists the tool as a dependency is for others to complain of.
    if (section.length > 0 && !new RegExp(`tool[ "']{0,9}\\.[ "']{0,9}${tool}`).test(glimpse)) return undefined;
    throw withLookAlikeNamed(error, text);
  }

  const refuse: Refuse = (keys, cause, advice) => {
    throw new Problem(cause, { file, line: lineOf([...section, ...keys], text, parse), advice });
  };
  const values = field(whole ?? {}, ...section);
  if (values === undefined) return undefined;
  if (!isObject(values)) return refuse([], "does not hold a table of settings", "Give each setting a key and a value.");
  return { file, values, refuse };
}

function readBytes(file: string): Buffer {
  try {
    if (fs.statSync(file).size <= MAX_BYTES) return fs.readFileSync(file);
  } catch (error) {
    const cause = `cannot be read (${(error as NodeJS.ErrnoException).code})`;
    throw new Problem(cause, { file, advice: "Check the file's permissions." });
  }
  throw new Problem("is larger than 4 MB, the limit for a config file", {
    file,
    advice: "Rename it if it is not one.",
  });
}

async function parserFor(file: string): Promise<Parse> {
  const extension = path.extname(file);
  if (extension === ".json") return parseJsonConfig;
  if (extension === ".yml" || extension === ".yaml") {
    const { parseYaml } = await import("./parse-yaml.ts");
    return parseYaml;
  }
  const { parseToml } = await import("./parse-toml.ts");
  return parseToml;
}

function parseJsonConfig(text: string): Json {
  if (text.trim() === "") throw new Problem("is empty", { advice: "Write {} in it, or delete it." });
  const value = attempt(() => parseJson(text));
  if (value instanceof Problem) throw new Problem(value.message, { ...value.place, advice: "Correct that line." });
  return value;
}

/** Pasted from a web page or a word processor, these look like what belongs there. */
function withLookAlikeNamed(error: unknown, text: string): unknown {
  if (!(error instanceof Problem) || error.place.line === undefined) return error;
  const line = text.split("\n")[error.place.line - 1] ?? "";
  const at = line.search(/[\u00a0\u2000-\u200d\u2018-\u201f\u202f\u3000\ufeff]/);
  if (at < 0) return error;
  const advice = `Column ${at + 1} holds ${codePointName(line, at)}: type a plain space or quote in its place.`;
  return new Problem(error.message, { ...error.place, advice });
}

/**
 * The TOML parser keeps no positions. So, for every syntax, rename each occurrence of the key in turn: the one that
 * takes the value away is the key itself, and not a comment, a string or a namesake in another table.
 */
function lineOf(keys: KeyPath, text: string, parse: Parse): number | undefined {
  const keysToName = keys.slice(0, keys.findLastIndex((key) => typeof key === "string") + 1);
  const name = keysToName.at(-1);
  if (typeof name !== "string" || name === "") return undefined;
  let triesLeft = Math.min(200, MAX_BYTES_REPARSED / text.length);
  for (let at = text.indexOf(name); at >= 0 && triesLeft-- >= 1; at = text.indexOf(name, at + 1)) {
    const renamed = unlessProblem(() => parse(`${text.slice(0, at)}renamed_${text.slice(at)}`));
    if (renamed !== undefined && keysToName.reduce(step, renamed) === undefined) return lineAt(text, at);
  }
  return undefined;
}

function step(value: Json | undefined, key: string | number): Json | undefined {
  if (typeof key === "string") return field(value, key);
  return isArray(value) ? value[key] : undefined;
}
