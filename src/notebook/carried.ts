import { isArray, isObject, type Json, jsonEqual, objectField } from "./json.ts";
import { JsonReader, OPEN_OBJECT, parseJsonBytes } from "./json-reader.ts";
import { checkLimit, LIMITS } from "./limits.ts";

/** A JSON value that is decoded only when someone looks at it, so that large outputs pass through as bytes. */
export class Carried {
  /** Whether it is an empty list, an empty object or null. */
  readonly isEmpty: boolean;
  /** The value as it was spelled in the file that it came from. */
  readonly bytes: Uint8Array | undefined;
  readonly #value: Json;

  private constructor(bytes: Uint8Array | undefined, value: Json, isEmpty: boolean) {
    this.bytes = bytes;
    this.#value = value;
    this.isEmpty = isEmpty;
  }

  static of(value: Json): Carried {
    const isEmpty = value === null || ((isArray(value) || isObject(value)) && Object.keys(value).length === 0);
    return new Carried(undefined, value, isEmpty);
  }

  static ofBytes(bytes: Uint8Array): Carried {
    const reader = new JsonReader(bytes, 1);
    reader.peek();
    return new Carried(bytes, null, bytes[0] === "n".charCodeAt(0) || reader.at === bytes.length - 1);
  }

  /** Decodes anew on each call, so that nothing large is held on to. */
  decode(): Json {
    if (this.bytes === undefined) return this.#value;
    // A value takes two bytes at least.
    if (this.bytes.length > 2 * LIMITS["values in one cell's outputs"]) {
      const reader = new JsonReader(this.bytes);
      reader.skip();
      checkLimit("values in one cell's outputs", reader.passed);
    }
    return parseJsonBytes(this.bytes);
  }
}

export const NO_OUTPUTS = Carried.ofBytes(new TextEncoder().encode("[]"));

/** An object's values by their keys, none of them decoded. Any other value has none. */
export function membersOf(object: Carried | undefined): Map<string, Carried> {
  if (!object?.bytes) {
    const entries = Object.entries(objectField(object?.decode()));
    return new Map(entries.map(([key, value]) => [key, Carried.of(value)]));
  }
  const reader = new JsonReader(object.bytes);
  const members = reader.peek() === OPEN_OBJECT ? reader.members(() => reader.skip()) : [];
  return new Map(members.map(({ key, valueStart, end }) => [key, Carried.ofBytes(reader.view(valueStart, end))]));
}

/** Whether two carried values mean the same. An absent one equals an empty one. */
export function sameCarried(a: Carried | undefined, b: Carried | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.isEmpty || b.isEmpty) return (a?.isEmpty ?? true) && (b?.isEmpty ?? true);
  return (!!a.bytes && !!b.bytes && sameBytes(a.bytes, b.bytes)) || jsonEqual(a.decode(), b.decode());
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
