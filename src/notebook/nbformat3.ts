import { Carried } from "./carried.ts";
import { field, isArray, isObject, type Json, type JsonObject, objectField, stringField, without } from "./json.ts";
import { parseJson } from "./json-reader.ts";
import type { Cell, Notebook } from "./model.ts";

const MIME_TYPES = new Map([
  ["text", "text/plain"],
  ["html", "text/html"],
  ["svg", "image/svg+xml"],
  ["png", "image/png"],
  ["jpeg", "image/jpeg"],
  ["pdf", "application/pdf"],
  ["latex", "text/latex"],
  ["json", "application/json"],
  ["javascript", "application/javascript"],
]);

const listOf = (value: Json | undefined): readonly Json[] => (isArray(value) ? value : []);
const textOf = (value: Json | undefined): string =>
  [value]
    .flat()
    .filter((part) => typeof part === "string")
    .join("");

/** Upgrades a notebook from IPython 2 or older, whose cells stand in worksheets. */
export function fromNbformat3(document: Json): Notebook {
  const cells = listOf(field(document, "worksheets")).flatMap((sheet) => listOf(field(sheet, "cells")));
  return { cells: cells.map(upgradeCell), metadata: without(objectField(document, "metadata"), "name", "signature") };
}

function upgradeCell(cell: Json): Cell {
  const type = stringField(cell, "cell_type");
  const metadata = objectField(cell, "metadata");
  const source = textOf(field(cell, "source"));
  if (type === "heading") {
    const level = Math.min(Math.max(Number(field(cell, "level")) || 1, 1), 6);
    return { type: "markdown", metadata, source: `${"#".repeat(level)} ${source.trimEnd().split(/\r?\n/).join(" ")}` };
  }
  if (type !== "code") return { type: type === "raw" ? "raw" : "markdown", metadata, source };
  const collapsed = field(cell, "collapsed");
  return {
    type,
    source: textOf(field(cell, "input")),
    metadata: collapsed === undefined ? metadata : { ...metadata, collapsed },
    executionCount: promptNumber(cell),
    outputs: Carried.of(listOf(field(cell, "outputs")).filter(isObject).map(upgradeOutput)),
  };
}

function promptNumber(owner: Json): number | null {
  const number = field(owner, "prompt_number");
  return typeof number === "number" ? number : null;
}

function upgradeOutput(output: JsonObject): JsonObject {
  const type = stringField(output, "output_type");
  if (type === "stream") return { output_type: type, name: output.stream ?? "stdout", text: output.text ?? "" };
  if (type === "pyerr") return { ...without(output, "metadata"), output_type: "error" };
  const data = byMimeType(without(output, "output_type", "prompt_number", "metadata"));
  const json = data["application/json"];
  const bundle = {
    data: json === undefined ? data : { ...data, "application/json": parseJson(textOf(json)) },
    metadata: byMimeType(objectField(output, "metadata")),
  };
  if (type !== "pyout") return { ...bundle, output_type: "display_data" };
  return { ...bundle, output_type: "execute_result", execution_count: promptNumber(output) };
}

function byMimeType(values: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [MIME_TYPES.get(key) ?? key, value]));
}
