import type { JsonObject } from "../notebook/json.ts";
import { NBPAIR_KEYS } from "./settings.ts";
import type { Shape } from "./shape.ts";

/** The JSON Schema of nbpair.toml and [tool.nbpair]. */
export function configSchema(): JsonObject {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "nbpair.toml",
    ...schemaOf({ type: "object", properties: NBPAIR_KEYS }),
  };
}

/** A shape that lists its keys takes no others; a schema has to say so. */
function schemaOf(shape: Shape): JsonObject {
  if ("anyOf" in shape) return { ...shape, anyOf: shape.anyOf.map(schemaOf) };
  if (shape.type === "array") return { ...shape, items: schemaOf(shape.items) };
  if (shape.type !== "object") return { ...shape };
  const { properties, additionalProperties = properties === undefined, ...rest } = shape;
  const inner = Object.entries(properties ?? {}).map(([key, value]): [string, JsonObject] => [key, schemaOf(value)]);
  return {
    ...rest,
    ...(properties && { properties: Object.fromEntries(inner) }),
    additionalProperties:
      typeof additionalProperties === "boolean" ? additionalProperties : schemaOf(additionalProperties),
  };
}
