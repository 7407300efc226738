// A record is a line `nbpair-record VERSION DIGEST` and a line of JSON. Its states share most of their cells, so each
// distinct cell is stored once, and a state lists runs of them.
import { createHash } from "node:crypto";
import { Carried } from "../notebook/carried.ts";
import { type Json, jsonEqual, type JsonObject } from "../notebook/json.ts";
import type { Cell, CellType, Notebook } from "../notebook/model.ts";
import { sameResults } from "../sync/agreement.ts";
import { sameCellInputs } from "../sync/changes.ts";
import type { Carry, SyncRecord } from "../sync/policy/record.ts";

const HEAD = "nbpair-record 1";
const MOST_ALIKE = 15;

export interface StoredRecord {
  /** The file that the record is named after. */
  readonly file: string;
  readonly record: SyncRecord;
}

type Results = [count: number | null, outputs: Json, attachments: Json];
type StoredCell = [type: CellType, source: string, metadata: JsonObject, id: string | null, results?: Results];
/** The number of its metadata, then the start and the length of each run of cells. */
type State = [number, ...number[]];

type StoredCarry = Omit<Carry, "before" | "after"> & { readonly before: State; readonly after: State };

interface StoredStates extends Omit<SyncRecord, "agreed" | "carries" | "shelved" | "pending" | "provisional"> {
  readonly agreed: State;
  readonly carries: StoredCarry[];
  readonly shelved?: State | undefined;
  readonly pending?: { target: State; digests: SyncRecord["stamps"] } | undefined;
  readonly provisional?: { time: number; writes: StoredCarry[]; previous: StoredStates | undefined } | undefined;
}

interface Stored extends StoredStates {
  readonly file: string;
  readonly cells: StoredCell[];
  readonly metadata: JsonObject[];
}

export function digestOf(content: string | Uint8Array): string {
  return createHash("sha1").update(content).digest("hex");
}

/** Outputs are needed only where a text twin holds them too. */
export function printRecord({ file, record }: StoredRecord, keep: "inputs" | "outputs too"): string {
  const isSame = (a: Cell, b: Cell): boolean =>
    a.id === b.id && sameCellInputs(a, b) && (keep === "inputs" || sameResults(a, b));
  const cells = new Table<Cell>(({ id, source }) => id ?? source.slice(0, 64), isSame);
  const metadata = new Table<JsonObject>(() => "", jsonEqual);
  const stored = (cell: Cell): StoredCell => {
    const { type, source, id = null, executionCount = null, outputs, attachments } = cell;
    if (keep === "inputs") return [type, source, cell.metadata, id];
    return [
      type,
      source,
      cell.metadata,
      id,
      [executionCount, outputs?.decode() ?? null, attachments?.decode() ?? null],
    ];
  };
  const state = (notebook: Notebook): State => {
    const numbers: State = [metadata.numberOf(notebook.metadata)];
    let start = -1;
    let length = 0;
    for (const cell of notebook.cells) {
      const number = cells.numberOf(cell);
      if (number !== start + length) {
        if (length > 0) numbers.push(start, length);
        [start, length] = [number, 0];
      }
      length++;
    }
    if (length > 0) numbers.push(start, length);
    return numbers;
  };
  const carry = (each: Carry): StoredCarry => ({ ...each, before: state(each.before), after: state(each.after) });
  const states = ({ agreed, carries, shelved, pending, provisional, ...others }: SyncRecord): StoredStates => ({
    ...others,
    agreed: state(agreed),
    carries: carries.map(carry),
    shelved: shelved && state(shelved),
    pending: pending && { ...pending, target: state(pending.target) },
    provisional: provisional && {
      ...provisional,
      writes: provisional.writes.map(carry),
      previous: provisional.previous && states(provisional.previous),
    },
  });
  const rest = { ...states(record), file };
  const json = `${JSON.stringify({ ...rest, cells: cells.values.map(stored), metadata: metadata.values })}\n`;
  return `${HEAD} ${digestOf(json)}\n${json}`;
}

/** Undefined for a damaged record, and for one of another version. */
export function parseRecord(text: string): StoredRecord | undefined {
  const json = text.slice(text.indexOf("\n") + 1);
  if (!text.startsWith(`${HEAD} ${digestOf(json)}\n`)) return undefined;
  const { file, cells: storedCells, metadata, ...rest } = JSON.parse(json) as Stored;
  const carried = (value: Json | undefined): Carried | undefined => (value ? Carried.of(value) : undefined);
  const cells = storedCells.map(({ 0: type, 1: source, 2: own, 3: id, 4: results }): Cell => {
    const cell = { type, source, metadata: own, id: id ?? undefined };
    return results
      ? { ...cell, executionCount: results[0], outputs: carried(results[1]), attachments: carried(results[2]) }
      : cell;
  });
  const notebook = ([number, ...runs]: State): Notebook => ({
    cells: runs.flatMap((start, i) => (i % 2 === 0 ? cells.slice(start, start + (runs[i + 1] ?? 0)) : [])),
    metadata: metadata[number] ?? {},
  });
  const carry = (each: StoredCarry): Carry => ({ ...each, before: notebook(each.before), after: notebook(each.after) });
  const record = ({ agreed, carries, shelved, pending, provisional, ...others }: StoredStates): SyncRecord => ({
    ...others,
    agreed: notebook(agreed),
    carries: carries.map(carry),
    shelved: shelved && notebook(shelved),
    pending: pending && { ...pending, target: notebook(pending.target) },
    provisional: provisional && {
      ...provisional,
      writes: provisional.writes.map(carry),
      previous: provisional.previous && record(provisional.previous),
    },
  });
  return { file, record: record(rest) };
}

/** Numbers values, giving equal ones one number. */
class Table<Value> {
  readonly values: Value[] = [];
  readonly #keyOf: (value: Value) => string;
  readonly #isSame: (a: Value, b: Value) => boolean;
  readonly #known = new Map<Value, number>();
  readonly #byKey = new Map<string, number[]>();

  constructor(keyOf: (value: Value) => string, isSame: (a: Value, b: Value) => boolean) {
    this.#keyOf = keyOf;
    this.#isSame = isSame;
  }

  numberOf(value: Value): number {
    const known = this.#known.get(value);
    if (known !== undefined) return known;
    const key = this.#keyOf(value);
    const alike = this.#byKey.get(key);
    let number = alike?.find((each) => this.#isSame(this.values[each] as Value, value));
    if (number === undefined) {
      number = this.values.push(value) - 1;
      // Missing an equal value only stores it twice, and a long list would make this quadratic.
      this.#byKey.set(key, alike ? [number, ...alike.slice(0, MOST_ALIKE)] : [number]);
    }
    this.#known.set(value, number);
    return number;
  }
}
