import { type Json, numberSpelled } from "./json.ts";
import { codePointName, Problem } from "./problem.ts";

/** Byte offsets; the end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** From the key's opening quote to the end of the value. */
export interface Member extends Span {
  readonly key: string;
  readonly keyEnd: number;
  readonly valueStart: number;
}

export const MAX_DEPTH = 500;

export const QUOTE = 0x22;
export const OPEN_ARRAY = 0x5b;
export const OPEN_OBJECT = 0x7b;
const COMMA = 0x2c;
const COLON = 0x3a;
export const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const CLOSE_OBJECT = 0x7d;
const NEWLINE = 0x0a;

const CONSTANTS = new Map([null, true, false].map((value) => [String(value), value]));

// Python writes NaN and Infinity, so notebooks hold them although JSON has neither.
const NUMBER = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|NaN|-?Infinity)$/;

const ORDINARY = { enumerable: true, writable: true, configurable: true };
/** Keys recur in every cell, and a string that was made before is quicker to compare and to look up. */
const RECENT = new Array<string>(509).fill("");
const SHORT_STRING = 48;
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

const isSpace = (byte: number | undefined): boolean => byte === 0x20 || byte === NEWLINE || byte === 0x0d || byte === 9;

/** Quicker than `subarray`, which on a Node buffer makes another buffer. */
export function viewOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

/** Walks UTF-8 JSON, so that a caller can decode some values, step over others, and know where each one stands. */
export class JsonReader {
  readonly bytes: Uint8Array;
  at: number;
  /** How many members and items it has come past. */
  passed = 0;
  #depth = 0;
  /** How far into a string its end is looked for byte by byte. Long strings come in runs, as the lines of an output do. */
  #scanned = SHORT_STRING;

  constructor(bytes: Uint8Array, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  /** Moves to the next token and returns its first byte. */
  peek(): number | undefined {
    const { bytes } = this;
    let { at } = this;
    let byte = bytes[at];
    while (byte === 0x20 || byte === NEWLINE || byte === 0x0d || byte === 9) byte = bytes[++at];
    this.at = at;
    return byte;
  }

  /** Whether the next value starts with this byte. There must be one. */
  opens(byte: number): boolean {
    const first = this.peek();
    if (first === undefined) throw this.#unexpected("a value");
    return first === byte;
  }

  value(): Json {
    const first = this.peek();
    if (first === QUOTE) return this.#string();
    if (first === OPEN_OBJECT) {
      const object: Record<string, Json> = {};
      for (let key = this.firstKey(); key !== undefined; key = this.nextKey()) {
        const value = this.value();
        if (key === "__proto__") Object.defineProperty(object, key, { value, ...ORDINARY });
        else object[key] = value;
      }
      return object;
    }
    return first === OPEN_ARRAY ? this.#list() : this.#word();
  }

  /** Steps over a value. Its structure is checked, but not the inside of its strings. */
  skip(): Span {
    const first = this.peek();
    const start = this.at;
    if (first === QUOTE) this.#skipString();
    else if (first === OPEN_ARRAY) {
      for (let more = this.#open(CLOSE_ARRAY); more; more = this.#next(CLOSE_ARRAY)) {
        if (this.peek() === QUOTE) this.#skipString();
        else this.skip();
      }
    } else if (first === OPEN_OBJECT) {
      for (let more = this.#open(CLOSE_OBJECT); more; more = this.#next(CLOSE_OBJECT)) {
        this.#skipString();
        this.#expect(COLON);
        this.skip();
      }
    } else this.#word();
    return { start, end: this.at };
  }

  /** Walks the object that comes next. `visit` must read or skip the value of the key that it is given. */
  members(visit: (key: string) => unknown): Member[] {
    if (this.peek() !== OPEN_OBJECT) throw this.#unexpected("an object");
    const members: Member[] = [];
    for (let more = this.#open(CLOSE_OBJECT); more; more = this.#next(CLOSE_OBJECT)) {
      this.peek();
      const start = this.at;
      const key = this.#string();
      const keyEnd = this.at;
      this.#expect(COLON);
      this.peek();
      const valueStart = this.at;
      visit(key);
      members.push({ key, start, keyEnd, valueStart, end: this.at });
    }
    return members;
  }

  /** Enters the object that comes next. The value of each key must be read or skipped before `nextKey`. */
  firstKey(): string | undefined {
    if (this.peek() !== OPEN_OBJECT) throw this.#unexpected("an object");
    return this.#open(CLOSE_OBJECT) ? this.#key() : undefined;
  }

  nextKey(): string | undefined {
    return this.#next(CLOSE_OBJECT) ? this.#key() : undefined;
  }

  /** Walks the array that comes next. `visit` must read or skip one item. */
  items(visit: () => unknown): void {
    if (this.peek() !== OPEN_ARRAY) throw this.#unexpected("a list");
    for (let more = this.#open(CLOSE_ARRAY); more; more = this.#next(CLOSE_ARRAY)) visit();
  }

  finish(): void {
    if (this.peek() !== undefined) throw this.#unexpected("the end");
  }

  view(start: number, end: number): Uint8Array {
    return viewOf(this.bytes, start, end);
  }

  text({ start, end }: Span): string {
    try {
      return decoder.decode(this.view(start, end));
    } catch {
      throw this.problem("holds text that is not UTF-8", start);
    }
  }

  /** Decodes a value that holds no numbers, whose spelling the built-in parser would lose. */
  strings(span: Span): unknown {
    return this.#parsed(this.text(span), span.start);
  }

  problem(cause: string, at = this.at): Problem {
    let line = 1;
    for (let i = this.bytes.indexOf(NEWLINE); i >= 0 && i < at; i = this.bytes.indexOf(NEWLINE, i + 1)) line++;
    return new Problem(cause, { line });
  }

  /** Most lists are the lines of a text, so the strings that one starts with are decoded in one piece. */
  #list(): Json[] {
    const start = this.at;
    let more = this.#open(CLOSE_ARRAY);
    let end = start + 1;
    for (; more && this.peek() === QUOTE; more = this.#next(CLOSE_ARRAY)) end = this.at = this.#stringEnd();
    const items = this.#parsed(`${this.text({ start, end })}]`, start) as Json[];
    for (; more; more = this.#next(CLOSE_ARRAY)) items.push(this.value());
    return items;
  }

  #parsed(text: string, start: number): unknown {
    try {
      return JSON.parse(text);
    } catch {
      throw this.problem("is not valid JSON: a string holds a bad escape or a raw control character", start);
    }
  }

  #key(): string {
    this.peek();
    const key = this.#string();
    this.#expect(COLON);
    return key;
  }

  #open(close: number): boolean {
    if (++this.#depth > MAX_DEPTH) throw this.problem(`is nested more than ${MAX_DEPTH} levels deep`);
    this.at++;
    if (this.peek() !== close) return true;
    this.at++;
    this.#depth--;
    return false;
  }

  #next(close: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== close) throw this.#unexpected(`"," or "${String.fromCharCode(close)}"`);
    this.at++;
    this.passed++;
    if (byte === close) this.#depth--;
    return byte === COMMA;
  }

  #expect(byte: number): void {
    if (this.peek() !== byte) throw this.#unexpected(`"${String.fromCharCode(byte)}"`);
    this.at++;
  }

  #skipString(): void {
    this.at = this.#stringEnd();
  }

  #stringEnd(): number {
    if (this.peek() !== QUOTE) throw this.#unexpected("a string");
    const { bytes } = this;
    let at = this.at + 1;
    // A native search pays off only on long strings, such as images.
    for (const limit = Math.min(at + this.#scanned, bytes.length); at < limit; at++) {
      if (bytes[at] === BACKSLASH) at++;
      else if (bytes[at] === QUOTE) return at + 1;
    }
    for (; (at = bytes.indexOf(QUOTE, at)) >= 0; at++) {
      let before = at - 1;
      while (bytes[before] === BACKSLASH) before--;
      if ((at - before) % 2 === 0) continue;
      this.#scanned = at - this.at > SHORT_STRING ? 0 : SHORT_STRING;
      return at + 1;
    }
    this.at = bytes.length;
    throw this.#unexpected("a closing quote");
  }

  #string(): string {
    const start = this.at;
    this.#skipString();
    return this.#shortAscii(start + 1, this.at - 1) ?? (this.strings({ start, end: this.at }) as string);
  }

  #shortAscii(start: number, end: number): string | undefined {
    if (end - start > 40) return undefined;
    const { bytes } = this;
    const slot = ((end - start) * 31 + (bytes[start] ?? 0) * 7 + (bytes[end - 1] ?? 0)) % RECENT.length;
    const recent = RECENT[slot] ?? "";
    let same = recent.length === end - start ? 0 : -1;
    while (same >= 0 && same < recent.length && recent.charCodeAt(same) === bytes[start + same]) same++;
    if (same === end - start) return recent;
    let text = "";
    for (let at = start; at < end; at++) {
      const byte = bytes[at] ?? 0;
      if (byte < 0x20 || byte > 0x7e || byte === BACKSLASH) return undefined;
      text += String.fromCharCode(byte);
    }
    RECENT[slot] = text;
    return text;
  }

  #word(): Json {
    const { bytes, at: start } = this;
    let end = start;
    for (let byte = bytes[end]; byte !== undefined && (byte > 0x20 || !isSpace(byte)); byte = bytes[++end]) {
      if (byte === COMMA || byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) break;
    }
    const word = this.#shortAscii(start, end) ?? this.text({ start, end });
    const value = CONSTANTS.get(word);
    if (value === undefined && !NUMBER.test(word)) {
      const isCutOff = end === bytes.length && this.#depth > 0 && /^[\w.+-]*$/.test(word);
      throw isCutOff ? this.problem("is cut off: expected a value") : this.#unexpected("a value");
    }
    this.at = end;
    return value === undefined ? numberSpelled(word) : value;
  }

  #unexpected(wanted: string): Problem {
    if (this.at >= this.bytes.length) return this.problem(`is cut off: expected ${wanted}`);
    let before = this.at - 1;
    while (isSpace(this.bytes[before])) before--;
    const [found = ""] = new TextDecoder().decode(this.bytes.subarray(this.at, this.at + 4));
    if (this.bytes[before] === COMMA && (found === "]" || found === "}")) {
      return this.problem(`is not valid JSON: no comma may stand before "${found}"`, before);
    }
    const character = /[!-~]/.test(found) ? found : codePointName(found, 0);
    const shown = found === "/" || found === "#" ? "a comment" : character;
    return this.problem(`is not valid JSON: expected ${wanted}, but found ${shown}`);
  }
}

/** The members of the object that starts here. */
export function membersAt(bytes: Uint8Array, { start }: Span): readonly Member[] {
  const reader = new JsonReader(bytes, start);
  return reader.members(() => reader.skip());
}

export function parseJsonBytes(bytes: Uint8Array): Json {
  const reader = new JsonReader(bytes);
  const value = reader.value();
  reader.finish();
  return value;
}

/** Like `JSON.parse`, but numbers keep their spelling, `NaN` is read, and a failure is a `Problem`. */
export function parseJson(text: string): Json {
  return parseJsonBytes(new TextEncoder().encode(text));
}
