import { isAscii, isUtf8 } from "node:buffer";
import { checkLines } from "../notebook/limits.ts";
import { Problem } from "../notebook/problem.ts";
import { DECLARATION_LENGTH, declarationIn, decodeCodePage, encodeCodePage } from "./encoding-code-page.ts";
import {
  checkDecoded,
  checkWritable,
  decodeWide,
  encodeWide,
  markedWideEncoding,
  startsWith,
  unmarkedWideEncoding,
  UTF8_MARK,
} from "./encoding-unicode.ts";
import { lineAt, normaliseLineEnds } from "./line-ends.ts";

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

export function decodeText(bytes: Uint8Array): DecodedText {
  const characters = decodeCharacters(bufferOver(bytes));
  checkLines([characters.text]);
  const { text, restore } = normaliseLineEnds(characters.text);
  return { text, encode: (edited) => (edited === text ? bytes : characters.encode(restore(edited))) };
}

/** UTF-8, unless the text declares a code page. */
export function encodeNewText(text: string): Uint8Array {
  const declaration = declarationIn(checkWritable(text));
  return declaration === undefined ? Buffer.from(text) : encodeCodePage(text, declaration);
}

export function decodeNotebook(bytes: Uint8Array): DecodedNotebook {
  const buffer = bufferOver(bytes);
  const wide = markedWideEncoding(buffer) ?? unmarkedWideEncoding(buffer);
  if (wide !== undefined) {
    // UTF-8 cannot hold a lone surrogate, but a JSON string can.
    const utf8 = Buffer.from(
      decodeWide(buffer, wide).replace(/\p{Surrogate}/gu, (half) => JSON.stringify(half).slice(1, -1)),
    );
    return {
      utf8,
      encode: (edited) => (utf8.equals(edited) ? bytes : encodeWide(bufferOver(edited).toString(), wide)),
    };
  }
  if (!isUtf8(buffer))
    throw notUtf8(buffer, "Open it in an editor in the encoding it was saved in, and save it as UTF-8.");
  if (!startsWith(buffer, UTF8_MARK)) return { utf8: bytes, encode: (edited) => edited };
  return {
    utf8: bytes.subarray(UTF8_MARK.length),
    encode: (edited) => Buffer.concat([Buffer.from(UTF8_MARK), edited]),
  };
}

function decodeCharacters(bytes: Buffer): DecodedText {
  const wide = markedWideEncoding(bytes) ?? unmarkedWideEncoding(bytes);
  if (wide !== undefined) {
    return {
      text: checkDecoded(decodeWide(bytes, wide), wide),
      encode: (text) => encodeWide(checkWritable(text), wide),
    };
  }
  if (bytes.includes(0)) throw binary(bytes);
  if (startsWith(bytes, UTF8_MARK)) {
    if (!isUtf8(bytes))
      throw notUtf8(bytes, "Its byte-order mark says UTF-8: retype the character, and save it as UTF-8.");
    return {
      text: bytes.toString("utf8", UTF8_MARK.length),
      encode: (text) => Buffer.from(`\ufeff${checkWritable(text)}`),
    };
  }
  if (isAscii(bytes)) return { text: bytes.toString("latin1"), encode: encodeNewText };
  // Jupytext writes UTF-8 whatever the file declares, and text in a code page is hardly ever valid UTF-8 by chance.
  if (isUtf8(bytes)) return { text: bytes.toString(), encode: (text) => Buffer.from(checkWritable(text)) };
  const declaration = declarationIn(bytes.toString("latin1", 0, DECLARATION_LENGTH));
  if (declaration !== undefined) return { text: decodeCodePage(bytes, declaration), encode: encodeNewText };
  throw notUtf8(
    bytes,
    'Save it as UTF-8. A script can instead name its encoding on the first line, as in "# coding: cp1252".',
  );
}

function bufferOver(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function lineOfByte(bytes: Buffer, offset: number): number {
  return lineAt(bytes.toString("latin1", 0, offset), offset);
}

function binary(bytes: Buffer): Problem {
  return new Problem("the file holds NUL bytes, so it is binary, damaged or in an unknown encoding", {
    line: lineOfByte(bytes, bytes.indexOf(0)),
    advice: "Restore the file, or save it as UTF-8 text.",
  });
}

function notUtf8(bytes: Buffer, advice: string): Problem {
  if (bytes.includes(0)) return binary(bytes);
  const offset = firstInvalidByte(bytes);
  const byte = bytes.toString("hex", offset, offset + 1).toUpperCase();
  return new Problem(`the file is not valid UTF-8 (byte 0x${byte})`, { line: lineOfByte(bytes, offset), advice });
}

function firstInvalidByte(bytes: Buffer): number {
  let offset = 0;
  while (offset < bytes.length) {
    const lead = bytes[offset] ?? 0;
    const length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (length > 1 && !isUtf8(bytes.subarray(offset, offset + length))) break;
    offset += length;
  }
  return offset;
}
