import { isArray, isObject, type Json, SpelledNumber } from "./json.ts";
import { JsonReader, OPEN_ARRAY, OPEN_OBJECT } from "./json-reader.ts";

export interface JsonLayout {
  /** Empty for JSON on one line. */
  readonly newline: string;
  readonly indent: string;
  readonly comma: string;
  readonly colon: string;
}

export const JUPYTER_LAYOUT: JsonLayout = { newline: "\n", indent: " ", comma: ",", colon: ": " };
export const INLINE_LAYOUT: JsonLayout = { newline: "", indent: "", comma: ", ", colon: ": " };

export const lineStart = (layout: JsonLayout, depth: number): string => layout.newline + layout.indent.repeat(depth);

function enclose(brackets: "[]" | "{}", parts: readonly string[], layout: JsonLayout, depth: number): string {
  if (parts.length === 0) return brackets;
  const inner = lineStart(layout, depth + 1);
  return brackets.charAt(0) + inner + parts.join(layout.comma + inner) + lineStart(layout, depth) + brackets.charAt(1);
}

/** Prints as Jupyter does, with sorted keys. `depth` is that of the line on which the value starts. */
export function printJson(value: Json, layout: JsonLayout, depth = 0): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof SpelledNumber) return value.text;
  if (typeof value === "number") return String(value);
  const print = (item: Json): string => printJson(item, layout, depth + 1);
  if (isArray(value)) return enclose("[]", value.map(print), layout, depth);
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.keys(value)
    .sort()
    .map((key) => JSON.stringify(key) + layout.colon + print(value[key] as Json));
  return enclose("{}", members, layout, depth);
}

/** Gives JSON another layout, and leaves the order of its keys and the spelling of its values alone. */
export function layOut(bytes: Uint8Array, layout: JsonLayout, depth: number): string {
  const reader = new JsonReader(bytes);
  const next = (level: number): string => {
    const first = reader.peek();
    const parts: string[] = [];
    if (first === OPEN_ARRAY) {
      reader.items(() => parts.push(next(level + 1)));
      return enclose("[]", parts, layout, level);
    }
    if (first !== OPEN_OBJECT) return reader.text(reader.skip());
    const members = reader
      .members(() => parts.push(next(level + 1)))
      .map(({ start, keyEnd }, i) => reader.text({ start, end: keyEnd }) + layout.colon + (parts[i] ?? ""));
    return enclose("{}", members, layout, level);
  };
  return next(depth);
}

/** One UTF-16 unit as JSON escapes it. */
export const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
