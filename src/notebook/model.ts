import type { Carried } from "./carried.ts";
import type { JsonObject } from "./json.ts";
import type { Member, Span } from "./json-reader.ts";

export type CellType = "code" | "markdown" | "raw";
export const CELL_TYPES: readonly CellType[] = ["code", "markdown", "raw"];

/** Cells and notebooks are values. Change one with a spread: that keeps its `origin`, and with it its bytes. */
export interface Cell {
  readonly type: CellType;
  readonly source: string;
  readonly metadata: JsonObject;
  /** A cell without one is given one when it is written to a notebook of nbformat 4.5 or later. */
  readonly id?: string | undefined;
  readonly executionCount?: number | null | undefined;
  /** The `outputs` array. Absent means none. */
  readonly outputs?: Carried | undefined;
  readonly attachments?: Carried | undefined;
  readonly origin?: Origin<Cell> | undefined;
}

export interface Notebook {
  readonly cells: readonly Cell[];
  readonly metadata: JsonObject;
  /** The minor version of nbformat 4. Absent means the current one. */
  readonly minor?: number | undefined;
  readonly origin?: Origin<Notebook> | undefined;
}

/** Where a cell or a notebook was read from. The writer copies these bytes for all that still equals `value`. */
export interface Origin<T> extends Span {
  readonly bytes: Uint8Array;
  /** A cell's are not noted, since most cells are never edited. */
  readonly members?: readonly Member[];
  readonly value: T;
}
