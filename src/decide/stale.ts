// A cleared run count is the one mark of a stale cell. Every editor shows it, every clone sees it, and every run removes it.
import { sameCarried } from "../notebook/carried.ts";
import { field, isArray, isNumber } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { sameResults } from "../notebook/same-cells.ts";
import { haveSameWords, withoutLayout } from "../merge/layout.ts";

export const hasCount = ({ executionCount }: Cell): boolean => typeof executionCount === "number";
export const hasOutputs = ({ outputs }: Cell): boolean => outputs !== undefined && !outputs.isEmpty;
export const staled = (cell: Cell): Cell => (hasCount(cell) ? { ...cell, executionCount: null } : cell);

/** The positions of the cells whose outputs are not the result of their code. */
export function stalePositions({ cells, metadata }: Notebook): number[] {
  const isFromColab = metadata.colab !== undefined;
  const uncounted = cells.flatMap((cell, position) => (hasOutputs(cell) && !hasCount(cell) ? [position] : []));
  if (isFromColab || uncounted.length === 0) return [];
  const keepsCounts = cells.some(hasCount) || cells.some(hasCountInOutputs);
  return keepsCounts ? uncounted : [];
}

/** The value of a cell's last line repeats the count, and keeps it when the cell's own is cleared. */
function hasCountInOutputs({ outputs }: Cell): boolean {
  const list = outputs?.decode();
  return isArray(list) && list.some((output) => isNumber(field(output, "execution_count")));
}

/** After a sync, the result that a cell had in the notebook's file keeps its count only under the same code. */
export function staledByEdits(notebook: Notebook): Notebook {
  return withCellsStaled(notebook, (cell) => {
    const read = cell.origin?.value ?? cell;
    if (read.source === cell.source || !sameResults(read, cell)) return false;
    return withoutLayout(read.source) !== withoutLayout(cell.source);
  });
}

/** After a pipe or a formatter, it keeps its count unless words or numbers have changed. */
export function staledByTransforms(notebook: Notebook, given: Notebook): Notebook {
  const sources = new Map(given.cells.map(({ origin, source }) => [origin?.value, source]));
  return withCellsStaled(notebook, ({ origin, source }) => {
    const before = origin && sources.get(origin.value);
    return before !== undefined && !haveSameWords(before, source);
  });
}

/** After a merge, it keeps its count only if one of the versions has this result below the very same code. */
export function staledByMerge(merged: Notebook, versions: readonly Notebook[]): Notebook {
  const runOf = ({ cells }: Notebook): { cell: Cell; code: string }[] =>
    cells.flatMap((cell) => (isCode(cell) ? [{ cell, code: withoutLayout(cell.source) }] : []));
  const run = runOf(merged);
  const current = new Set<Cell>();
  for (const other of versions.map(runOf)) {
    for (const [i, { cell, code }] of run.entries()) {
      const ran = other[i];
      if (ran?.code !== code) break;
      if (hasCount(ran.cell) && sameCarried(ran.cell.outputs, cell.outputs)) current.add(cell);
    }
  }
  return withCellsStaled(merged, (cell) => isCode(cell) && !current.has(cell));
}

export const isCode = ({ type, source }: Cell): boolean => type === "code" && source.trim() !== "";

function withCellsStaled(notebook: Notebook, isStale: (cell: Cell) => boolean): Notebook {
  const cells = notebook.cells.map((cell) => (hasCount(cell) && isStale(cell) ? staled(cell) : cell));
  return cells.every((cell, i) => cell === notebook.cells[i]) ? notebook : { ...notebook, cells };
}
