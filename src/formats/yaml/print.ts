// Jupytext writes YAML with PyYAML, whose quoting and line breaks no other library can be set to reproduce.
import { isArray, isNumber, isObject, type Json, type JsonObject } from "../../notebook/json.ts";
import { memoByText } from "../memo.ts";
import { pythonJson, pythonNumber } from "../options/python-json.ts";
import { printString, WIDTH } from "./print-string.ts";

export interface YamlStyle {
  readonly keys: "sorted" | "as-given";
  /** How to write a list that holds no list or mapping. */
  readonly flatLists: "block" | "flow";
}

const MAX_SIMPLE_KEY = 122;

const known = memoByText<readonly string[]>();

export function printYaml(mapping: JsonObject, style: YamlStyle): readonly string[] {
  return known(style.keys + style.flatLists + pythonJson(mapping), () => block(mapping, 0, style).split("\n"));
}

const isCollection = (value: Json): boolean => isArray(value) || isObject(value);

function isInline(value: Json, style: YamlStyle): boolean {
  if (isObject(value)) return Object.keys(value).length === 0;
  return !isArray(value) || value.length === 0 || (style.flatLists === "flow" && !value.some(isCollection));
}

/** A mapping or list whose first line is already indented. */
function block(value: Json, indent: number, style: YamlStyle): string {
  const newLine = `\n${" ".repeat(indent)}`;
  const afterSign = (item: Json): string =>
    isInline(item, style) ? inline(item, indent + 2, indent + 2) : block(item, indent + 2, style);
  if (isArray(value)) return value.map((item) => `- ${afterSign(item)}`).join(newLine);
  const entries = isObject(value) ? Object.entries(value) : [];
  if (style.keys === "sorted") entries.sort(([a], [b]) => (a < b ? -1 : 1));
  const members = entries.map(([key, item]) => {
    if (key === "" || key.length > MAX_SIMPLE_KEY || /[\n\x85\u2028\u2029]/.test(key))
      return `? ${afterSign(key)}${newLine}: ${afterSign(item)}`;
    const name = printString(key, { column: indent, inFlow: false });
    if (isInline(item, style)) return `${name}: ${inline(item, indent + name.length + 2, indent + 2)}`;
    return isArray(item)
      ? `${name}:${newLine}${block(item, indent, style)}`
      : `${name}:${newLine}  ${block(item, indent + 2, style)}`;
  });
  return members.join(newLine);
}

function inline(value: Json, column: number, indent: number): string {
  if (typeof value === "string") return printString(value, { column, indent, inFlow: false });
  return isArray(value) ? flowList(value, column, indent) : isObject(value) ? "{}" : constant(value);
}

function flowList(items: readonly Json[], column: number, indent: number): string {
  let written = "[";
  column++;
  for (const [i, item] of items.entries()) {
    const comma = i > 0 ? "," : "";
    const wraps = column + comma.length > WIDTH;
    written += wraps ? `${comma}\n${" ".repeat(indent)}` : comma && ", ";
    column = wraps ? indent : column + 2 * comma.length;
    const text =
      typeof item === "string" ? printString(item, { column, indent: indent + 2, inFlow: true }) : constant(item);
    written += text;
    column = text.includes("\n") ? text.length - text.lastIndexOf("\n") - 1 : column + text.length;
  }
  return `${written}]`;
}

function constant(value: Json): string {
  if (!isNumber(value)) return JSON.stringify(value);
  const text = pythonNumber(value);
  // Without a point, YAML 1.1 takes `1e-07` for a string.
  return text
    .replace("NaN", ".nan")
    .replace("Infinity", ".inf")
    .replace(/^(-?\d)e/, "$1.0e");
}
