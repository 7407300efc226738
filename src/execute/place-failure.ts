import type { Finding } from "../notebook/finding.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Subject } from "../twin/subject.ts";
import { inCell } from "./messages.ts";

const LINES_AROUND = 4;

/** Adds the cell's code to a failure, and moves it to its line in the text twin, if there is one. */
export function placeFailure(failure: Finding, notebook: Notebook, locate: Subject["locate"]): Finding {
  const { cell = 0, line } = failure;
  const lines = notebook.cells[cell - 1]?.source.split("\n");
  if (!lines) return failure;
  const at = (line ?? 1) - 1;
  const first = Math.max(0, at - LINES_AROUND);
  const shown = lines.slice(first, first + 2 * LINES_AROUND + 1);
  const excerpt = shown.map((text, i) => `${first + i + 1 === line ? ">" : "|"} ${text.slice(0, 200)}`);
  if (first + shown.length < lines.length) excerpt.push("| ...");
  const detail = [excerpt.join("\n"), failure.detail].filter(Boolean).join("\n\n");
  const inText = locate?.(cell - 1, at);
  if (!inText) return { ...failure, detail };
  return { ...failure, ...inText, cell: undefined, message: inCell(cell, failure.message), detail };
}
