import { nearest } from "../formats/nearest.ts";
import { isArray, isNumber, isObject, type Json, type JsonObject } from "../notebook/json.ts";
import type { Shape } from "./shape.ts";

export type KeyPath = readonly (string | number)[];

/** Reports what is wrong with the value at a path. */
export type Refuse = (path: KeyPath, cause: string, advice?: string) => never;

type Plain = Exclude<Shape, { anyOf: unknown }>;
type Table = Extract<Shape, { type: "object" }>;

const NOUNS = {
  boolean: "true or false",
  string: "a string",
  number: "a number",
  integer: "a whole number",
  array: "a list",
  object: "a table",
};

/** Returns the value with plain numbers and plain objects, or refuses the first thing that does not fit the shape. */
export function checkShape(value: Json, shape: Shape, path: KeyPath, refuse: Refuse): Json {
  const choices = choicesOf(shape);
  const ofType = choices.filter((choice) => hasType(value, choice));
  const choice = ofType.find((each) => takes(value, each)) ?? ofType[0];
  if (choice === undefined) {
    const wanted = [...new Set(choices.map(describe))].join(" or ");
    return refuse(path, `${nameOf(path)} must be ${wanted}, not ${shown(value)}`, typeAdvice(value, choices));
  }
  if (choice.type === "array" && isArray(value)) {
    return value.map((item, index) => checkShape(item, choice.items, [...path, index], refuse));
  }
  if (choice.type === "object" && isObject(value)) return checkTable(value, choice, path, refuse);
  if (choice.type === "string" && typeof value === "string" && !takes(value, choice)) {
    const words = ofType.flatMap((each) => (each.type === "string" ? (each.enum ?? []) : []));
    const advice = didYouMean(value, words) ?? `Use one of ${words.join(", ")}.`;
    return refuse(path, `${nameOf(path)} cannot be ${shown(value)}`, advice);
  }
  if ("minimum" in choice && !takes(value, choice)) {
    return refuse(path, `${nameOf(path)} must be at least ${choice.minimum}, not ${shown(value)}`);
  }
  return isNumber(value) ? Number(value) : value;
}

function checkTable(table: JsonObject, shape: Table, path: KeyPath, refuse: Refuse): JsonObject {
  const { properties = {}, additionalProperties = shape.properties ? undefined : true } = shape;
  const entries = Object.entries(table).map(([key, value]): [string, Json] => {
    const inner = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    if (inner === true) return [key, value];
    if (inner !== undefined) return [key, checkShape(value, inner, [...path, key], refuse)];
    return refuse([...path, key], `${nameOf([...path, key])} is not a setting`, keyAdvice(key, shape));
  });
  const missing = shape.required?.find((key) => !Object.hasOwn(table, key));
  if (missing === undefined) return Object.fromEntries(entries);
  const firstKey = [...path, ...Object.keys(table).slice(0, 1)];
  return refuse(firstKey, `${nameOf(path)} needs "${missing}"`, "Add it to this table.");
}

function keyAdvice(key: string, { properties = {} }: Table): string {
  const home = Object.entries(properties).find(([, inner]) =>
    choicesOf(inner).some((choice) => choice.type === "object" && Object.hasOwn(choice.properties ?? {}, key)),
  );
  if (home) return `Move it into the table "${home[0]}".`;
  const keys = Object.keys(properties);
  return didYouMean(key, keys) ?? `The settings here are ${keys.join(", ")}.`;
}

function typeAdvice(value: Json, choices: readonly Plain[]): string | undefined {
  if (typeof value !== "string") return undefined;
  const types = choices.map(({ type }) => type);
  if (types.includes("boolean") && /^(true|false)$/i.test(value))
    return `Write ${value.toLowerCase()}, without quotes.`;
  const takesStrings = (choice: Plain): boolean =>
    choice.type === "array" && choicesOf(choice.items).some(({ type }) => type === "string");
  return choices.some(takesStrings) ? `Write [${shown(value)}].` : undefined;
}

function didYouMean(word: string, candidates: readonly string[]): string | undefined {
  const meant = nearest(word, candidates);
  return meant === undefined ? undefined : `Did you mean "${meant}"?`;
}

function choicesOf(shape: Shape): readonly Plain[] {
  return "anyOf" in shape ? shape.anyOf.flatMap(choicesOf) : [shape];
}

function hasType(value: Json, { type }: Plain): boolean {
  if (type === "array") return isArray(value);
  if (type === "object") return isObject(value) && !(value instanceof Date);
  if (type === "number") return isNumber(value) && !Number.isNaN(Number(value));
  if (type === "integer") return isNumber(value) && Number.isInteger(Number(value));
  return typeof value === type;
}

function takes(value: Json, choice: Plain): boolean {
  if (choice.type === "string") return choice.enum?.some((word) => word === value) ?? true;
  return !("minimum" in choice) || Number(value) >= (choice.minimum ?? -Infinity);
}

function describe(choice: Plain): string {
  return choice.type === "string" && choice.enum ? `one of ${choice.enum.join(", ")}` : NOUNS[choice.type];
}

function nameOf(path: KeyPath): string {
  const name = shortened(path.filter((key) => typeof key === "string").join("."));
  return typeof path.at(-1) === "number" ? `each item of "${name}"` : `"${name}"`;
}

function shown(value: Json): string {
  if (isArray(value)) return "a list";
  if (value instanceof Date) return "a date";
  if (isObject(value)) return "a table";
  if (typeof value === "string") return JSON.stringify(shortened(value));
  return String(isNumber(value) ? Number(value) : value);
}

function shortened(text: string): string {
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}
