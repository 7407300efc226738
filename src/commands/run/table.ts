import type { NotebookRun } from "./run.ts";
import { table } from "../../terminal/table.ts";
import { printableLine } from "../../system/printable.ts";

const HEADINGS = ["Notebook", "Method", "Time", "Result"];

export function runTable(runs: readonly NotebookRun[]): string | undefined {
  if (runs.length === 0) return undefined;
  const rows = [
    HEADINGS,
    ...runs.map(({ file, method, seconds, result }) => [printableLine(file), method, duration(seconds), result]),
  ];
  return table(rows, ["Time"]);
}

export function duration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}
