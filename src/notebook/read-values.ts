// The values of a notebook outside its outputs, of which it may hold only so many.
import { isObject, type Json, type JsonObject } from "./json.ts";
import type { JsonReader, Span } from "./json-reader.ts";
import { checkLimit, LIMITS } from "./limits.ts";

/** Whether the file is too short to hold more values than the limit allows, so that they need no counting. */
const isShort = (bytes: Uint8Array): boolean => bytes.length <= 2 * LIMITS["values outside its outputs"];

export function skipValue(reader: JsonReader): Span {
  const span = reader.skip();
  checkLimit("values outside its outputs", reader.passed);
  return span;
}

/** Measures the value first, so that one beyond the limit is never built. */
export function readValue(reader: JsonReader): Json {
  if (isShort(reader.bytes)) return reader.value();
  const { at, passed } = reader;
  skipValue(reader);
  reader.at = at;
  reader.passed = passed;
  return reader.value();
}

export function readMetadata(reader: JsonReader): JsonObject {
  const metadata = readValue(reader) ?? {};
  if (!isObject(metadata)) throw reader.problem('"metadata" is no JSON object');
  return metadata;
}
