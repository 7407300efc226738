import { checkLines } from "../notebook/limits.ts";
import { codePointName, Problem } from "../notebook/problem.ts";
import { lineAt } from "./line-ends.ts";

/** UTF-16 or UTF-32, in one byte order. */
export interface WideEncoding {
  readonly name: string;
  readonly width: 2 | 4;
  readonly order: "LE" | "BE";
  readonly mark: readonly number[];
}

export const UTF8_MARK: readonly number[] = [0xef, 0xbb, 0xbf];

// UTF-32 comes first, since its little-endian mark begins with UTF-16's.
const WIDE: readonly WideEncoding[] = [
  { name: "UTF-32", width: 4, order: "LE", mark: [0xff, 0xfe, 0, 0] },
  { name: "UTF-32", width: 4, order: "BE", mark: [0, 0, 0xfe, 0xff] },
  { name: "UTF-16", width: 2, order: "LE", mark: [0xff, 0xfe] },
  { name: "UTF-16", width: 2, order: "BE", mark: [0xfe, 0xff] },
];
const SAMPLE_BYTES = 4096;
const NOT_TEXT = /[\0\p{Surrogate}]/u;

export function startsWith(bytes: Uint8Array, mark: readonly number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

export function markedWideEncoding(bytes: Uint8Array): WideEncoding | undefined {
  const first = bytes[0] ?? 0;
  return first > 0 && first < 0xfe ? undefined : WIDE.find(({ mark }) => startsWith(bytes, mark));
}

/** The only wide encoding in which the file starts with an ASCII character and goes on without control characters. */
export function unmarkedWideEncoding(bytes: Buffer): WideEncoding | undefined {
  if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
  const fitting = WIDE.filter((encoding) => bytes.length % encoding.width === 0 && readsAsText(bytes, encoding));
  const [only] = fitting;
  return only !== undefined && fitting.length === 1 ? { ...only, mark: [] } : undefined;
}

function readsAsText(bytes: Buffer, encoding: WideEncoding): boolean {
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  let ascii = 0;
  for (let offset = 0; offset < length; offset += encoding.width) {
    const unit = unitAt(bytes, offset, encoding);
    if (unit < 0x09 || unit > 0x10ffff || (offset === 0 && unit > 0x7e)) return false;
    if (unit < 0x7f) ascii++;
  }
  // UTF-8 with one stray NUL would read as Chinese.
  return ascii * encoding.width * 8 >= length;
}

function unitAt(bytes: Buffer, offset: number, { width, order }: WideEncoding): number {
  return order === "LE" ? bytes.readUIntLE(offset, width) : bytes.readUIntBE(offset, width);
}

/** Lone surrogates come through as they are. */
export function decodeWide(bytes: Buffer, encoding: WideEncoding): string {
  const body = bytes.subarray(encoding.mark.length, bytes.length - (bytes.length % encoding.width));
  const text =
    encoding.width === 4
      ? decodeUtf32(body, encoding)
      : (encoding.order === "LE" ? body : Buffer.from(body).swap16()).toString("utf16le");
  if (encoding.mark.length + body.length < bytes.length) throw damaged(encoding, text, text.length);
  return text;
}

function decodeUtf32(body: Buffer, encoding: WideEncoding): string {
  const units = Buffer.allocUnsafe(body.length);
  let length = 0;
  for (let offset = 0; offset < body.length; offset += 4) {
    const point = unitAt(body, offset, encoding);
    if (point > 0x10ffff) throw damaged(encoding, units.toString("utf16le", 0, length), length / 2);
    if (point > 0xffff) length += units.write(String.fromCodePoint(point), length, "utf16le");
    else length = units.writeUInt16LE(point, length);
  }
  return units.toString("utf16le", 0, length);
}

export function encodeWide(text: string, { width, order, mark }: WideEncoding): Buffer {
  const marked = mark.length > 0 ? `\ufeff${text}` : text;
  if (width === 2) return order === "LE" ? Buffer.from(marked, "utf16le") : Buffer.from(marked, "utf16le").swap16();
  const points = Buffer.allocUnsafe(marked.length * 4);
  let length = 0;
  for (const character of marked) length = points.writeUInt32LE(character.codePointAt(0) ?? 0, length);
  return order === "LE" ? points.subarray(0, length) : points.subarray(0, length).swap32();
}

/** For text that was decoded from `encoding`. */
export function checkDecoded(text: string, encoding: WideEncoding): string {
  const index = text.search(NOT_TEXT);
  if (index >= 0) throw damaged(encoding, text, index);
  return text;
}

/** Node would write U+FFFD in place of a lone surrogate, without a word, and a NUL would mark the file as damaged. */
export function checkWritable(text: string): string {
  checkLines([text]);
  const index = text.search(NOT_TEXT);
  if (index < 0) return text;
  const kind = text[index] === "\0" ? "a NUL" : "half of a character (a lone surrogate)";
  throw new Problem(`${codePointName(text, index)} is ${kind}, which a text file cannot hold`, {
    line: lineAt(text, index),
    advice: "Remove it from the notebook's cell, or write it as an escape.",
  });
}

function damaged({ name }: WideEncoding, text: string, index: number): Problem {
  return new Problem(`the file starts as ${name}, but holds a damaged or incomplete character`, {
    line: lineAt(text, index),
    advice: "Restore the file, or mend it in an editor and save it as UTF-8.",
  });
}
