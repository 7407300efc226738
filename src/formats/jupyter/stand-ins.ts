// The format has no escapes. A character that would end its line, or that a text file cannot hold, is written as
// another that the cell does not use, and the cell's metadata lists which stands for which.
import { type JsonObject, stringField } from "../../notebook/json.ts";

// eslint-disable-next-line no-control-regex
const UNWRITABLE = /[\0\v\f\r\x1c-\x1e\x85\u2028\u2029\p{Surrogate}]/gu;
const CONTROL_PICTURES = 0x2400;
const PRIVATE_USE = 0xf0000;

export function withStandIns(lines: readonly string[]): { lines: readonly string[]; standIns?: JsonObject } {
  const text = lines.join("\n");
  const unwritable = new Set(text.match(UNWRITABLE));
  if (unwritable.size === 0) return { lines };
  const used = new Set(text);
  const chosen = new Map([...unwritable].map((character) => [character, claim(character, used)]));
  return {
    lines: text.replace(UNWRITABLE, (character) => chosen.get(character) ?? character).split("\n"),
    standIns: Object.fromEntries([...chosen].map(([character, standIn]) => [standIn, character])),
  };
}

/** The character's picture, such as ␍, if it has one that is free. */
function claim(character: string, used: Set<string>): string {
  let code = character < " " ? CONTROL_PICTURES + character.charCodeAt(0) : PRIVATE_USE;
  while (used.has(String.fromCodePoint(code))) code = Math.max(code + 1, PRIVATE_USE);
  const standIn = String.fromCodePoint(code);
  used.add(standIn);
  return standIn;
}

export const restored = (line: string, standIns: JsonObject): string =>
  line.replace(/\P{ASCII}/gu, (character) => stringField(standIns, character) ?? character);
