// The cache never replaces the results of a later run, such as one in Jupyter. A notebook does not say when it was run,
// so nbpair notes the results that it last knew each notebook to have. Any others came later.
import { field, isArray, isObject, type Json, jsonEqual, stringsIn } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { digest, readEntry, writeCache } from "./cache.ts";
import { type Step, stepsLackingResults } from "./steps.ts";

/**
 * - `none`: the cache may give the notebook its results.
 * - `whole`: the later run is the notebook's result.
 * - `partial`: it left some cells out, or failed. To fill those in from the cache would mix two runs.
 */
export type LaterRun = "none" | "whole" | "partial";

export function noteResults(file: string, { cells }: Notebook): void {
  const results = cells.map(resultDigest);
  if (!jsonEqual(results, notedResults(file))) writeCache(keyOfNote(file), { results });
}

/** `cached` is the notebook with the results that the cache has for its code. */
export function laterRun(file: string, notebook: Notebook, steps: readonly Step[], cached: Notebook): LaterRun {
  const known = new Set(notedResults(file));
  const lacking = new Set(stepsLackingResults(steps, notebook));
  const states = steps.map((step) => {
    const cell = notebook.cells[step.index];
    if (!cell || lacking.has(step)) return "unusable";
    const result = resultDigest(cell);
    if (step.kind !== "code" || result === resultDigest(cached.cells[step.index])) return "cached";
    // It is that of an earlier run, or of other code.
    if (known.has(result)) return "unusable";
    return hasError(cell) && !step.mayFail ? "failed" : "later";
  });
  if (!states.includes("later") && !states.includes("failed")) return "none";
  return states.includes("unusable") || states.includes("failed") ? "partial" : "whole";
}

const keyOfNote = (file: string): string => digest(["results", file]);

const notedResults = (file: string): string[] => stringsIn(field(readEntry(keyOfNote(file)), "results"));

const outputsOf = (cell: Cell | undefined): Json => cell?.outputs?.decode() ?? [];

const resultDigest = (cell: Cell | undefined): string =>
  digest([cell?.executionCount ?? null, joined(outputsOf(cell))]);

function hasError(cell: Cell): boolean {
  const outputs = outputsOf(cell);
  return isArray(outputs) && outputs.some((output) => field(output, "output_type") === "error");
}

/** Editors cut text into lines in their own ways. */
function joined(value: Json): Json {
  if (isArray(value)) return value.every((line) => typeof line === "string") ? value.join("") : value.map(joined);
  return isObject(value) ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, joined(item)])) : value;
}
