// A byte-order mark or a script's coding line names a file's encoding. Otherwise it is UTF-8.
import { isAscii, isUtf8 } from "node:buffer";
import type Iconv from "iconv-lite";
import { checkLines } from "../notebook/limits.ts";
import { codePointName, Problem } from "../notebook/problem.ts";
import { lineAt, normaliseLineEnds } from "./line-ends.ts";
import { installed } from "./packages.ts";

export interface DecodedText {
  /** With `\n` line ends and no byte-order mark. */
  readonly text: string;
  /** Writes a later version in the file's own encoding, byte-order mark and line ends. */
  readonly encode: (text: string) => Uint8Array;
}

export interface DecodedNotebook {
  /** With no byte-order mark. Line ends are as in the file. */
  readonly utf8: Uint8Array;
  readonly encode: (utf8: Uint8Array) => Uint8Array;
}

interface Encoding {
  readonly name: string;
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const UTF8: Encoding = { name: "UTF-8", decode: (bytes) => bytes.toString(), encode: (text) => Buffer.from(text) };
/** In hex. UTF-32 comes first, since its little-endian mark begins with UTF-16's. */
const MARKS = { fffe0000: "UTF-32LE", "0000feff": "UTF-32BE", fffe: "UTF-16LE", feff: "UTF-16BE", efbbbf: "UTF-8" };
const HEAD_BYTES = 1024;
/** Python's rule, in any language's comment: on the first line, or on the second below a comment or a blank line. */
const COMMENT = String.raw`[ \t\f]*(?:[#;%!'*]|/[/*]|--|\(\*|<!--)`;
const CODING_LINE = new RegExp(
  String.raw`^(?:(?:${COMMENT}.*|[ \t\f]*)(?:\r\n?|\n))??${COMMENT}.*?coding[:=][ \t]*([\w.-]+)`,
);
const NOT_TEXT = /[\0\p{Surrogate}]/u;

export function decodeText(bytes: Uint8Array): DecodedText {
  const buffer = bufferOver(bytes);
  const marked = encodingOfMark(buffer);
  const encoding = marked ?? declaredEncoding(buffer.toString("latin1", 0, HEAD_BYTES));
  const characters = decode(buffer, encoding);
  // Jupytext writes UTF-8 whatever a script declares. Read as declared, each accent would reach the notebook garbled.
  if (!marked && encoding !== UTF8 && !isAscii(buffer) && isUtf8(buffer)) {
    throw new Problem(`the file declares ${encoding.name}, but was saved as UTF-8`, {
      advice: 'Declare "coding: utf-8".',
    });
  }
  checkLines([characters]);
  const { text, restore } = normaliseLineEnds(characters);
  const write = (edited: string): Uint8Array => (marked ? encode(edited, marked) : encodeNewText(edited));
  return { text, encode: (edited) => (edited === text ? bytes : write(restore(edited))) };
}

export function encodeNewText(text: string): Uint8Array {
  return encode(text, declaredEncoding(text.slice(0, HEAD_BYTES)));
}

export function decodeNotebook(bytes: Uint8Array): DecodedNotebook {
  const buffer = bufferOver(bytes);
  const marked = encodingOfMark(buffer);
  // A notebook may be hundreds of megabytes, so the usual one is not copied.
  if (!marked && isUtf8(buffer) && !buffer.subarray(0, HEAD_BYTES).includes(0))
    return { utf8: bytes, encode: (edited) => edited };
  const encoding = marked ?? UTF8;
  return {
    utf8: Buffer.from(decode(buffer, encoding)),
    encode: (edited) => encoding.encode(bufferOver(edited).toString()),
  };
}

function encodingOfMark(bytes: Buffer): Encoding | undefined {
  const start = bytes.toString("hex", 0, 4);
  const [, name] = Object.entries(MARKS).find(([mark]) => start.startsWith(mark)) ?? [];
  return name === undefined ? undefined : encodingNamed(name, { addBOM: true, stripBOM: true });
}

function declaredEncoding(head: string): Encoding {
  // Emacs adds the kind of line end to the name.
  const name = CODING_LINE.exec(head)?.[1]?.replace(/^iso-(?=latin)|-(unix|dos|mac)$/gi, "");
  // A heading such as "# Label encoding: binary" names none, and UTF-16 is named by its mark alone.
  const isCodePage = !!name && !/^(utf|ucs|binary|hex|base64)/i.test(name) && iconv().encodingExists(name);
  return isCodePage ? encodingNamed(name) : UTF8;
}

function encodingNamed(name: string, options?: Iconv.EncodeOptions & Iconv.DecodeOptions): Encoding {
  return {
    name,
    decode: (bytes) => iconv().decode(bytes, name, options),
    encode: (text) => iconv().encode(text, name, options),
  };
}

/** Loaded on demand, since most runs meet only plain UTF-8. */
const iconv = (): typeof Iconv => installed("iconv-lite") as typeof Iconv;

/** Refuses bytes that would not be written back as they are. */
function decode(bytes: Buffer, encoding: Encoding): string {
  const text = encoding.decode(bytes);
  const again = encoding.encode(text);
  if (!again.equals(bytes)) {
    const offset = bytes.findIndex((byte, at) => byte !== again[at]);
    const before = encoding.decode(bytes.subarray(0, offset));
    const byte = bytes.toString("hex", offset, offset + 1).toUpperCase();
    throw new Problem(`the file is not valid ${encoding.name} (byte 0x${byte})`, {
      line: lineAt(before, before.length),
      advice: 'Save it as UTF-8. A script can instead name its encoding on the first line, as in "# coding: cp1252".',
    });
  }
  return checked(text, "Restore the file, or save it as UTF-8 text.");
}

/** Refuses a text that would not be read back as it is. */
function encode(text: string, encoding: Encoding): Uint8Array {
  checkLines([checked(text, "Remove it from the notebook's cell, or write it as an escape.")]);
  const bytes = encoding.encode(text);
  const readBack = encoding.decode(bytes);
  if (readBack === text) return bytes;
  const index = text.split("").findIndex((character, at) => character !== readBack[at]);
  throw new Problem(`${codePointName(text, index)} cannot be written in ${encoding.name}, which the file declares`, {
    line: lineAt(text, index),
    advice: 'Save the file as UTF-8 and declare "coding: utf-8", or remove the character.',
  });
}

function checked(text: string, advice: string): string {
  const index = text.search(NOT_TEXT);
  if (index < 0) return text;
  const kind = text[index] === "\0" ? "a NUL" : "half of a character (a lone surrogate)";
  throw new Problem(`${codePointName(text, index)} is ${kind}, which a text file cannot hold`, {
    line: lineAt(text, index),
    advice,
  });
}

function bufferOver(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
