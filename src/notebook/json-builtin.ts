// The built-in parser is several times as quick as `JsonReader` in a short run. But it says nothing of places, and loses
// the spelling of numbers. So it gets only what it reads just as the reader would, and the reader names every fault.
import { type Json, numberSpelled } from "./json.ts";

export interface Parsed {
  /** Use it only if `isExact`. */
  readonly value: Json;
  readonly text: string;
  /** Where it ends in the file. */
  readonly end: number;
}

/** Beyond this, the text would weigh on memory, and the reader is compiled by the time it matters. */
export const LARGEST_PARSED = 2 ** 20;
/** Finds every number that might be a `SpelledNumber`, and some text that only looks like one. */
const ODD_NUMBER = /[[:,]\s*(-0[\d.eE+-]*|-?\d+[.eE][\d.eE+-]*|-?\d{16,})/g;
export const STRING = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"`;
const STRINGS = new RegExp(STRING, "g");
const FIRST_INDENT = /^\{\r?\n([ \t]+)"/;
const LONGEST_OPENING = 16;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The same bytes with Node's native searches. A browser has none, and leaves all to the reader. */
export function searchable(bytes: Uint8Array, start = 0, end = bytes.length): Buffer | undefined {
  return (globalThis.Buffer as typeof Buffer | undefined)?.from(bytes.buffer, bytes.byteOffset + start, end - start);
}

export function parseBuiltIn(bytes: Uint8Array, start: number, end: number): Parsed | undefined {
  try {
    const text = decoder.decode(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start));
    return { value: JSON.parse(text) as Json, text, end };
  } catch {
    return undefined;
  }
}

/**
 * Parses objects that close on a line of their own, at one indent. That line is a guess at an object's end, which the
 * parser proves: no other stretch from its start to a closing brace is valid JSON.
 */
export class IndentedObjects {
  readonly #bytes: Buffer;
  readonly #closing: Uint8Array;
  /** Where the closing line that was found last ends. */
  #end = 0;

  /** For the objects at `depth` in a file whose own object opens at `start`. Undefined if that is not indented. */
  static at(bytes: Uint8Array, start: number, depth: number): IndentedObjects | undefined {
    const buffer = searchable(bytes);
    const indent = buffer && FIRST_INDENT.exec(buffer.toString("latin1", start, start + LONGEST_OPENING))?.[1];
    if (!buffer || indent === undefined) return undefined;
    return new IndentedObjects(buffer, encoder.encode(`\n${indent.repeat(depth)}}`));
  }

  private constructor(bytes: Buffer, closing: Uint8Array) {
    this.#bytes = bytes;
    this.#closing = closing;
  }

  /** Ask in the order of the file. */
  parseAt(start: number, largest: number): Parsed | undefined {
    if (this.#end <= start) {
      const at = this.#bytes.indexOf(this.#closing, start);
      this.#end = at < 0 ? Infinity : at + this.#closing.length;
    }
    return this.#end - start <= largest ? parseBuiltIn(this.#bytes, start, this.#end) : undefined;
  }
}

/** Whether the value that was parsed from `text`, or an object in it, has lost no spelling and nests no deeper than `levels`. */
export function isExact(value: Json, text: string, levels: number): boolean {
  if (typeof value === "number") return String(value) === text.trim();
  const found = { hasNumber: false };
  return isWithin(value, levels, found) && !(found.hasNumber && spellsOddly(text));
}

function isWithin(value: unknown, levels: number, found: { hasNumber: boolean }): boolean {
  if (typeof value === "number") found.hasNumber = true;
  if (typeof value !== "object" || value === null) return true;
  if (levels <= 0) return false;
  const items = Array.isArray(value) ? (value as unknown[]) : Object.values(value);
  for (let i = 0; i < items.length; i++) {
    if (typeof items[i] !== "string" && !isWithin(items[i], levels - 1, found)) return false;
  }
  return true;
}

/** Code often holds what looks like such a number, and emptying the strings takes longer than the first look. */
function spellsOddly(text: string): boolean {
  return seemsToSpellOddly(text) && seemsToSpellOddly(text.replace(STRINGS, '""'));
}

function seemsToSpellOddly(text: string): boolean {
  for (const [, number = ""] of text.matchAll(ODD_NUMBER)) if (typeof numberSpelled(number) !== "number") return true;
  return false;
}
