import { JsonReader, type Member, type Span } from "./json-reader.ts";

/** Where a cell or a notebook was read from. The writer copies these bytes for all that still equals `value`. */
export interface Origin<T> extends Span {
  readonly bytes: Uint8Array;
  /** A cell's are not noted, since most cells are never edited. */
  readonly members?: readonly Member[];
  readonly value: T;
}

export function membersOf({ bytes, start, members }: Omit<Origin<unknown>, "value">): readonly Member[] {
  if (members) return members;
  const reader = new JsonReader(bytes, start);
  return reader.members(() => reader.skip());
}
