import { parse, TomlError } from "smol-toml";
import type { JsonObject } from "../notebook/json.ts";
import { Problem } from "../notebook/problem.ts";

export function parseToml(text: string): JsonObject {
  try {
    // Another tool's table in pyproject.toml may hold a 64-bit integer.
    return parse(text, { integersAsBigInt: "asNeeded" }) as JsonObject;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n", 1).join().replace("Invalid TOML document: ", "");
    throw new Problem(`is not valid TOML: ${reason}`, { line: error.line, advice: "Correct that line." });
  }
}
