import { parse, YAMLError } from "yaml";
import type { Json } from "../notebook/json.ts";
import { Problem } from "../notebook/problem.ts";

/** The parser takes up to a kilobyte of memory for each character. */
const MAX_LENGTH = 128 * 1024;

/**
 * Reads YAML 1.1, as Python's tools do: `yes` is true, and a repeated key takes its last value. Under the `failsafe`
 * schema every value is text.
 */
export function parseYaml(text: string, schema: "yaml-1.1" | "failsafe" = "yaml-1.1"): Json {
  if (text.length > MAX_LENGTH) {
    throw new Problem("is larger than 128 kB, the limit for a YAML config file", {
      advice: "Rename it if it is not one.",
    });
  }
  try {
    return parse(text, { version: "1.1", schema, uniqueKeys: false, maxAliasCount: 100, logLevel: "error" }) as Json;
  } catch (error) {
    // Too many aliases, an unknown alias and too deep a nesting arrive as plain errors.
    const reason = (error as Error).message.split(/ at line \d|\n/, 1).join();
    const line = error instanceof YAMLError ? error.linePos?.[0].line : undefined;
    throw new Problem(`is not valid YAML: ${reason}`, { line, advice: line ? "Correct that line." : "Simplify it." });
  }
}
