// An edit needs the places of an object's members. In JSON that has been read, and so is valid, patterns find them,
// which V8 runs as machine code long before it has compiled the reader.
import { searchable, STRING } from "./json-builtin.ts";
import { JsonReader, type Member, type Span } from "./json-reader.ts";

/** A larger object is mostly an image or a log, which the reader steps over more quickly. */
const LARGEST_MATCHED = 2 ** 17;
/** Up to the value of a member whose key needs no decoding. */
const KEY = /([ \n\r\t]*[{,][ \n\r\t]*)"([ !#-[\]-~]*)":[ \n\r\t]*/y;
const SCALAR = new RegExp(String.raw`${STRING}|[\w.+-]+`, "y");
const NEXT_BRACKET = new RegExp(String.raw`[^"[\]{}]*(?:${STRING}[^"[\]{}]*)*[[\]{}]`, "y");

/** The members of the object at `span`, which a reader has been through. */
export function membersAt(bytes: Uint8Array, { start, end }: Span): readonly Member[] {
  const text = end - start <= LARGEST_MATCHED ? searchable(bytes, start, end)?.toString("latin1") : undefined;
  const matched = text && matchedMembers(text, start);
  if (matched) return matched;
  const reader = new JsonReader(bytes, start);
  return reader.members(() => reader.skip());
}

/** `text` has a character for each byte from `start` on. */
function matchedMembers(text: string, start: number): Member[] | undefined {
  const members: Member[] = [];
  let at = 0;
  for (;;) {
    KEY.lastIndex = at;
    const found = KEY.exec(text);
    if (!found) return text.slice(at).trimStart() === "}" ? members : undefined;
    const key = found[2] ?? "";
    const keyStart = start + at + (found[1]?.length ?? 0);
    const valueStart = start + KEY.lastIndex;
    at = endOfValue(text, KEY.lastIndex);
    members.push({ key, start: keyStart, keyEnd: keyStart + key.length + 2, valueStart, end: start + at });
  }
}

function endOfValue(text: string, start: number): number {
  SCALAR.lastIndex = NEXT_BRACKET.lastIndex = start;
  if (SCALAR.test(text)) return SCALAR.lastIndex;
  for (let depth = 0; NEXT_BRACKET.test(text);) {
    const bracket = text[NEXT_BRACKET.lastIndex - 1];
    depth += bracket === "[" || bracket === "{" ? 1 : -1;
    if (depth === 0) return NEXT_BRACKET.lastIndex;
  }
  return text.length;
}
