import type { NotebookRun } from "../operations/run/run.ts";
import { printableLine } from "./terminal.ts";

const HEADINGS = ["Notebook", "Method", "Time", "Result"];

export function runTable(runs: readonly NotebookRun[]): string | undefined {
  if (runs.length === 0) return undefined;
  const rows = [
    HEADINGS,
    ...runs.map(({ file, method, seconds, result }) => [printableLine(file), method, duration(seconds), result]),
  ];
  const widths = HEADINGS.map((_, i) => rows.reduce((widest, row) => Math.max(widest, row[i]?.length ?? 0), 0));
  const aligned = (text: string, i: number): string =>
    HEADINGS[i] === "Time" ? text.padStart(widths[i] ?? 0) : text.padEnd(widths[i] ?? 0);
  return rows.map((row) => `${row.map(aligned).join("  ").trimEnd()}\n`).join("");
}

export function duration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}
