import type { Member, Span } from "./json-reader.ts";

/** Where a cell or a notebook was read from. The writer copies these bytes for all that still equals `value`. */
export interface Origin<T> extends Span {
  readonly bytes: Uint8Array;
  readonly members: readonly Member[];
  readonly value: T;
}
