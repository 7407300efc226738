import { matchCells } from "../merge/match-cells.ts";
import { field, type JsonObject, without } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { comparableCode } from "./cell-code.ts";

/**
 * Puts what a run added to `before`, which gave `after`, into the notebook as it is `now`. A cell that was edited
 * meanwhile gets its outputs too, as in Jupyter, but no run count: it is stale.
 */
export function transferResults(before: Notebook, after: Notebook, now: Notebook): Notebook {
  const matches = matchCells(before.cells, now.cells);
  const cells = now.cells.map((cell, j): Cell => {
    const i = matches[j] ?? -1;
    const ran = after.cells[i];
    if (!ran || ran === before.cells[i] || ran.type !== cell.type) return cell;
    if (cell.type !== "code") return { ...cell, metadata: taking(["user_expressions"], ran.metadata, cell.metadata) };
    const metadata = taking(["execution"], ran.metadata, cell.metadata);
    const isEdited = comparableCode(cell.source) !== comparableCode(ran.source);
    return { ...cell, outputs: ran.outputs, executionCount: isEdited ? null : ran.executionCount, metadata };
  });
  return { ...now, cells, metadata: taking(["language_info", "widgets"], after.metadata, now.metadata) };
}

function taking(keys: readonly string[], from: JsonObject, into: JsonObject): JsonObject {
  return keys.reduce((metadata, key) => {
    const value = field(from, key);
    return value === undefined ? without(metadata, key) : { ...metadata, [key]: value };
  }, into);
}
