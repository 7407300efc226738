// What Jupyter signs of a JSON value: every key and value in turn, keys sorted, each as Python prints it.
import { isNumber, type Json } from "../notebook/json.ts";
import { BACKSLASH, JsonReader, OPEN_ARRAY, OPEN_OBJECT, QUOTE, viewOf } from "../notebook/json-reader.ts";
import type { Keys } from "../notebook/run-metadata.ts";

/** By the byte after a backslash, the byte that the two stand for. */
const UNESCAPED = new Uint8Array(256);
for (const letter of '"\\/bfnrt')
  UNESCAPED[letter.charCodeAt(0)] = (JSON.parse(`"\\${letter}"`) as string).charCodeAt(0);
/** Python prints `1e15` in 18 characters. */
const MOST_GROWTH = 5;

/** Copies from bytes to bytes. Making a string of each line of each output would take a large commit a quarter longer. */
export class SignedBytes {
  #bytes = Buffer.alloc(0);
  #length = 0;

  /** The result holds until the next call. */
  of(json: Uint8Array, unsigned?: Keys): Uint8Array {
    if (this.#bytes.length < json.length * MOST_GROWTH) this.#bytes = Buffer.allocUnsafe(json.length * MOST_GROWTH);
    this.#length = 0;
    this.#addValue(new JsonReader(json), unsigned);
    return this.#bytes.subarray(0, this.#length);
  }

  #addValue(reader: JsonReader, unsigned?: Keys): void {
    const first = reader.peek();
    if (first === QUOTE) this.#addString(reader);
    else if (first === OPEN_ARRAY) reader.items(() => this.#addValue(reader));
    else if (first === OPEN_OBJECT) this.#addObject(reader, unsigned);
    else this.#addText(asPython(reader.value()));
  }

  #addText(text: string): void {
    this.#length += this.#bytes.write(text, this.#length);
  }

  #addString(reader: JsonReader): void {
    const [from, to, span] = [reader.bytes, this.#bytes, reader.skip()];
    let length = this.#length;
    for (let at = span.start + 1; at < span.end - 1; at++) {
      const byte = from[at] === BACKSLASH ? UNESCAPED[from[++at] ?? 0] : from[at];
      // Such as `\u00e9`, which stands for more than one byte.
      if (!byte) return this.#addText(reader.strings(span) as string);
      to[length++] = byte;
    }
    this.#length = length;
  }

  #addObject(reader: JsonReader, unsigned: Keys = {}): void {
    const start = this.#length;
    const members = new Map<string, Uint8Array>();
    const keys: string[] = [];
    for (let key = reader.firstKey(); key !== undefined; key = reader.nextKey()) {
      const below = Object.hasOwn(unsigned, key) ? unsigned[key] : undefined;
      if (below === true) {
        reader.skip();
        continue;
      }
      const own = this.#length;
      this.#addText(key);
      this.#addValue(reader, below);
      members.set(key, viewOf(this.#bytes, own, this.#length));
      keys.push(key);
    }

    const sorted = byCodePoint([...members.keys()]);
    if (keys.every((key, i) => key === sorted[i])) return;
    this.#length = start + Buffer.concat(sorted.flatMap((key) => members.get(key) ?? [])).copy(this.#bytes, start);
  }
}

/** As Python sorts. JavaScript's own order differs from that only beyond the first 65,536 characters. */
export function byCodePoint(keys: string[]): string[] {
  if (keys.length < 2 || !/[\ud800-\udfff]/.test(keys.join(""))) return keys.sort();
  return keys.sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
}

function asPython(value: Json): string {
  if (!isNumber(value)) return value === null ? "None" : value ? "True" : "False";
  const text = typeof value === "number" ? String(value) : value.text;
  return /^-?\d+$/.test(text) ? BigInt(text).toString() : asPythonFloat(Number(text));
}

function asPythonFloat(number: number): string {
  if (!Number.isFinite(number)) return String(number).replace("Infinity", "inf").toLowerCase();
  const size = Math.abs(number);
  if (size >= 1e16 || (size > 0 && size < 1e-4)) return number.toExponential().replace(/(?<=e[+-])\d$/, "0$&");
  return Number.isInteger(number) ? `${Object.is(number, -0) ? "-" : ""}${number}.0` : String(number);
}
