import type Yaml from "yaml";
import { isObject, type Json, type JsonObject } from "../notebook/json.ts";
import { installed } from "../system/packages.ts";

const LONGEST = 128 * 1024;

/** Nothing, if the text is no mapping in YAML. Under the `failsafe` schema every value is text. */
export function yamlTable(text: string, schema: "core" | "failsafe" = "core"): JsonObject | undefined {
  if (text.length > LONGEST) return undefined;
  try {
    const parsed = (installed("yaml") as typeof Yaml).parse(text, { schema, logLevel: "error" }) as Json;
    if (parsed === null) return {};
    return isObject(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}
