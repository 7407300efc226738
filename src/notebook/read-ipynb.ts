import { Carried } from "./carried.ts";
import { isNumber, isObject, type Json, type JsonObject } from "./json.ts";
import { JsonReader, OPEN_ARRAY, OPEN_OBJECT, parseJsonBytes, type Span } from "./json-reader.ts";
import { checkLimit, checkLines, LIMITS } from "./limits.ts";
import type { Cell, Notebook } from "./model.ts";
import { fromNbformat3 } from "./nbformat3.ts";
import { Problem } from "./problem.ts";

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
    else if (key === "metadata") metadata = readMetadata(reader);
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
  reader.items(() => checkLimit("cells", cells.push(readCell(reader, cells.length + 1))));
  if (reader.bytes.length > LIMITS.lines) checkLines(cells.map(({ source }) => source));
  return cells;
}

function readCell(reader: JsonReader, number: number): Cell {
  const { bytes } = reader;
  if (reader.peek() !== OPEN_OBJECT) throw reader.problem(`cell ${number} is no JSON object`);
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
  if (type !== "code" && type !== "markdown" && type !== "raw") {
    const given = typeof type === "string" ? ` ${JSON.stringify(type.slice(0, 40))},` : "";
    throw reader.problem(`the type of cell ${number} is${given} not code, markdown or raw`, start);
  }
  const name = typeof id === "string" ? id : undefined;
  const executionCount = isNumber(count) ? Number(count) : null;
  // Spelled out twice, since a spread takes several times as long.
  const value: Cell = { type, source, metadata, id: name, executionCount, outputs, attachments };
  const origin = { bytes, start, end: reader.at, value };
  return { type, source, metadata, id: name, executionCount, outputs, attachments, origin };
}

function skipValue(reader: JsonReader): Span {
  const span = reader.skip();
  checkLimit("values outside its outputs", reader.passed);
  return span;
}

/** Measures the value first, so that one beyond the limit is never built. */
function readValue(reader: JsonReader): Json {
  // A short file cannot hold that many.
  if (reader.bytes.length <= LIMITS["values outside its outputs"]) return reader.value();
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
  if (Array.isArray(source) && source.every((line) => typeof line === "string")) return source.join("");
  throw reader.problem(`the source of cell ${number} is not text`, span.start);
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
