import { hunks } from "../../merge/sequence-diff.ts";

/** A row of a side-by-side view: an index into each list, or none where that list has nothing to show. */
export interface Row {
  readonly before: number | undefined;
  readonly after: number | undefined;
}

/** Two lists side by side, as stretches of rows that are equal and that differ, in turn. */
export function stretches(before: readonly string[], after: readonly string[]): { isEqual: boolean; rows: Row[] }[] {
  let i = 0;
  let j = 0;
  const upTo = (aEnd: number, bEnd: number): Row[] => {
    const rows: Row[] = [];
    while (i < aEnd || j < bEnd) rows.push({ before: i < aEnd ? i++ : undefined, after: j < bEnd ? j++ : undefined });
    return rows;
  };
  const found = hunks(before, after).flatMap(({ aStart, aEnd, bStart, bEnd }) => [
    { isEqual: true, rows: upTo(aStart, bStart) },
    { isEqual: false, rows: upTo(aEnd, bEnd) },
  ]);
  return [...found, { isEqual: true, rows: upTo(before.length, after.length) }];
}
