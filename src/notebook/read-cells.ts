import { Carried, NO_OUTPUTS } from "./carried.ts";
import { isArray, isEmpty, isNumber, isObject, type Json, type JsonObject } from "./json.ts";
import { type IndentedObjects, isExact, type Parsed } from "./json-builtin.ts";
import { memberNamed } from "./json-editor.ts";
import { membersAt } from "./json-members.ts";
import { type JsonReader, MAX_DEPTH, OPEN_ARRAY, OPEN_OBJECT, type Span, viewOf } from "./json-reader.ts";
import { checkLimit, checkLines, LIMITS } from "./limits.ts";
import type { Cell, CellType } from "./model.ts";
import { readMetadata, readValue, skipValue } from "./read-values.ts";

/** The notebook, its list of cells and the cell. */
const LEVELS_TO_CELL = 3;
/** A larger cell is mostly an image or a log, which is cheaper to step over than to decode. */
const LARGEST_ORDINARY = 2 ** 15;

export function readCells(reader: JsonReader, indented: IndentedObjects | undefined): Cell[] {
  if (!reader.opens(OPEN_ARRAY)) throw reader.problem('is not a notebook: its "cells" are no list');
  const cells: Cell[] = [];
  reader.items(() => {
    if (!reader.opens(OPEN_OBJECT)) throw reader.problem(`cell ${cells.length + 1} is no JSON object`);
    const parsed = indented?.parseAt(reader.at, LARGEST_ORDINARY);
    checkLimit("cells", cells.push((parsed && ordinaryCell(reader, parsed)) ?? readCell(reader, cells.length + 1)));
  });
  if (reader.bytes.length > LIMITS.lines) checkLines(cells.map(({ source }) => source));
  return cells;
}

/** Most cells are small, indented and valid, and the built-in parser can take them whole. */
function ordinaryCell(reader: JsonReader, parsed: Parsed): Cell | undefined {
  const { cell_type: type, source, metadata, id, execution_count, outputs, attachments } = parsed.value as JsonObject;
  if (!isCellType(type) || !isLines(source) || attachments !== undefined) return undefined;
  if (!isObject(metadata) || (outputs !== undefined && !isArray(outputs))) return undefined;
  if (!isEmpty(metadata) && !isExact(metadata, parsed.text, MAX_DEPTH - LEVELS_TO_CELL)) return undefined;

  const start = reader.at;
  reader.at = parsed.end;
  const carried =
    outputs && (outputs.length === 0 ? NO_OUTPUTS : outputsOfCellAt(reader.bytes, { start, end: parsed.end }));
  return placed(cellOf(type, source.join(""), metadata, id, execution_count, carried, undefined), reader, start);
}

function outputsOfCellAt(bytes: Uint8Array, cell: Span): Carried {
  return Carried.foundLater(() => {
    const member = memberNamed(membersAt(bytes, cell), "outputs");
    return viewOf(bytes, member?.valueStart ?? 0, member?.end ?? 0);
  });
}

const isCellType = (type: Json | undefined): type is CellType =>
  type === "code" || type === "markdown" || type === "raw";

function isLines(source: unknown): source is string[] {
  if (!Array.isArray(source)) return false;
  for (let i = 0; i < source.length; i++) if (typeof source[i] !== "string") return false;
  return true;
}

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
  return placed(cellOf(type, source, metadata, id, count, outputs, attachments), reader, start);
}

function cellOf(
  type: CellType,
  source: string,
  metadata: JsonObject,
  id: Json | undefined,
  count: Json | undefined,
  outputs: Carried | undefined,
  attachments: Carried | undefined,
): Cell {
  const executionCount = isNumber(count) ? Number(count) : null;
  return { type, source, metadata, id: typeof id === "string" ? id : undefined, executionCount, outputs, attachments };
}

/** The cell that the reader has just passed. It is spelled out, since a spread takes several times as long. */
function placed(value: Cell, { bytes, at: end }: JsonReader, start: number): Cell {
  const { type, source, metadata, id, executionCount, outputs, attachments } = value;
  return { type, source, metadata, id, executionCount, outputs, attachments, origin: { bytes, start, end, value } };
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
