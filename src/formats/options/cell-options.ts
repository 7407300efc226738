// A cell's metadata on its marker line: `key=value` pairs or one JSON object, after a title or a language.
import { isObject, type Json } from "../../notebook/json.ts";
import { parseLiteral } from "./literal.ts";
import { pythonJson } from "./python-json.ts";

/** Cell metadata while it is read or written. The order of its keys shows in the text. */
export type Options = Map<string, Json>;

/** Holds what could not be read as options, which is written back as it was. */
const UNREAD = "incorrectly_encoded_metadata";

export const isOptionName = (key: string): boolean => /^[\w.@/-]+$/.test(key);

export function isJsonStyle(text: string): boolean {
  const brace = text.indexOf("{");
  return brace >= 0 && !text.slice(0, brace).includes("=");
}

export function splitTitle(line: string): [title: string, options: Options] {
  const text = line.trim();
  if (isJsonStyle(text)) return splitAtBrace(text);
  const equals = text.indexOf("=");
  const words = (equals < 0 ? text : text.slice(0, equals).trimEnd()).split(" ");
  if (equals >= 0) words.pop();
  // Pandoc's classes, such as `.hidden`, are options.
  while (words.length > 0 && /^(?:\.|$)/.test(words.at(-1)?.trim() ?? "")) words.pop();
  const title = words.join(" ");
  return [title, parsePairs(text.slice(title.length))];
}

export function splitLanguage(line: string): [language: string, options: Options] {
  const text = line.trim();
  if (isJsonStyle(text)) return splitAtBrace(text);
  const space = text.indexOf(" ");
  return space < 0 ? [text, new Map()] : [text.slice(0, space), parsePairs(text.slice(space + 1))];
}

function splitAtBrace(text: string): [string, Options] {
  const brace = text.indexOf("{");
  const value = parseLiteral(text.slice(brace));
  return [
    text.slice(0, brace).trim(),
    new Map(isObject(value) ? Object.entries(value) : [[UNREAD, text.slice(brace)]]),
  ];
}

/** Reads from the right, since only trying tells whether an `=` is inside a value. */
function parsePairs(line: string): Options {
  const found: [string, Json][] = [];
  for (let text = line.trim(); text !== "";) {
    const space = text.lastIndexOf(" ");
    const word = text.slice(space + 1);
    const isFlag = !text.startsWith("--") && /^[a-zA-Z_.][\w.]*$/.test(word);
    const [start, key, value] = isFlag ? [space + 1, word, null] : (lastPair(text) ?? [0, UNREAD, text]);
    found.push([key, value]);
    text = text.slice(0, start).trimEnd();
  }
  return new Map(found.reverse());
}

function lastPair(text: string): [start: number, key: string, value: Json] | undefined {
  for (let equals = text.lastIndexOf("="); equals > 0; equals = text.lastIndexOf("=", equals - 1)) {
    const before = text.slice(0, equals).trimEnd();
    let start = before.length;
    while (start > 0 && isOptionName(before.charAt(start - 1))) start--;
    if (start === before.length || (start > 0 && before[start - 1] !== " ")) continue;
    const value = parseLiteral(text.slice(equals + 1));
    if (value !== undefined) return [start, before.slice(start), value];
  }
  return undefined;
}

/** `lead` is the title or the language, if there is one. */
export function printOptions(lead: string, options: Options, style: "pairs" | "json"): string {
  const words = lead ? [lead] : [];
  if (style === "json" && options.size > 0) words.push(pythonJson(Object.fromEntries(options)));
  for (const [key, value] of style === "pairs" ? options : []) {
    if (key === UNREAD && typeof value === "string") words.push(value);
    else words.push(value === null ? key : `${key}=${pythonJson(value)}`);
  }
  return words.join(" ");
}

/** Removes an option and returns its value, if that is a string. */
export function takeString(options: Options, key: string): string | undefined {
  const value = options.get(key);
  if (typeof value !== "string") return undefined;
  options.delete(key);
  return value;
}
