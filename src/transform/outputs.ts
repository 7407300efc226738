import { Carried } from "../notebook/carried.ts";
import { isArray, type Json } from "../notebook/json.ts";
import { editArray, editObject, joinPieces, memberNamed } from "../notebook/json-editor.ts";
import { JUPYTER_LAYOUT, printJson } from "../notebook/json-printer.ts";
import { JsonReader, type Member, OPEN_ARRAY, OPEN_OBJECT, QUOTE, type Span } from "../notebook/json-reader.ts";

/** The longest spelling of one character in JSON: a surrogate pair, escaped. */
const LONGEST_ESCAPE = 12;
const OUTPUTS_DEPTH = 3;

/** One output of a cell, of which only what is asked for is decoded. */
export class Output {
  readonly bytes: Uint8Array;
  readonly span: Span;
  readonly members: readonly Member[];

  constructor(reader: JsonReader) {
    const isObject = reader.peek() === OPEN_OBJECT;
    const start = reader.at;
    this.bytes = reader.bytes;
    this.members = isObject ? reader.members(() => reader.skip()) : [];
    if (!isObject) reader.skip();
    this.span = { start, end: reader.at };
  }

  field(key: string): Json | undefined {
    const member = memberNamed(this.members, key);
    return member && new JsonReader(this.bytes, member.valueStart).value();
  }

  /** Whether it is of a type such as `error` or `stream:stderr`. */
  is(type: string): boolean {
    const [kind, name] = type.split(":");
    return this.field("output_type") === kind && (name === undefined || this.field("name") === name);
  }

  /** Whether its values hold at most `limit` characters, which is how nbstripout measures an output. */
  fits(limit: number): boolean {
    const reader = new JsonReader(this.bytes, this.span.start);
    let size = 0;
    const measure = (): void => {
      const first = reader.peek();
      if (size > limit) reader.skip();
      else if (first === OPEN_OBJECT) reader.members(measure);
      else if (first === OPEN_ARRAY) reader.items(measure);
      else {
        const span = reader.skip();
        const spelled = span.end - span.start;
        if (first !== QUOTE) size += spelled;
        else if (spelled - 2 > LONGEST_ESCAPE * limit) size = Infinity;
        else size += characters(reader.strings(span) as string);
      }
    };
    measure();
    return size <= limit;
  }
}

const characters = (text: string): number => text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, " ").length;

export function outputsIn(outputs: Carried | undefined): Output[] {
  if (!outputs || outputs.isEmpty || (!outputs.bytes && !isArray(outputs.decode()))) return [];
  const reader = new JsonReader(
    outputs.bytes ?? joinPieces(printJson(outputs.decode(), JUPYTER_LAYOUT, OUTPUTS_DEPTH)),
  );
  const found: Output[] = [];
  if (reader.peek() === OPEN_ARRAY) reader.items(() => found.push(new Output(reader)));
  return found;
}

/** The list that holds `kept` out of `all`, spelled as before, with the execution counts of `uncounted` cleared. */
export function outputList(all: readonly Output[], kept: readonly Output[], uncounted: ReadonlySet<Output>): Carried {
  const bytes = all[0]?.bytes ?? new Uint8Array();
  const list = { bytes, layout: JUPYTER_LAYOUT, depth: OUTPUTS_DEPTH };
  const items = kept.map((output) => {
    const changes = new Map(uncounted.has(output) ? [["execution_count", "null"]] : []);
    return editObject({ ...list, ...output.span, members: output.members, depth: OUTPUTS_DEPTH + 1 }, changes);
  });
  const spans = all.map(({ span }) => span);
  return Carried.ofBytes(joinPieces(editArray(list, { start: 0, end: bytes.length }, spans, items)));
}
