// A text shows only part of a notebook's metadata, and may spell that part in its own way.
import { field, isEmpty, isObject, type Json, jsonEqual, type JsonObject, objectField } from "../notebook/json.ts";

/**
 * What `text` would hold if it agreed with `own`, which the format writes and reads back as `form`. A key that the
 * filters hide counts all the same once someone has typed it into the text.
 */
export function shownMetadata(own: JsonObject, form: JsonObject, text: JsonObject): JsonObject {
  return fromKeys([form, text], (key) => {
    const mine = field(own, key);
    const written = field(form, key);
    const typed = field(text, key);
    if (jsonEqual(written, typed) || jsonEqual(mine, typed)) return typed;
    if (isObject(mine) && isObject(typed) && (written === undefined || isObject(written))) {
      return shownMetadata(mine, written ?? {}, typed);
    }
    return written === undefined ? mine : written;
  });
}

/** Makes in `target` the changes that lead from `before` to `after`. What neither of them holds stays. */
export function withChanges(target: JsonObject, before: JsonObject, after: JsonObject): JsonObject {
  if (jsonEqual(before, after)) return target;
  return fromKeys([target, after], (key) => {
    const kept = field(target, key);
    const old = field(before, key);
    const fresh = field(after, key);
    if (jsonEqual(old, fresh)) return kept;
    if (!isObject(kept) || (fresh !== undefined && !isObject(fresh))) return fresh;
    const changed = withChanges(kept, objectField(before, key), fresh ?? {});
    return fresh === undefined && isEmpty(changed) ? undefined : changed;
  });
}

function fromKeys(objects: readonly JsonObject[], valueOf: (key: string) => Json | undefined): JsonObject {
  const entries: [string, Json][] = [];
  for (const key of new Set(objects.flatMap(Object.keys))) {
    const value = valueOf(key);
    if (value !== undefined) entries.push([key, value]);
  }
  return Object.fromEntries(entries);
}
