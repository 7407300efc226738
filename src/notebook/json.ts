/** A number that JavaScript would spell another way: `1.0`, `1e-07`, `NaN`, or an integer beyond 2^53. */
export class SpelledNumber {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  valueOf(): number {
    return Number(this.text);
  }

  toJSON(): number {
    return this.valueOf();
  }
}

export type Json = null | boolean | number | SpelledNumber | string | readonly Json[] | JsonObject;

/** Keys are users' text, `__proto__` included: build these with spread or `Object.fromEntries`, and read with `field`. */
export interface JsonObject {
  readonly [key: string]: Json;
}

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof SpelledNumber);
}

export function isArray(value: Json | undefined): value is readonly Json[] {
  return Array.isArray(value);
}

export function numberSpelled(text: string): number | SpelledNumber {
  const value = Number(text);
  return Number.isFinite(value) && String(value) === text ? value : new SpelledNumber(text);
}

/** The value at a path of own keys. */
export function field(value: Json | undefined, ...path: readonly string[]): Json | undefined {
  return valueAt(value, path);
}

function valueAt(value: Json | undefined, path: readonly string[]): Json | undefined {
  for (let i = 0; i < path.length && value !== undefined; i++) {
    const key = path[i] as string;
    value = isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  }
  return value;
}

export function stringField(value: Json | undefined, ...path: readonly string[]): string | undefined {
  const found = valueAt(value, path);
  return typeof found === "string" ? found : undefined;
}

export function objectField(value: Json | undefined, ...path: readonly string[]): JsonObject {
  const found = valueAt(value, path);
  return isObject(found) ? found : {};
}

/** The strings in a list. Any other value has none. */
export function stringsIn(value: Json | undefined): string[] {
  return isArray(value) ? value.filter((item) => typeof item === "string") : [];
}

export function isEmpty(object: JsonObject): boolean {
  return Object.keys(object).length === 0;
}

export function without(object: JsonObject, ...keys: readonly string[]): JsonObject {
  if (!keys.some((key) => Object.hasOwn(object, key))) return { ...object };
  return Object.fromEntries(Object.entries(object).filter((entry) => !keys.includes(entry[0])));
}

/** Lays `changes` over `object` at every depth. A null removes its key, as in JSON Merge Patch. */
export function patched(object: JsonObject, changes: JsonObject): JsonObject {
  const entries = new Map(Object.entries(object));
  for (const [key, change] of Object.entries(changes)) {
    if (change === null) entries.delete(key);
    else entries.set(key, isObject(change) ? patched(objectField(object, key), change) : change);
  }
  return Object.fromEntries(entries);
}

/** Equality of meaning: neither the order of keys nor the spelling of a number counts. */
export function jsonEqual(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (typeof a === "string") return false;
  if (isArray(a)) return isArray(b) && a.length === b.length && a.every((item, i) => jsonEqual(item, b[i]));
  if (isObject(a)) {
    if (!isObject(b)) return false;
    const keys = Object.keys(a);
    return (
      keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && jsonEqual(a[key], b[key]))
    );
  }
  return isNumber(a) && isNumber(b) && numberKey(a) === numberKey(b);
}

/** A string that is the same for two values exactly when they are `jsonEqual`. */
export function jsonKey(value: Json): string {
  if (isArray(value)) return `[${value.map(jsonKey).join()}]`;
  if (isNumber(value)) return numberKey(value);
  if (!isObject(value)) return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${jsonKey(item)}`);
  return `{${entries.sort().join()}}`;
}

export function isNumber(value: Json | undefined): value is number | SpelledNumber {
  return typeof value === "number" || value instanceof SpelledNumber;
}

function numberKey(value: number | SpelledNumber): string {
  return value instanceof SpelledNumber && /^-?\d{16,}$/.test(value.text) ? value.text : String(Number(value));
}
