// Jupytext writes YAML with PyYAML, whose quoting and line breaks no other library can be set to reproduce.
import { isArray, isNumber, isObject, type Json, type JsonObject } from "../../notebook/json.ts";
import { memoByText } from "../memo.ts";
import { pythonJson, pythonNumber } from "../options/python-json.ts";
import { printString, type StringPlace, WIDTH } from "./print-string.ts";

interface Layout {
  readonly sortsKeys: boolean;
  readonly charset: StringPlace["charset"];
  /** Whether a list or mapping that is not empty goes between brackets. */
  readonly flows: (value: Json) => boolean;
}

const LAYOUTS = {
  header: { sortsKeys: true, charset: "ascii", flows: () => false },
  document: { sortsKeys: false, charset: "ascii", flows: () => false },
  myst: { sortsKeys: false, charset: "unicode", flows: (value) => isArray(value) && !value.some(isObject) },
  quarto: { sortsKeys: false, charset: "unicode", flows: () => true },
} satisfies Record<string, Layout>;

const MAX_SIMPLE_KEY = 122;

const known = memoByText<readonly string[]>();

export function printYaml(mapping: JsonObject, layout: keyof typeof LAYOUTS): readonly string[] {
  return known(layout + pythonJson(mapping), () => block(mapping, 0, LAYOUTS[layout]).split("\n"));
}

function isInline(value: Json, layout: Layout): boolean {
  return !(isArray(value) || isObject(value)) || Object.keys(value).length === 0 || layout.flows(value);
}

/** A mapping or list whose first line is already indented. */
function block(value: Json, indent: number, layout: Layout): string {
  const { charset } = layout;
  const newLine = `\n${" ".repeat(indent)}`;
  const at = (column: number): Required<StringPlace> => ({ column, indent: indent + 2, inFlow: false, charset });
  const afterSign = (item: Json): string =>
    isInline(item, layout) ? inline(item, at(indent + 2)) : block(item, indent + 2, layout);
  if (isArray(value)) return value.map((item) => `- ${afterSign(item)}`).join(newLine);
  const entries = isObject(value) ? Object.entries(value) : [];
  if (layout.sortsKeys) entries.sort(([a], [b]) => (a < b ? -1 : 1));
  const members = entries.map(([key, item]) => {
    if (key === "" || key.length > MAX_SIMPLE_KEY || /[\n\x85\u2028\u2029]/.test(key))
      return `? ${afterSign(key)}${newLine}: ${afterSign(item)}`;
    const name = printString(key, { column: indent, inFlow: false, charset });
    if (isInline(item, layout)) return `${name}: ${inline(item, at(indent + name.length + 2))}`;
    return isArray(item)
      ? `${name}:${newLine}${block(item, indent, layout)}`
      : `${name}:${newLine}  ${block(item, indent + 2, layout)}`;
  });
  return members.join(newLine);
}

function inline(value: Json, place: Required<StringPlace>): string {
  if (typeof value === "string") return printString(value, place);
  if (!isArray(value) && !isObject(value)) return constant(value);
  const { indent, charset } = place;
  const members = isArray(value) ? value.map((item) => [undefined, item] as const) : Object.entries(value);
  let column = place.column + 1;
  const written = members.map(([key, item], i) => {
    const comma = i > 0 ? "," : "";
    const wraps = column + comma.length > WIDTH;
    const name = key === undefined ? "" : `${printString(key, { column, inFlow: true, charset })}: `;
    column = (wraps ? indent : column + 2 * comma.length) + name.length;
    const text = inline(item, { column, indent: indent + 2, inFlow: true, charset });
    column = text.includes("\n") ? text.length - text.lastIndexOf("\n") - 1 : column + text.length;
    return (wraps ? `${comma}\n${" ".repeat(indent)}` : comma && ", ") + name + text;
  });
  return isArray(value) ? `[${written.join("")}]` : `{${written.join("")}}`;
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
