import { isAscii, isUtf8 } from "node:buffer";
import type Iconv from "iconv-lite";
import { codePointName, Problem } from "../notebook/problem.ts";
import { lineAt } from "./line-ends.ts";
import { installed } from "./packages.ts";

/** A `coding:` comment that names something other than UTF-8. */
export interface Declaration {
  readonly name: string;
  readonly line: number;
}

export const DECLARATION_LENGTH = 1024;
const COMMENT = /^[ \t\f]*(?:[#;%!'*]|\/[/*]|--|\(\*|<!--)/;
// Emacs adds the kind of line end to the name.
const CODING = /coding[:=][ \t]*([\w.-]+?)(?:-unix|-dos|-mac)?(?![\w.-])/;
const UTF8 = /^(?:utf[-_]?8(?:[-_].*)?|u8|utf|cp65001)$/i;
const ASCII_SAMPLE = "# -*- coding: AZ az 09 +&=\r\n";

/** Python's rule: a comment on the first line, or on the second below a comment or a blank line. */
export function declarationIn(text: string): Declaration | undefined {
  const head = text.slice(0, DECLARATION_LENGTH);
  if (!head.includes("coding")) return undefined;
  for (const [index, line] of head.split(/\r\n|\r|\n/, 2).entries()) {
    if (line.trim() === "") continue;
    if (!COMMENT.test(line)) return undefined;
    const name = CODING.exec(line)?.[1];
    if (name !== undefined) return UTF8.test(name) ? undefined : { name, line: index + 1 };
  }
  return undefined;
}

function iconv(): typeof Iconv {
  return installed("iconv-lite") as typeof Iconv;
}

/** The name that iconv-lite knows it by. A code page leaves ASCII alone: UTF-16 and base64 are none. */
export function codePageOf({ name }: Declaration): string | undefined {
  const page = name
    .replace(/^iso[-_]?latin/i, "latin")
    .replace(/^latin$/i, "latin1")
    .replace(/^mac[-_]?latin2$/i, "maccenteuro");
  return iconv().encodingExists(page) && iconv().encode(ASCII_SAMPLE, page).toString("latin1") === ASCII_SAMPLE
    ? page
    : undefined;
}

export function decodeCodePage(bytes: Buffer, declaration: Declaration): string {
  const page = codePageOf(declaration);
  if (page === undefined) {
    throw new Problem(
      `the file is not UTF-8, and it declares "${declaration.name}", which is no code page that nbpair knows`,
      {
        line: declaration.line,
        advice: "Correct the name, or save the file as UTF-8.",
      },
    );
  }
  const text = iconv().decode(bytes, page, { stripBOM: false });
  const index = text.indexOf("\ufffd");
  if (index < 0) return text;
  throw new Problem(`the file declares the encoding ${declaration.name}, but holds a byte that means nothing in it`, {
    line: lineAt(text, index),
    advice: `Name the file's true encoding on line ${String(declaration.line)}, or save it as UTF-8.`,
  });
}

/** A name that is no code page is taken for an ordinary comment, such as the heading "# Label encoding: basics". */
export function encodeCodePage(text: string, declaration: Declaration): Buffer {
  const utf8 = Buffer.from(text);
  const page = isAscii(utf8) ? undefined : codePageOf(declaration);
  if (page === undefined) return utf8;
  const bytes = iconv().encode(text, page);
  const readBack = isUtf8(bytes) ? bytes.toString() : iconv().decode(bytes, page, { stripBOM: false });
  if (readBack === text && !text.includes("\ufffd")) return bytes;
  let index = 0;
  while (text[index] === readBack[index] && text[index] !== "\ufffd") index++;
  throw new Problem(
    `${codePointName(text, index)} cannot be written in ${declaration.name}, the encoding that the file declares`,
    {
      line: lineAt(text, index),
      advice: `Save the file as UTF-8 and declare "coding: utf-8" on line ${String(declaration.line)}, or remove the character.`,
    },
  );
}
