// A cleared run count is the one mark of a stale cell. Every editor shows it, every clone sees it, and every run removes it.
import type { Cell, Notebook } from "../notebook/model.ts";

/** The positions of the cells whose outputs are not the result of their code. */
export function stalePositions({ cells, metadata }: Notebook): number[] {
  const isFromColab = metadata.colab !== undefined;
  if (isFromColab || !cells.some(hasCount)) return [];
  return cells.flatMap((cell, position) => (hasOutputs(cell) && !hasCount(cell) ? [position] : []));
}

const hasCount = ({ executionCount }: Cell): boolean => typeof executionCount === "number";
const hasOutputs = ({ outputs }: Cell): boolean => outputs !== undefined && !outputs.isEmpty;
