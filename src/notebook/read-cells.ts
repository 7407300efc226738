import { Carried } from "./carried.ts";
import { isNumber, type Json, type JsonObject } from "./json.ts";
import { type JsonReader, OPEN_ARRAY, OPEN_OBJECT } from "./json-reader.ts";
import { checkLimit, checkLines, LIMITS } from "./limits.ts";
import type { Cell, CellType } from "./model.ts";
import { readMetadata, readValue, skipValue } from "./read-values.ts";

export function readCells(reader: JsonReader): Cell[] {
  if (!reader.opens(OPEN_ARRAY)) throw reader.problem('is not a notebook: its "cells" are no list');
  const cells: Cell[] = [];
  reader.items(() => {
    if (!reader.opens(OPEN_OBJECT)) throw reader.problem(`cell ${cells.length + 1} is no JSON object`);
    checkLimit("cells", cells.push(readCell(reader, cells.length + 1)));
  });
  if (reader.bytes.length > LIMITS.lines) checkLines(cells.map(({ source }) => source));
  return cells;
}

const isCellType = (type: Json | undefined): type is CellType =>
  type === "code" || type === "markdown" || type === "raw";

const isLines = (source: unknown): source is string[] =>
  Array.isArray(source) && source.every((line) => typeof line === "string");

function readCell(reader: JsonReader, number: number): Cell {
  const start = reader.at;
  let type: Json | undefined;
  let source = "";
  let metadata: JsonObject = {};
  let id: Json | undefined;
  let count: Json | undefined;
  let outputs: Carried | undefined;
  let attachments: Carried | undefined;
  for (let key = reader.firstKey(); key !== undefined; key = reader.nextKey()) {
    if (key === "cell_type") type = readValue(reader);
    else if (key === "source") source = readSource(reader, number);
    else if (key === "metadata") metadata = readMetadata(reader);
    else if (key === "id") id = readValue(reader);
    else if (key === "execution_count") count = readValue(reader);
    else if (key === "outputs") outputs = undecoded(reader);
    else if (key === "attachments") attachments = undecoded(reader);
    else skipValue(reader);
  }
  if (!isCellType(type)) {
    const given = typeof type === "string" ? ` ${JSON.stringify(type.slice(0, 40))},` : "";
    throw reader.problem(`the type of cell ${number} is${given} not code, markdown or raw`, start);
  }
  const executionCount = isNumber(count) ? Number(count) : null;
  const value = {
    type,
    source,
    metadata,
    id: typeof id === "string" ? id : undefined,
    executionCount,
    outputs,
    attachments,
  };
  return { origin: { bytes: reader.bytes, start, end: reader.at, value }, ...value };
}

function undecoded(reader: JsonReader): Carried {
  const { passed } = reader;
  const { start, end } = reader.skip();
  reader.passed = passed;
  return Carried.ofBytes(reader.view(start, end));
}

function readSource(reader: JsonReader, number: number): string {
  const span = skipValue(reader);
  const source = reader.strings(span) ?? "";
  if (typeof source === "string") return source;
  if (isLines(source)) return source.join("");
  throw reader.problem(`the source of cell ${number} is not text`, span.start);
}
