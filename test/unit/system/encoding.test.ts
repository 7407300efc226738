import fc from "fast-check";
import { Problem } from "../../../src/notebook/problem.ts";
import { decodeNotebook, decodeText, encodeNewText } from "../../../src/system/encoding.ts";
import { problemOf } from "../../support/problems.ts";

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const latin1 = (text) => Buffer.from(text, "latin1");
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);

const UNICODE = Object.entries({
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE with a mark": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE with a mark": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-32LE with a mark": (text) => utf32(`\ufeff${text}`),
  "UTF-32BE with a mark": (text) => utf32(`\ufeff${text}`).swap32(),
});

describe.each(UNICODE)("a file in %s", (_, save) => {
  test("is read as its text, and a later text is written the same way", () => {
    const script = fc.string({ unit: "grapheme" }).map((value) => `# %%\nname = "${value}"\n`);
    fc.assert(
      fc.property(script, script, (before, after) => {
        const { text, encode } = decodeText(save(before.replaceAll("\n", "\r\n")));
        expect(text).toBe(before);
        expect(hex(encode(after))).toBe(hex(save(after.replaceAll("\n", "\r\n"))));
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test("is read as a notebook, which is written the same way", () => {
    const { utf8, encode } = decodeNotebook(save('{"a": "é🌊"}\r\n'));
    expect(Buffer.from(utf8).toString()).toBe('{"a": "é🌊"}\r\n');
    expect(hex(encode(Buffer.from('{"a": "潮"}\r\n')))).toBe(hex(save('{"a": "潮"}\r\n')));
  });
});

test("a UTF-8 notebook is neither copied on its way in nor on its way out", () => {
  const [before, after] = [Buffer.from('{"a": "é"}'), Buffer.from('{"a": "è"}')];
  expect(decodeNotebook(before).utf8).toBe(before);
  expect(decodeNotebook(before).encode(after)).toBe(after);
});

test("a lone surrogate in a UTF-16 notebook is refused, since UTF-8 would lose it", () => {
  expect(problemOf(() => decodeNotebook(utf16('\ufeff{"a": "\ud83d"}'))).message).toContain("half of a character");
});

describe("a declared code page", () => {
  test.each([
    ["# -*- coding: latin-1 -*-", "\xe9", "é"],
    ["#!/usr/bin/env python\n# coding=cp1252", "\x80", "€"],
    ["# vim: set fileencoding=iso-8859-15 :", "\xa4", "€"],
    ["// -*- coding: koi8-r-dos -*-", "\xd6", "ж"],
    ["<!-- coding: windows-1251 -->", "\xe6", "ж"],
    ["# coding: shift_jis", "\x95\x5c", "表"],
  ])("is read and written back under %j", (declaration, stored, character) => {
    const { text, encode } = decodeText(latin1(`${declaration}\nx = "${stored}"\n`));
    expect(text).toBe(`${declaration}\nx = "${character}"\n`);
    expect(hex(encode(`${text}# ${character}\n`))).toBe(hex(latin1(`${declaration}\nx = "${stored}"\n# ${stored}\n`)));
  });

  test("holds for a new file, and for the first accent in an ASCII file", () => {
    const text = "# coding: latin-1\né\n";
    expect(hex(encodeNewText(text))).toBe(hex(latin1(text)));
    expect(hex(decodeText(latin1("# coding: latin-1\ne\n")).encode(text))).toBe(hex(latin1(text)));
  });

  test("is refused in a file that was saved as UTF-8, whose accents it would garble", () => {
    expect(problemOf(() => decodeText(Buffer.from("# coding: latin-1\né\n"))).message).toContain("saved as UTF-8");
  });

  test.each(["basics", "binary", "base64", "utf-16"])("is not taken from a heading about %s", (topic) => {
    const text = `# Label encoding: ${topic}\né\n`;
    expect(hex(encodeNewText(text))).toBe(hex(Buffer.from(text)));
  });

  test("refuses a character that it lacks", () => {
    expect(problemOf(() => encodeNewText("# coding: latin-1\n\n潮\n"))).toMatchObject({
      message: expect.stringContaining("U+6F6E cannot be written in latin-1"),
      line: 3,
    });
  });
});

test.each([
  ["an undeclared code page", latin1("a\r\nb\ncaf\xe9\n"), /not valid UTF-8 \(byte 0xE9\)/, 3],
  ["a declaration below the code", latin1("x = 1\n# coding: latin-1\n\xe9\n"), /not valid UTF-8/, 3],
  ["an unknown code page", latin1("# coding: klingon\n\xe9\n"), /not valid UTF-8/, 2],
  ["a byte that its code page lacks", latin1("# coding: cp1252\n\x81\n"), /not valid cp1252 \(byte 0x81\)/, 2],
  ["a UTF-8 mark before a code page", latin1("\xef\xbb\xbf# coding: latin-1\n\xe9\n"), /not valid UTF-8/, 2],
  ["a tail of zeros", Buffer.concat([Buffer.from("x = 1\n"), Buffer.alloc(64)]), /NUL/, 2],
  ["a tail of zeros in UTF-16", utf16("\ufeffx = 1\n\0\0"), /NUL/, 2],
  ["UTF-16 without a mark", utf16("a\nb"), /NUL/, 1],
  ["UTF-16 that is cut off", utf16("\ufeffa\nb").subarray(0, -1), /not valid UTF-16LE/, 2],
  ["half a character in UTF-16", utf16("\ufeffa\n\ud83d"), /half of a character/, 2],
])("a text with %s is refused with the cause and the line", (_, bytes, cause, line) => {
  expect(problemOf(() => decodeText(bytes))).toMatchObject({ message: expect.stringMatching(cause), line });
});

test("a notebook in a code page is refused with the byte and the line", () => {
  expect(problemOf(() => decodeNotebook(latin1('{\n"a": "\xe9"}')))).toMatchObject({
    message: "the file is not valid UTF-8 (byte 0xE9)",
    line: 2,
  });
});

test.each(["\ud83d", "\0"])("%j, which could not be read back, is not written", (character) => {
  expect(problemOf(() => encodeNewText(`a\n${character}`)).line).toBe(2);
});

test("any bytes are refused, or else read so that an added line changes none of them", () => {
  const starts = ["", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff", "\xff\xfe\0\0", "# coding: cp1252\n", "a\0"];
  const rest = fc.string({ unit: fc.constantFrom(..."ab\r\n\0\xc3\xa9\xd8\xdc\x81"), maxLength: 8 });
  let read = 0;
  fc.assert(
    fc.property(fc.constantFrom(...starts), rest, (start, more) => {
      const bytes = latin1(start + more);
      let decoded;
      try {
        decoded = decodeText(bytes);
      } catch (error) {
        return void expect(error).toBeInstanceOf(Problem);
      }
      read++;
      const written = decoded.encode(`${decoded.text}z`);
      expect(hex(written.subarray(0, bytes.length))).toBe(hex(bytes));
      expect(decodeText(written).text).toBe(`${decoded.text}z`);
    }),
    { seed: 2, numRuns: 2000 },
  );
  expect(read).toBeGreaterThan(200);
});
