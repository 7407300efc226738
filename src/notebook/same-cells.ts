import { sameCarried } from "./carried.ts";
import { jsonEqual } from "./json.ts";
import type { Cell } from "./model.ts";

export function sameCellInputs(a: Cell, b: Cell | undefined): boolean {
  return a === b || (a.type === b?.type && a.source === b.source && jsonEqual(a.metadata, b.metadata));
}

export function sameResults(a: Cell, b: Cell): boolean {
  return (
    (a.executionCount ?? null) === (b.executionCount ?? null) &&
    sameCarried(a.outputs, b.outputs) &&
    sameCarried(a.attachments, b.attachments)
  );
}
