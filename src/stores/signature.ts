// Jupyter's signature of a notebook: an HMAC over every key and value in turn, keys sorted, each as Python prints it.
import { equalEnds } from "../notebook/equal-ends.ts";
import { isArray, isNumber, isObject, type Json } from "../notebook/json.ts";
import { JsonReader, parseJsonBytes } from "../notebook/json-reader.ts";
import type { Keys } from "../notebook/run-metadata.ts";
import { crypto } from "../system/digest.ts";

/** What Jupyter drops as it reads a notebook. */
const UNSIGNED: Keys = { metadata: { signature: true, orig_nbformat: true, orig_nbformat_minor: true } };
const UNSIGNED_IN_CELL: Keys = { metadata: { trusted: true } };

/** A notebook's cells as JSON, between what is signed of the keys before and after them. */
interface Parts {
  readonly opening: string;
  readonly cells: readonly Uint8Array[];
  readonly closing: string;
}

/** Of two versions of a notebook, in UTF-8. Most of the work is in decoding outputs, so a cell of both is decoded once. */
export function signaturesOfVersions(
  before: Uint8Array,
  after: Uint8Array,
  secret: Uint8Array,
): { from: string; to: string } {
  const [old, now] = [partsOf(before), partsOf(after)];
  const from = crypto().createHmac("sha256", secret).update(old.opening);
  const to = crypto().createHmac("sha256", secret).update(now.opening);
  const sign = (cells: readonly Uint8Array[], hmacs: readonly (typeof from)[]): void => {
    for (const cell of cells) {
      const signed = Buffer.from(signedText(parseJsonBytes(cell), UNSIGNED_IN_CELL));
      for (const hmac of hmacs) hmac.update(signed);
    }
  };
  const { head, tail } = equalEnds(old.cells, now.cells, (a, b) => Buffer.compare(a, b) === 0);
  sign(old.cells.slice(0, head), [from, to]);
  sign(old.cells.slice(head, old.cells.length - tail), [from]);
  sign(now.cells.slice(head, now.cells.length - tail), [to]);
  sign(old.cells.slice(old.cells.length - tail), [from, to]);
  return { from: from.update(old.closing).digest("hex"), to: to.update(now.closing).digest("hex") };
}

function partsOf(notebook: Uint8Array): Parts {
  const reader = new JsonReader(notebook);
  const [earlier, later]: [[string, Json][], [string, Json][]] = [[], []];
  let cells: Uint8Array[] | undefined;
  reader.members((key) => {
    if (key !== "cells") return (key < "cells" ? earlier : later).push([key, reader.value()]);
    const found: Uint8Array[] = (cells = []);
    return reader.items(() => {
      const { start, end } = reader.skip();
      found.push(reader.view(start, end));
    });
  });
  return {
    opening: signedText(Object.fromEntries(earlier), UNSIGNED) + (cells ? "cells" : ""),
    cells: cells ?? [],
    closing: signedText(Object.fromEntries(later), UNSIGNED),
  };
}

function signedText(value: Json, unsigned?: Keys): string {
  if (typeof value === "string") return value;
  if (isArray(value)) return value.map((item) => signedText(item)).join("");
  if (!isObject(value)) return asPython(value);
  let text = "";
  for (const key of byCodePoint(Object.keys(value))) {
    const below = unsigned && Object.hasOwn(unsigned, key) ? unsigned[key] : undefined;
    if (below !== true) text += key + signedText(value[key] ?? null, below);
  }
  return text;
}

/** As Python sorts. JavaScript's own order differs from that only beyond the first 65,536 characters. */
function byCodePoint(keys: string[]): string[] {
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
