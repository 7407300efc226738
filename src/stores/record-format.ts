// A record is a line `nbpair-record VERSION DIGEST` and a line of JSON. Its states share most of their cells, so each
// distinct cell is stored once, and a state lists runs of them.
import { Carried } from "../notebook/carried.ts";
import { type Json, jsonEqual, type JsonObject } from "../notebook/json.ts";
import type { Cell, CellType, Notebook } from "../notebook/model.ts";
import { sameCellInputs, sameResults } from "../notebook/same-cells.ts";
import { latestState, type SyncRecord, withStates } from "../decide/record.ts";
import { digestOf } from "../system/digest.ts";
import { type EarlierRecord, fromEarlierRecord } from "./earlier-records.ts";

const VERSION = 3;
const headOf = (version: number, json: string): string => `nbpair-record ${version} ${digestOf(json)}\n`;
const MOST_ALIKE = 15;

export interface StoredRecord {
  /** The file that the record is named after. */
  readonly file: string;
  /** The pair's other files. */
  readonly twins: readonly string[];
  readonly record: SyncRecord;
}

type Results = [count: number | null, outputs: Json, attachments: Json];
type StoredCell = [type: CellType, source: string, metadata: JsonObject, id: string | null, results?: Results];
/** The number of its metadata, then the start and the length of each run of cells. */
type State = [number, ...number[]];

interface Tables {
  readonly file: string;
  /** Version 1 has none. */
  readonly twins?: readonly string[];
  readonly cells: StoredCell[];
  readonly metadata: JsonObject[];
}

/** Outputs are needed only where a text twin holds them too. */
export function printRecord({ file, twins, record }: StoredRecord, keep: "inputs" | "outputs too"): string {
  const latest = latestState(record);
  const isSame = (a: Cell, b: Cell): boolean =>
    a.id === b.id && sameCellInputs(a, b) && (keep === "inputs" || sameResults(a, b));
  const cells = new Table<Cell>(latest.cells, ({ id, source }) => id ?? source.slice(0, 64), isSame);
  const metadata = new Table<JsonObject>([latest.metadata], () => "", jsonEqual);
  const stored = (cell: Cell): StoredCell => {
    const { type, source, id = null, executionCount = null, outputs, attachments } = cell;
    if (keep === "inputs" || (executionCount ?? outputs ?? attachments ?? null) === null)
      return [type, source, cell.metadata, id];
    return [
      type,
      source,
      cell.metadata,
      id,
      [executionCount, outputs?.decode() ?? null, attachments?.decode() ?? null],
    ];
  };
  const state = (notebook: Notebook): State => {
    if (notebook === latest) return [0, 0, notebook.cells.length];
    const numbers: State = [metadata.numberOf(notebook.metadata, 0)];
    let start = 0;
    let length = 0;
    for (const cell of notebook.cells) {
      const number = cells.numberOf(cell, start + length);
      if (number !== start + length) {
        if (length > 0) numbers.push(start, length);
        start = number;
        length = 0;
      }
      length++;
    }
    if (length > 0) numbers.push(start, length);
    return numbers;
  };
  const states = withStates(record, state);
  const tables: Tables = { file, twins, cells: cells.values.map(stored), metadata: metadata.values };
  const json = `${JSON.stringify({ ...states, ...tables })}\n`;
  return headOf(VERSION, json) + json;
}

/** Undefined for a damaged record, and for one of a later version. */
export function parseRecord(text: string): StoredRecord | undefined {
  const json = text.slice(text.indexOf("\n") + 1);
  const version = Number(text.split(" ", 2)[1]);
  if (version > VERSION || !text.startsWith(headOf(version, json))) return undefined;
  const stored = JSON.parse(json) as Tables & SyncRecord<State> & EarlierRecord<State>;
  const { log, files, stashes } = version === VERSION ? stored : fromEarlierRecord(stored);
  const carried = (value: Json | undefined): Carried | undefined => (value ? Carried.of(value) : undefined);
  const cells = stored.cells.map(({ 0: type, 1: source, 2: own, 3: id, 4: results }): Cell => {
    const cell = { type, source, metadata: own, id: id ?? undefined };
    return results
      ? { ...cell, executionCount: results[0], outputs: carried(results[1]), attachments: carried(results[2]) }
      : cell;
  });
  const notebook = (state: State): Notebook => {
    const own: Cell[] = [];
    for (let i = 1; i < state.length; i += 2) {
      const first = state[i] ?? 0;
      for (let at = first; at < first + (state[i + 1] ?? 0); at++) own.push(cells[at] as Cell);
    }
    return { cells: own, metadata: stored.metadata[state[0]] ?? {} };
  };
  return { file: stored.file, twins: stored.twins ?? [], record: withStates({ log, files, stashes }, notebook) };
}

/** Numbers values, giving equal ones one number. It starts with `first`, which keep their places. */
class Table<Value> {
  readonly values: Value[];
  readonly #keyOf: (value: Value) => string;
  readonly #isSame: (a: Value, b: Value) => boolean;
  readonly #byKey = new Map<string, number[]>();
  #listed = 0;

  constructor(first: readonly Value[], keyOf: (value: Value) => string, isSame: (a: Value, b: Value) => boolean) {
    this.values = [...first];
    this.#keyOf = keyOf;
    this.#isSame = isSame;
  }

  numberOf(value: Value, likely: number): number {
    const { values } = this;
    const there = values[likely];
    if (there === value || (there !== undefined && this.#isSame(there, value))) return likely;
    for (; this.#listed < values.length; this.#listed++) {
      const key = this.#keyOf(values[this.#listed] as Value);
      // Missing an equal value only stores it twice, and a long list would make this quadratic.
      this.#byKey.set(key, [this.#listed].concat(this.#byKey.get(key)?.slice(0, MOST_ALIKE) ?? []));
    }
    const alike = this.#byKey.get(this.#keyOf(value));
    return alike?.find((each) => this.#isSame(values[each] as Value, value)) ?? values.push(value) - 1;
  }
}
