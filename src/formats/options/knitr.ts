// The chunk options of R Markdown and spin: a label, then R's named arguments.
import { field, isArray, isNumber, type Json } from "../../notebook/json.ts";
import { unicodeEscape } from "../../notebook/json-printer.ts";
import { Problem } from "../../notebook/problem.ts";
import { ODD_LINE_END } from "../lines.ts";
import type { Reading, Style } from "../syntax.ts";
import { activeIn, tagsOf } from "./active.ts";
import { splitArguments, splitAssignment } from "./arguments.ts";
import { type Options, takeString } from "./cell-options.ts";
import { parseLiteral } from "./literal.ts";
import { pythonNumber } from "./python-json.ts";

/** Starts a value that is an R expression, which is written back as it was. */
const R_CODE = "#R_CODE#";

/** The options that hide part of a cell, with their names in Jupyter Book and in the runtools extension. */
const HIDING = [
  { name: "echo", value: "FALSE", tag: "remove_input", runtools: ["hide_input"] },
  { name: "results", value: "'hide'", tag: "remove_output", runtools: ["hide_output"] },
  { name: "include", value: "FALSE", tag: "remove_cell", runtools: ["hide_input", "hide_output"] },
] as const;

const LOGICALS = new Map([
  ["TRUE", true],
  ["T", true],
  ["FALSE", false],
  ["F", false],
]);

/** `index` is that of the line which holds them. */
export function readChunkOptions(text: string, reading: Reading, index: number): Options {
  const fail = (cause: string): never => {
    const advice = 'Write them as in {r label, echo=FALSE, fig.cap="Tides"}.';
    throw new Problem(`has chunk options that cannot be read: ${cause}`, { line: index + 1, advice });
  };
  const options: Options = new Map();
  const tags: string[] = [];
  for (const [i, argument] of (splitArguments(text, ",") ?? fail("a quote or a bracket is not closed")).entries()) {
    const pair = splitAssignment(argument);
    if (!pair) {
      options.set("name", i === 0 ? argument : fail("one after the label has no name"));
      continue;
    }
    const [name, value] = pair;
    const hiding = HIDING.find((entry) => entry.name === name && entry.value === value.replaceAll('"', "'"));
    if (!hiding) options.set(name, LOGICALS.get(value) ?? readValue(value));
    else if (field(reading.options, "use_runtools")) for (const key of hiding.runtools) options.set(key, true);
    else if (tags.push(hiding.tag) === 1 && !options.has("tags")) options.set("tags", []);
  }
  if (tags.length > 0) options.set("tags", [...new Set([...tagsOf(options), ...tags])]);
  if (activeIn(reading.extension, options) === false) options.delete("eval");
  return options;
}

/** Jupytext keeps a string's escapes as they were typed, except in a vector. */
function stringBody(text: string): string | undefined {
  const [quote = ""] = /^["']/.exec(text) ?? [];
  const body = text.slice(1, -1);
  if (!quote || text.length < 2 || !text.endsWith(quote)) return undefined;
  const unescaped = body.replace(/\\./g, "");
  return unescaped.includes(quote) || unescaped.includes("\\") ? undefined : body;
}

function readValue(text: string): Json {
  const body = stringBody(text);
  if (body !== undefined) return body;
  const items = text.endsWith(")") ? /^(?:c|list)\((.*)\)$/s.exec(text)?.[1] : undefined;
  const isJsonWord = /^(?:true|false|null|NaN|-?Infinity)$/.test(text);
  const value = isJsonWord ? undefined : parseLiteral(items === undefined ? text : `[${items}]`);
  return value === undefined ? R_CODE + text : value;
}

export function printChunkOptions(options: Options, style: Style): string {
  const label = takeString(options, "name");
  const words = label ? [label] : [];
  const useRuntools = field(style.options, "use_runtools");
  for (const { name, value, tag, runtools } of useRuntools ? HIDING.toReversed() : HIDING) {
    if (useRuntools ? !runtools.every((key) => options.get(key) === true) : !tagsOf(options).includes(tag)) continue;
    words.push(`${name}=${value}`);
    if (useRuntools) {
      for (const key of runtools) options.delete(key);
      continue;
    }
    const rest = tagsOf(options).filter((other) => other !== tag);
    if (rest.length > 0) options.set("tags", rest);
    else options.delete("tags");
  }
  for (const [name, value] of options) words.push(`${name}=${printValue(value)}`);
  return words.join(", ");
}

function printValue(value: Json): string {
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (isArray(value))
    return `c(${value.map((item) => quoted(typeof item === "string" ? item : pythonLiteral(item))).join(", ")})`;
  if (typeof value !== "string") return pythonLiteral(value);
  if (value.includes("\n") || ODD_LINE_END.test(value)) return quoted(value);
  if (value.startsWith(R_CODE)) return value.slice(R_CODE.length);
  return [`"${value}"`, `'${value}'`].find((text) => stringBody(text) !== undefined) ?? quoted(value);
}

/** R and Python agree on these escapes. */
function quoted(text: string, preferred = '"'): string {
  const other = preferred === '"' ? "'" : '"';
  const quote = text.includes(preferred) && !text.includes(other) ? other : preferred;
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`);
  return quote + escaped.replace(/[\x85\u2028\u2029]/g, unicodeEscape) + quote;
}

function pythonLiteral(value: Json): string {
  if (typeof value === "string") return quoted(value, "'");
  if (isNumber(value)) return pythonNumber(value);
  if (isArray(value)) return `[${value.map(pythonLiteral).join(", ")}]`;
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "None";
  const members = Object.entries(value).map(([key, item]) => `${pythonLiteral(key)}: ${pythonLiteral(item)}`);
  return `{${members.join(", ")}}`;
}
