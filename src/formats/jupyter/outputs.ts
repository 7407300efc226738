import { field, isArray, isObject, type Json, type JsonObject } from "../../notebook/json.ts";
import { splitLines } from "../../notebook/source-lines.ts";
import {
  bare,
  jsonOf,
  jsonSection,
  metadataSection,
  numberOf,
  objectOf,
  section,
  type Section,
  type Sections,
  textOf,
  textSection,
} from "./sections.ts";

const JSON_TYPE = /^application\/(?:json$|.*\+json$)/;
// The types that Jupyter saves as a list of lines.
const LINES_TYPE = /^text\/|^application\/javascript$|^image\/svg\+xml$/;
const NO_NEWLINE = "  no_final_newline";
const OUTPUT_METADATA = "  output_metadata";
const TRACEBACK = "  traceback";
const NEXT_FRAME = "   -";

export function readOutputs(sections: Sections, count: number | null): Json[] {
  const outputs: Json[] = [];
  for (;;) {
    const head = sections.take(" stream", " error", " display_data", " execute_result", " output");
    if (head === undefined) return outputs;
    if (head.keyword === " stream") outputs.push(readStream(head, sections));
    else if (head.keyword === " error") outputs.push(readError(head, sections));
    else if (head.keyword === " output") outputs.push(jsonOf(head));
    else outputs.push(readDisplay(bare(head), sections, count));
  }
}

function readStream(head: Section, sections: Sections): Json {
  const unended = sections.take(NO_NEWLINE);
  const end = (unended && bare(unended)) || head.block.length === 0 ? "" : "\n";
  return { name: head.argument || "stdout", output_type: "stream", text: splitLines(textOf(head) + end) };
}

function readError(head: Section, sections: Sections): Json {
  const traceback: string[] = [];
  for (let frame = sections.take(TRACEBACK); frame; frame = sections.take(NEXT_FRAME)) traceback.push(textOf(frame));
  return { ename: head.argument, evalue: textOf(head), output_type: "error", traceback };
}

function readDisplay(head: Section, sections: Sections, count: number | null): Json {
  const entries: [string, Json][] = [];
  let metadata: JsonObject = {};
  for (let part = sections.takeNested(); part; part = sections.takeNested()) {
    if (part.argument === OUTPUT_METADATA.trim()) metadata = objectOf(part);
    else entries.push(readEntry(part));
  }
  const display = { data: Object.fromEntries(entries), metadata, output_type: head.keyword.trim() };
  if (head.keyword === " display_data") return display;
  return {
    ...display,
    execution_count: head.argument === "" ? count : head.argument === "null" ? null : numberOf(head),
  };
}

export function readAttachments(sections: Sections): JsonObject | undefined {
  const attachments: [string, Json][] = [];
  for (let head = sections.take(" attachment"); head; head = sections.take(" attachment")) {
    const entries: [string, Json][] = [];
    for (let part = sections.takeNested(); part; part = sections.takeNested()) entries.push(readEntry(part));
    attachments.push([bare(head).argument, Object.fromEntries(entries)]);
  }
  return attachments.length === 0 ? undefined : Object.fromEntries(attachments);
}

function readEntry(part: Section): [string, Json] {
  const type = part.argument;
  if (JSON_TYPE.test(type)) return [type, jsonOf(part)];
  return [type, LINES_TYPE.test(type) ? splitLines(textOf(part)) : textOf(part)];
}

/** An output that departs from nbformat's schema is kept as JSON. */
export function writeOutput(output: Json, count: number | null): string[] {
  const written = isObject(output) && (writeStream(output) ?? writeError(output) ?? writeDisplay(output, count));
  return written || jsonSection(" output", output);
}

function writeStream(output: JsonObject): string[] | undefined {
  const { name } = output;
  const text = joined(output.text);
  if (!is(output, "stream", 3) || !fitsHeading(name) || text === undefined) return undefined;
  const lines = text.split("\n");
  return lines.at(-1) === ""
    ? section(` stream ${name}`, lines.slice(0, -1))
    : section(` stream ${name}`, lines).concat(NO_NEWLINE);
}

function writeError(output: JsonObject): string[] | undefined {
  const { ename, evalue, traceback } = output;
  if (!is(output, "error", 4) || !fitsHeading(ename) || typeof evalue !== "string" || !isStrings(traceback))
    return undefined;
  const frames = traceback.flatMap((frame, index) => textSection(index === 0 ? TRACEBACK : NEXT_FRAME, frame));
  return textSection(` error ${ename}`, evalue).concat(frames);
}

function writeDisplay(output: JsonObject, count: number | null): string[] | undefined {
  const heading = displayHeading(output, count);
  const bundle = heading === undefined ? undefined : writeBundle(heading, output.data);
  return isObject(output.metadata) ? bundle?.concat(metadataSection(OUTPUT_METADATA, output.metadata)) : undefined;
}

function displayHeading(output: JsonObject, count: number | null): string | undefined {
  if (is(output, "display_data", 3)) return " display_data";
  if (!is(output, "execute_result", 4)) return undefined;
  const own = JSON.stringify(output.execution_count ?? null);
  if (output.execution_count === undefined || !/^(?:null|\d{1,15})$/.test(own)) return undefined;
  return own === String(count) ? " execute_result" : ` execute_result ${own}`;
}

/** Nothing if there are none, or if one departs from the schema. */
export function writeAttachments(attachments: Json): string[] | undefined {
  if (!isObject(attachments)) return undefined;
  const written = Object.entries(attachments).map(([name, bundle]) =>
    fitsHeading(name) ? writeBundle(` attachment ${name}`, bundle) : undefined,
  );
  return written.length > 0 && written.every((lines) => lines !== undefined) ? written.flat() : undefined;
}

function writeBundle(heading: string, bundle: Json | undefined): string[] | undefined {
  if (!isObject(bundle)) return undefined;
  const entries = Object.keys(bundle)
    .sort()
    .map((type) => writeEntry(type, field(bundle, type) ?? null));
  return entries.every((lines) => lines !== undefined) ? [heading].concat(entries.flat()) : undefined;
}

function writeEntry(type: string, value: Json): string[] | undefined {
  if (!fitsHeading(type) || !type.includes("/")) return undefined;
  if (JSON_TYPE.test(type)) return jsonSection(`  ${type}`, value);
  const text = joined(value);
  return text === undefined ? undefined : textSection(`  ${type}`, text);
}

const is = (output: JsonObject, type: string, keys: number): boolean =>
  output.output_type === type && Object.keys(output).length === keys;

const fitsHeading = (name: Json | undefined): name is string =>
  typeof name === "string" && name !== "" && name === name.trim() && !/[\p{Control}\p{Surrogate}]/u.test(name);

const isStrings = (value: Json | undefined): value is readonly string[] =>
  isArray(value) && value.every((item) => typeof item === "string");

const joined = (value: Json | undefined): string | undefined =>
  typeof value === "string" ? value : isStrings(value) ? value.join("") : undefined;
