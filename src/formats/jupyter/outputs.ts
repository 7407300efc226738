import { field, isArray, isObject, type Json, type JsonObject, without } from "../../notebook/json.ts";
import { splitLines } from "../../notebook/source-lines.ts";
import {
  bare,
  jsonOf,
  jsonSection,
  metadataSection,
  objectOf,
  problemIn,
  section,
  type Section,
  type Sections,
  textOf,
  textSection,
} from "./sections.ts";

const JSON_TYPE = /^application\/(?:json$|.*\+json$)/;
// The types that Jupyter saves as a list of lines.
const LINES_TYPE = /^text\/|^application\/javascript$|^image\/svg\+xml$/;
const OUTPUT_METADATA = "  output_metadata";
const TRACEBACK = "  traceback";
const NEXT_FRAME = "   -";
// As earlier revisions of the Python package write it.
const OLD_NEXT_FRAME = "   ~";
const OWN_COUNT = "nbpair.execution_count";

export function readOutputs(sections: Sections, count: number | null): Json[] {
  const outputs: Json[] = [];
  for (;;) {
    const head = sections.take(" stream", " error", " display_data", " execute_result");
    if (head === undefined) return outputs;
    if (head.keyword === " stream") outputs.push(readStream(head));
    else if (head.keyword === " error") outputs.push(readError(head, sections));
    else outputs.push(readDisplay(bare(head), sections, count));
  }
}

function readStream(head: Section): Json {
  return { name: head.argument || "stdout", output_type: "stream", text: splitLines(textOf(head)) };
}

function readError(head: Section, sections: Sections): Json {
  const frames: Section[] = [];
  for (let frame = sections.take(TRACEBACK); frame; frame = sections.take(NEXT_FRAME, OLD_NEXT_FRAME))
    frames.push(frame);
  const traceback = frames.length === 1 && frames[0]?.block.length === 0 ? [] : frames.map(textOf);
  return { ename: head.argument, evalue: textOf(head), output_type: "error", traceback };
}

function readDisplay(head: Section, sections: Sections, count: number | null): Json {
  if (head.argument !== "") throw problemIn(head, "has more text on its line", "Remove that text.");
  const data = readBundle(sections);
  const metadata = objectOf(sections.take(OUTPUT_METADATA));
  if (head.keyword === " display_data") return { data, metadata, output_type: "display_data" };
  const own = field(metadata, OWN_COUNT);
  return {
    data,
    execution_count: own === undefined ? count : own,
    metadata: without(metadata, OWN_COUNT),
    output_type: "execute_result",
  };
}

export function readAttachments(sections: Sections): JsonObject | undefined {
  const attachments: [string, Json][] = [];
  for (let head = sections.take(" attachment"); head; head = sections.take(" attachment")) {
    attachments.push([bare(head).argument, readBundle(sections)]);
  }
  return attachments.length === 0 ? undefined : Object.fromEntries(attachments);
}

function readBundle(sections: Sections): JsonObject {
  const entries: [string, Json][] = [];
  for (let part = sections.takeNested(); part; part = sections.takeNested()) entries.push(readEntry(part));
  return Object.fromEntries(entries);
}

function readEntry(part: Section): [string, Json] {
  const type = part.argument;
  if (JSON_TYPE.test(type)) return [type, jsonOf(part)];
  const text = part.block.every((line) => line === "") ? "\n".repeat(part.block.length) : textOf(part);
  return [type, LINES_TYPE.test(type) ? splitLines(text) : text];
}

/** Nothing for an output that the format has no headings for, such as one that departs from nbformat's schema. */
export function writeOutput(output: Json, count: number | null): string[] | undefined {
  return isObject(output) ? (writeStream(output) ?? writeError(output) ?? writeDisplay(output, count)) : undefined;
}

function writeStream(output: JsonObject): string[] | undefined {
  const { name } = output;
  const text = joined(output.text);
  if (!is(output, "stream", 3) || !fitsHeading(name) || text === undefined) return undefined;
  return textSection(` stream ${name}`, text);
}

function writeError(output: JsonObject): string[] | undefined {
  const { ename, evalue, traceback } = output;
  if (!is(output, "error", 4) || !fitsHeading(ename) || typeof evalue !== "string" || !isStrings(traceback))
    return undefined;
  const frames = traceback.flatMap((frame, index) => section(index === 0 ? TRACEBACK : NEXT_FRAME, frame.split("\n")));
  return textSection(` error ${ename}`, evalue).concat(frames.length === 0 ? TRACEBACK : frames);
}

function writeDisplay(output: JsonObject, count: number | null): string[] | undefined {
  const { metadata, execution_count: own } = output;
  const isResult = is(output, "execute_result", 4) && own !== undefined;
  if (!isObject(metadata) || !(isResult || is(output, "display_data", 3))) return undefined;
  const extra = isResult && own !== count && { [OWN_COUNT]: own };
  const bundle = writeBundle(isResult ? " execute_result" : " display_data", output.data);
  return bundle?.concat(metadataSection(OUTPUT_METADATA, { ...metadata, ...extra }));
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
  if (JSON_TYPE.test(type)) return jsonSection(`   ${type}`, value);
  const text = joined(value);
  if (text === undefined) return undefined;
  // A value of nothing but line ends has one empty line for each.
  return /[^\n]/.test(text) ? textSection(`   ${type}`, text) : section(`   ${type}`, text.split("\n").slice(1));
}

const is = (output: JsonObject, type: string, keys: number): boolean =>
  output.output_type === type && Object.keys(output).length === keys;

const fitsHeading = (name: Json | undefined): name is string =>
  typeof name === "string" &&
  name !== "" &&
  name === name.trim() &&
  !/[\p{Control}\p{Surrogate}\u2028\u2029]/u.test(name);

const isStrings = (value: Json | undefined): value is readonly string[] =>
  isArray(value) && value.every((item) => typeof item === "string");

function joined(value: Json | undefined): string | undefined {
  if (typeof value === "string") return value;
  return isStrings(value) ? value.join("") : undefined;
}
