import { field, isArray, isObject, type Json, jsonEqual, jsonKey, type JsonObject } from "../notebook/json.ts";
import type { Conflicts } from "./conflict.ts";
import { mergeCleanly } from "./merge-lines.ts";

type Value = Json | undefined;

/** Chooses what stands at a path of keys that both sides changed. Undefined is a key that is not there. */
export type Choose = (path: readonly string[], ours: Value, theirs: Value) => Value;

/** A three-way merge, key by key at every depth. It returns `ours` itself if that needs no change. */
export function mergeMetadata(base: JsonObject, ours: JsonObject, theirs: JsonObject, choose: Choose): JsonObject {
  const merge = (path: readonly string[], old: Value, mine: Value, other: Value): Value => {
    if (jsonEqual(old, other) || jsonEqual(mine, other)) return mine;
    if (isObject(mine) && isObject(other)) {
      const entries = [...new Set([...Object.keys(mine), ...Object.keys(other)])].flatMap((key) => {
        const value = merge([...path, key], field(old, key), field(mine, key), field(other, key));
        return value === undefined ? [] : [[key, value] as const];
      });
      return Object.fromEntries(entries);
    }
    if (jsonEqual(old, mine)) return other;
    if (path.join() === "tags") return mergeTags(old, mine, other) ?? choose(path, mine, other);
    const list = isArray(old) && isArray(mine) && isArray(other) ? mergeLists(old, mine, other) : undefined;
    return list ?? choose(path, mine, other);
  };
  const merged = merge([], base, ours, theirs);
  return isObject(merged) && !jsonEqual(merged, ours) ? merged : ours;
}

function mergeLists(base: readonly Json[], ours: readonly Json[], theirs: readonly Json[]): Json[] | undefined {
  const items = new Map([...base, ...theirs, ...ours].map((item) => [jsonKey(item), item]));
  const merged = mergeCleanly(base.map(jsonKey), ours.map(jsonKey), theirs.map(jsonKey));
  // A list such as a cell's tags must not come to hold an item twice because both sides added it.
  const isSet = (list: readonly Json[]): boolean => new Set(list.map(jsonKey)).size === list.length;
  return merged && (isSet(ours) && isSet(theirs) ? [...new Set(merged)] : merged).map((key) => items.get(key) ?? null);
}

/** Tags have no order, so two changes of them cannot conflict. */
function mergeTags(base: Value = [], ours: Value = [], theirs: Value = []): Json[] | undefined {
  if (!isArray(base) || !isArray(ours) || !isArray(theirs)) return undefined;
  const old = new Set(base);
  const mine = new Set(ours);
  const other = new Set(theirs);
  return [...new Set([...mine, ...other])].filter((tag) => !old.has(tag) || (mine.has(tag) && other.has(tag)));
}

/**
 * Like `mergeMetadata`, but what describes a run is no one's edit: where both sides changed just that, the side that
 * `ran` has its way. `typed` leaves it out.
 */
export function mergeTypedMetadata(
  { base, ours, theirs }: Readonly<Record<"base" | "ours" | "theirs", JsonObject>>,
  typed: (metadata: JsonObject) => JsonObject,
  ran: "ours" | "theirs",
  conflicts: Conflicts,
): JsonObject {
  return mergeMetadata(base, ours, theirs, (path, mine, other) => {
    const isTypedAlike = (a: JsonObject, b: JsonObject): boolean =>
      jsonEqual(field(typed(a), ...path), field(typed(b), ...path));
    if (isTypedAlike(ours, theirs)) return ran === "ours" ? mine : other;
    if (isTypedAlike(base, ours)) return other;
    return isTypedAlike(base, theirs) ? mine : conflicts.ofValues(["metadata", ...path].join("."), mine, other);
  });
}
