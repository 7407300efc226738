import { Carried, NO_OUTPUTS } from "./carried.ts";
import { isArray, isEmpty, isNumber, isObject, type Json, type JsonObject } from "./json.ts";
import { IndentedObjects, isExact, LARGEST_PARSED, type Parsed } from "./json-builtin.ts";
import { membersAt } from "./json-members.ts";
import { JsonReader, MAX_DEPTH, OPEN_ARRAY, OPEN_OBJECT, parseJsonBytes, type Span, viewOf } from "./json-reader.ts";
import { checkLimit, checkLines, LIMITS } from "./limits.ts";
import type { Cell, CellType, Notebook } from "./model.ts";
import { fromNbformat3 } from "./nbformat3.ts";
import { Problem } from "./problem.ts";

/** The notebook, its list of cells and the cell. */
const LEVELS_TO_CELL = 3;
/** A larger cell is mostly an image or a log, which is cheaper to step over than to decode. */
const LARGEST_ORDINARY = 2 ** 15;
const RESTORE = "Repair the file, or restore it from git.";

/** Reads the UTF-8 bytes of an .ipynb file. Outputs and attachments are stepped over, not decoded. */
export function readIpynb(bytes: Uint8Array): Notebook {
  try {
    return readNotebook(new JsonReader(bytes));
  } catch (error) {
    throw error instanceof Problem ? explained(error, bytes) : error;
  }
}

function readNotebook(reader: JsonReader): Notebook {
  const { bytes } = reader;
  if (reader.peek() !== OPEN_OBJECT) throw reader.problem('is not a notebook: it does not start with "{"');
  const start = reader.at;
  let cells: Cell[] | undefined;
  let metadata: JsonObject = {};
  let major: Json | undefined;
  let minor: Json | undefined;
  const members = reader.members((key) => {
    if (key === "cells") cells = readCells(reader);
    else if (key === "metadata") metadata = ordinaryMetadata(reader) ?? readMetadata(reader);
    else if (key === "nbformat") major = readValue(reader);
    else if (key === "nbformat_minor") minor = readValue(reader);
    else skipValue(reader);
  });
  const end = reader.at;
  reader.finish();
  const version = isNumber(major) ? Number(major) : 4;
  if (version === 3) return fromNbformat3(parseJsonBytes(bytes));
  if (version !== 4)
    throw new Problem(`is in nbformat ${version}, not 3 or 4`, { advice: "Save it again in Jupyter." });
  if (!cells) throw new Problem('is not a notebook: it has no "cells"');
  const value = { cells, metadata, minor: isNumber(minor) ? Number(minor) : 0 };
  return { cells, metadata, minor: value.minor, origin: { bytes, start, end, members, value } };
}

function readCells(reader: JsonReader): Cell[] {
  if (reader.peek() !== OPEN_ARRAY) throw reader.problem('is not a notebook: its "cells" are no list');
  const cells: Cell[] = [];
  let indented: IndentedObjects | undefined;
  reader.items(() => {
    if (reader.peek() !== OPEN_OBJECT) throw reader.problem(`cell ${cells.length + 1} is no JSON object`);
    if (cells.length === 0) indented = indentedAt(reader);
    const parsed = indented?.parseAt(reader.at, LARGEST_ORDINARY);
    checkLimit("cells", cells.push((parsed && ordinaryCell(reader, parsed)) ?? readCell(reader, cells.length + 1)));
  });
  if (reader.bytes.length > LIMITS.lines) checkLines(cells.map(({ source }) => source));
  return cells;
}

/** The built-in parser counts no values. */
function indentedAt({ bytes, at }: JsonReader): IndentedObjects | undefined {
  return isShort(bytes) ? IndentedObjects.around(bytes, at) : undefined;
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
    const member = membersAt(bytes, cell).findLast(({ key }) => key === "outputs");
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

/** Whether the file is too short to hold more values than the limit allows, so that they need no counting. */
const isShort = (bytes: Uint8Array): boolean => bytes.length <= 2 * LIMITS["values outside its outputs"];

function skipValue(reader: JsonReader): Span {
  const span = reader.skip();
  checkLimit("values outside its outputs", reader.passed);
  return span;
}

/** Measures the value first, so that one beyond the limit is never built. */
function readValue(reader: JsonReader): Json {
  if (isShort(reader.bytes)) return reader.value();
  const { at, passed } = reader;
  skipValue(reader);
  reader.at = at;
  reader.passed = passed;
  return reader.value();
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

function ordinaryMetadata(reader: JsonReader): JsonObject | undefined {
  const parsed = indentedAt(reader)?.parseAt(reader.at, LARGEST_PARSED);
  if (!parsed || !isObject(parsed.value) || !isExact(parsed.value, parsed.text, MAX_DEPTH - 1)) return undefined;
  reader.at = parsed.end;
  return parsed.value;
}

function readMetadata(reader: JsonReader): JsonObject {
  const metadata = readValue(reader) ?? {};
  if (!isObject(metadata)) throw reader.problem('"metadata" is no JSON object');
  return metadata;
}

/** Names the usual reasons for which a notebook file holds something else. */
function explained(problem: Problem, bytes: Uint8Array): Problem {
  const text = new TextDecoder().decode(bytes.subarray(0, 1 << 26));
  if (text.trim() === "") return new Problem("is empty", { advice: "Restore it from git, or delete it." });
  if (text.startsWith("version https://git-lfs")) {
    return new Problem("is a Git LFS pointer, not a notebook", { advice: "Fetch the notebook with `git lfs pull`." });
  }
  if (/^\s*<(?:!doctype html|html)/i.test(text.slice(0, 1024))) {
    return new Problem("is a web page, not a notebook", {
      advice: "Download the raw file, not the page that shows it.",
    });
  }
  const marker = text.search(/^<{7}( |\r?$)/m);
  if (marker < 0) return new Problem(problem.message, { ...problem.place, advice: problem.advice ?? RESTORE });
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < marker; at = text.indexOf("\n", at + 1)) line++;
  return new Problem("holds git's conflict markers", { line, advice: "Resolve the conflict first." });
}
