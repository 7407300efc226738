import { isArray, isObject, type Json, numberSpelled } from "../../notebook/json.ts";
import { MAX_DEPTH, parseJson } from "../../notebook/json-reader.ts";
import { unlessProblem } from "../../notebook/problem.ts";
import { pythonJson, pythonNumber } from "./python-json.ts";

const WORD = /[+-]?[\w.]+(?:(?<=[\d.][eE])[+-]\d+)?/y;
const STRING_START = /([rRuU]?)("""|'''|"|')/y;
const SPACE = /\s*/y;
const PYTHON_WORDS = new Map<string, Json>([
  ["True", true],
  ["False", false],
  ["None", null],
]);
const JSON_WORD = /^(?:true|false|null|NaN|-?Infinity)$/;
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[0-7]{1,3}|[\\'"abfnrtv])/g;
const ESCAPED: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The value of a text that is JSON or a Python literal, and undefined for any other. */
export function parseLiteral(text: string): Json | undefined {
  // This reader gives up at the first wrong character, so trying every `=` of a long line stays cheap.
  const reader = new LiteralReader(text);
  const value = reader.whole();
  if (value === undefined) return undefined;
  if (!reader.sawJsonWord && !text.includes("\\")) return value;
  const json = unlessProblem(() => parseJson(text));
  return json !== undefined || reader.sawJsonWord ? json : value;
}

/** A number in Python's notation, keeping its spelling where JSON allows that. */
export function parseNumber(word: string): Json | undefined {
  if (/^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(word)) return numberSpelled(word);
  if (/(?<![\da-fA-Fxob])_|_(?![\da-fA-F])/.test(word)) return undefined;
  const digits = word.replace(/^[+-]|_/g, "");
  const sign = word.startsWith("-") ? "-" : "";
  if (/^(?:0+|[1-9]\d*)$/.test(digits)) return numberSpelled(digits.startsWith("0") ? "0" : sign + digits);
  if (digits.length < 1000 && /^0(?:x[\da-f]+|o[0-7]+|b[01]+)$/i.test(digits))
    return numberSpelled(sign + String(BigInt(digits)));
  if (!/^(?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[+-]?\d+)?$/i.test(digits)) return undefined;
  return numberSpelled(pythonNumber(numberSpelled(Number(sign + digits).toExponential())));
}

function unescaped(escape: string): string {
  const kind = escape.charAt(1);
  if ("xuU".includes(kind)) return String.fromCodePoint(parseInt(escape.slice(2), 16));
  return /\d/.test(kind) ? String.fromCharCode(parseInt(escape.slice(1), 8)) : (ESCAPED[kind] ?? kind);
}

class LiteralReader {
  sawJsonWord = false;
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  whole(): Json | undefined {
    return this.#peek() === "" ? undefined : this.#sequence("", 0);
  }

  /** The next character; none at the end or at a comment. */
  #peek(): string {
    this.#match(SPACE);
    const char = this.#text.charAt(this.#at);
    return char === "#" ? "" : char;
  }

  #take(char: string): boolean {
    if (this.#peek() !== char) return false;
    this.#at += char.length;
    return true;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #value(depth: number): Json | undefined {
    if (depth > MAX_DEPTH / 2) return undefined;
    if (this.#take("[")) return this.#sequence("]", depth + 1);
    if (this.#take("(")) return this.#sequence(")", depth + 1);
    if (this.#take("{")) return this.#mapping(depth + 1);
    const start = this.#match(STRING_START);
    if (start) return this.#strings(start);
    const word = this.#match(WORD)?.[0] ?? "";
    if (!JSON_WORD.test(word)) return PYTHON_WORDS.has(word) ? PYTHON_WORDS.get(word) : parseNumber(word);
    this.sawJsonWord = true;
    return null;
  }

  /** A list or a tuple. Without a comma, round brackets or none leave a value as it is. */
  #sequence(close: string, depth: number): Json | undefined {
    const items: Json[] = [];
    while (!this.#take(close)) {
      const item = this.#value(depth);
      if (item === undefined) return undefined;
      items.push(item);
      if (this.#take(",")) continue;
      if (!this.#take(close)) return undefined;
      return items.length === 1 && close !== "]" ? item : items;
    }
    return items;
  }

  #mapping(depth: number): Json | undefined {
    const entries: [string, Json][] = [];
    while (!this.#take("}")) {
      const key = this.#value(depth);
      if (key === undefined || isArray(key) || isObject(key) || !this.#take(":")) return undefined;
      const value = this.#value(depth);
      if (value === undefined || (!this.#take(",") && this.#peek() !== "}")) return undefined;
      entries.push([typeof key === "string" ? key : pythonJson(key), value]);
    }
    return Object.fromEntries(entries);
  }

  /** Python joins strings that stand side by side. */
  #strings(first: RegExpExecArray): string | undefined {
    let joined = "";
    for (let start: RegExpExecArray | null = first; start; this.#peek(), start = this.#match(STRING_START)) {
      const [, flag = "", quote = ""] = start;
      let end = this.#at;
      while (end < this.#text.length && !this.#text.startsWith(quote, end)) end += this.#text[end] === "\\" ? 2 : 1;
      if (end >= this.#text.length) return undefined;
      const body = this.#text.slice(this.#at, end);
      joined += flag.toLowerCase() === "r" ? body : body.replace(ESCAPE, unescaped);
      this.#at = end + quote.length;
    }
    return joined;
  }
}
