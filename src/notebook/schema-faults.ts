// Scripts and coding agents write notebooks that nbformat's schema refuses. nbpair reads them, but other tools may not.
// The file's bytes are walked once, and no source or output is decoded.
import { MINOR_WITH_IDS, VALID_ID } from "./cell-ids.ts";
import type { Finding } from "./finding.ts";
import { JsonReader, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from "./json-reader.ts";
import type { Cell, CellType, Notebook } from "./model.ts";
import { attempt, Problem } from "./problem.ts";
import { metadataFault } from "./valid-metadata.ts";

/** Steps over the reader's next value, and says what is wrong with it, as in `must be a string`. */
type Check = (reader: JsonReader) => string | undefined;

/** The keys that an object must have, and those that it may have. */
interface Shape {
  readonly required: ReadonlyMap<string, Check>;
  readonly optional?: ReadonlyMap<string, Check>;
}

interface Fault {
  /** From 1. Undefined for the notebook itself. */
  readonly cell?: number;
  readonly cause: string;
}

const keys = (checks: Record<string, Check>): ReadonlyMap<string, Check> => new Map(Object.entries(checks));

const anything: Check = (reader) => void reader.skip();

function startingWith(byte: number, wanted: string): Check {
  return (reader) => (reader.bytes[reader.skip().start] === byte ? undefined : `must be ${wanted}`);
}

const string = startingWith(QUOTE, "a string");
const object = startingWith(OPEN_OBJECT, "an object");
const list = startingWith(OPEN_ARRAY, "a list");

const strings: Check = (reader) => {
  if (!reader.opens(OPEN_ARRAY)) return list(reader);
  let fault: string | undefined;
  reader.items(() => {
    if (string(reader)) fault = "must hold only strings";
  });
  return fault;
};

const text: Check = (reader) =>
  reader.opens(OPEN_ARRAY) ? strings(reader) : string(reader) && "must be a string or a list of strings";

function wholeNumber(wanted: string, orElse?: RegExp): Check {
  return (reader) => {
    const spelled = reader.text(reader.skip());
    return /^\d+$/.test(spelled) || orElse?.test(spelled) ? undefined : `must be ${wanted}`;
  };
}

const count = wholeNumber("a whole number or null", /^null$/);

/** For an object with any keys. */
function everyValue(checkOf: (key: string) => Check): Check {
  return (reader) => {
    if (!reader.opens(OPEN_OBJECT)) return object(reader);
    let first: string | undefined;
    for (let key = reader.firstKey(); key !== undefined; key = reader.nextKey()) {
      const fault = checkOf(key)(reader);
      first ??= fault && `holds ${quoted(key)}, which ${fault}`;
    }
    return first;
  };
}

const bundle = everyValue((type) => (/^application\/(?:.*\+)?json$/.test(type) ? anything : text));

const OUTPUTS = new Map<unknown, Shape>([
  ["stream", { required: keys({ output_type: anything, name: string, text }) }],
  ["display_data", { required: keys({ output_type: anything, data: bundle, metadata: object }) }],
  [
    "execute_result",
    { required: keys({ output_type: anything, data: bundle, metadata: object, execution_count: count }) },
  ],
  ["error", { required: keys({ output_type: anything, ename: string, evalue: string, traceback: strings }) }],
]);

/** A key has one meaning in all kinds of output, so its value can be checked before the kind is known. */
const IN_ANY_OUTPUT = new Map([...OUTPUTS.values()].flatMap(({ required }) => [...required]));

const TOP: Shape = {
  required: keys({
    cells: anything,
    metadata: object,
    nbformat: wholeNumber("4"),
    nbformat_minor: wholeNumber("a whole number"),
  }),
};

/** One warning, for the first fault, if the schema refuses `file`, which the notebook was read from. */
export function schemaWarnings(notebook: Notebook, file: string): Finding[] {
  const faults = attempt(() => faultsIn(notebook));
  // Reading a notebook does not look into the strings of its outputs, where a bad escape may hide.
  const [first, ...more]: Fault[] = faults instanceof Problem ? [{ cause: `it ${faults.message}` }] : faults;
  if (!first) return [];
  const others =
    more.length === 0
      ? ""
      : `, and ${more.length} more ${more.length === 1 ? "cell has a fault" : "cells have faults"}`;
  const message = `is not valid by Jupyter's schema: ${first.cause}${others}`;
  const advice = "Jupyter, nbconvert or GitHub may refuse it. Correct the file, and the program that wrote it.";
  return [{ kind: "invalid-notebook", severity: "warning", file, cell: first.cell, message, advice }];
}

/** At most one for the notebook, and one for each cell. */
function faultsIn({ origin }: Notebook): Fault[] {
  if (!origin) return [];
  const { bytes, members = [], value } = origin;
  const { cells, metadata, minor = 0 } = value;
  // As nbformat does, allow a later version the keys and the kinds of output that it may have added.
  const isLater = minor > MINOR_WITH_IDS;
  const inTop = members.map(({ key, valueStart }): Checked => {
    const check = key === "cells" ? undefined : TOP.required.get(key);
    return [key, check?.(new JsonReader(bytes, valueStart))];
  });
  const own = shapeFault("the notebook", inTop, TOP, isLater) ?? metadataFault(metadata, "notebook", minor);
  const faults: Fault[] = own === undefined ? [] : [{ cause: own }];

  const shapes = cellShapes(minor, isLater);
  const numberOfId = new Map<string, number>();
  cells.forEach((cell, index) => {
    const cause = cellFault(cell, shapes[cell.type], minor) ?? idFault(cell, numberOfId);
    if (cause !== undefined) faults.push({ cell: index + 1, cause });
    if (cell.id !== undefined && !numberOfId.has(cell.id)) numberOfId.set(cell.id, index + 1);
  });
  return faults;
}

function cellShapes(minor: number, isLater: boolean): Record<CellType, Shape> {
  const common = {
    cell_type: anything,
    metadata: object,
    source: text,
    ...(minor >= MINOR_WITH_IDS && { id: string }),
  };
  const prose = { required: keys(common), optional: keys({ attachments: everyValue(() => bundle) }) };
  const outputs: Check = (reader) => outputsFault(reader, isLater);
  return { markdown: prose, raw: prose, code: { required: keys({ ...common, outputs, execution_count: count }) } };
}

function cellFault({ type, metadata, origin }: Cell, shape: Shape, minor: number): string | undefined {
  if (!origin) return undefined;
  const reader = new JsonReader(origin.bytes, origin.start);
  const checked = checkedKeys(reader, (key) => shape.required.get(key) ?? shape.optional?.get(key));
  if (minor < MINOR_WITH_IDS && checked.some(([key]) => key === "id"))
    return `a cell has an "id" only if "nbformat_minor" is ${MINOR_WITH_IDS} or more, and it is ${minor}`;
  return (
    shapeFault(`this ${type} cell`, checked, shape, minor > MINOR_WITH_IDS) ?? metadataFault(metadata, type, minor)
  );
}

function idFault({ id }: Cell, numberOfId: ReadonlyMap<string, number>): string | undefined {
  if (id === undefined) return undefined;
  if (!VALID_ID.test(id)) return `the id ${quoted(id)} is not 1 to 64 letters, digits, "-" and "_"`;
  return numberOfId.has(id) ? `cell ${numberOfId.get(id)} has the id ${quoted(id)} too` : undefined;
}

function outputsFault(reader: JsonReader, isLater: boolean): string | undefined {
  if (!reader.opens(OPEN_ARRAY)) return list(reader);
  let first: string | undefined;
  reader.items(() => {
    const fault = outputFault(reader, isLater);
    first ??= fault && `hold ${fault}`;
  });
  return first;
}

function outputFault(reader: JsonReader, isLater: boolean): string | undefined {
  if (!reader.opens(OPEN_OBJECT)) return object(reader) && "something that is no object";
  let type: unknown;
  const noteType: Check = () => void (type = reader.value());
  const checked = checkedKeys(reader, (key) => (key === "output_type" ? noteType : IN_ANY_OUTPUT.get(key)));
  const shape = OUTPUTS.get(type);
  if (type === undefined) return 'an output that lacks "output_type"';
  if (typeof type !== "string") return 'an output whose "output_type" is no string';
  if (!shape) return isLater ? undefined : `an output of the unknown type ${quoted(type)}`;
  return shapeFault(`an output of the type ${type} that`, checked, shape, isLater);
}

type Checked = readonly [key: string, fault: string | undefined];

function checkedKeys(reader: JsonReader, checkOf: (key: string) => Check | undefined): Checked[] {
  const checked: Checked[] = [];
  for (let key = reader.firstKey(); key !== undefined; key = reader.nextKey())
    checked.push([key, (checkOf(key) ?? anything)(reader)]);
  return checked;
}

function shapeFault(
  owner: string,
  checked: readonly Checked[],
  shape: Shape,
  mayHaveMore: boolean,
): string | undefined {
  const { required, optional } = shape;
  for (const [key, fault] of checked) {
    const isKnown = required.has(key) || optional?.has(key);
    if (!isKnown && !mayHaveMore) return `${owner} may not have ${quoted(key)}`;
    if (isKnown && fault !== undefined) return `${owner} has ${quoted(key)}, which ${fault}`;
  }
  for (const key of required.keys()) if (!checked.some(([given]) => given === key)) return `${owner} lacks "${key}"`;
  return undefined;
}

function quoted(name: string): string {
  return `"${name.length > 70 ? `${name.slice(0, 70)}…` : name}"`;
}
