// What a kernel is asked to do for a notebook, and what comes of it.
import type { RunSettings } from "../config/run-settings.ts";
import { treatmentsOf } from "../config/treatments.ts";
import { stalePositions } from "../decide/stale.ts";
import { Carried, sameCarried } from "../notebook/carried.ts";
import { type Json, jsonEqual, type JsonObject, stringField, without } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { codeOf } from "./cell-code.ts";
import { layered, settingsIn } from "./notebook-settings.ts";
import { listField } from "./protocol.ts";

export type Step = {
  /** Of the cell, from 0. */
  readonly index: number;
  readonly timeout: number;
} & (
  | { readonly kind: "code"; readonly code: string; readonly mayFail: boolean }
  | { readonly kind: "expressions"; readonly expressions: readonly string[] }
);

/** Plain JSON, as the cache keeps it. */
export type StepResult = {
  /** A code cell's outputs, or a Markdown cell's `user_expressions`. */
  readonly values: readonly Json[];
  readonly count: number | null;
  readonly failed: boolean;
};

export type Results = {
  /** One for each step. */
  readonly steps: readonly StepResult[];
  /** For the notebook: `language_info`, and `widgets` if it has any. */
  readonly metadata: JsonObject;
};

export type Expressions = (markdownCell: Cell) => readonly string[];

const DEFAULT_TIMEOUT = 30;

export function stepsOf(notebook: Notebook, file: string, settings: RunSettings, named?: Expressions): Step[] {
  const treatments = treatmentsOf(notebook);
  return notebook.cells.flatMap((cell, index): Step[] => {
    const expressions = cell.type === "markdown" ? [...new Set(named?.(cell))] : [];
    if (treatments[index]?.isSkipped && expressions.length === 0) return [];
    const own = layered(settings, settingsIn(cell.metadata, { cell: index + 1 }));
    const timeout = own.timeout ?? DEFAULT_TIMEOUT;
    if (cell.type === "markdown") return [{ kind: "expressions", index, timeout, expressions }];
    const mayFail = own.allow_errors === true || treatments[index]?.mayFail === true;
    return [{ kind: "code", index, timeout, code: codeOf(cell, index + 1, file), mayFail }];
  });
}

export const isBlank = (step: Step): boolean => step.kind === "code" && step.code.trim() === "";

/** A stale output is as good as none. */
export function stepsLackingResults(steps: readonly Step[], notebook: Notebook): Step[] {
  const stale = new Set(stalePositions(notebook));
  return steps.filter((step) => stale.has(step.index) || lacksResult(step, notebook));
}

/** A cell that ran and printed nothing lacks nothing: it has its execution count. */
function lacksResult(step: Step, { cells }: Notebook): boolean {
  const cell = cells[step.index];
  if (step.kind === "code") return !isBlank(step) && !cell?.executionCount && (cell?.outputs?.isEmpty ?? true);
  const known = listField(cell?.metadata, "user_expressions").map((entry) => stringField(entry, "expression"));
  return step.expressions.some((expression) => !known.includes(expression));
}

/** Whether `withResults` has nothing to add. */
export function holdsResults({ cells, metadata }: Notebook, steps: readonly Step[], results: Results): boolean {
  const holds = (step: Step, i: number): boolean => {
    const cell = cells[step.index];
    const result = results.steps[i];
    if (!cell || !result) return false;
    if (step.kind !== "code") return jsonEqual(listField(cell.metadata, "user_expressions"), result.values);
    return (cell.executionCount ?? null) === result.count && sameCarried(cell.outputs, Carried.of(result.values));
  };
  return (
    steps.every(holds) && Object.entries(results.metadata).every(([key, value]) => jsonEqual(metadata[key], value))
  );
}

export function withResults(notebook: Notebook, steps: readonly Step[], results: Results): Notebook {
  const cells = [...notebook.cells];
  steps.forEach((step, i) => {
    const cell = cells[step.index];
    const result = results.steps[i];
    if (!cell || !result) return;
    cells[step.index] = withResult(cell, result);
  });
  // The state of earlier widgets is of no use now, unless a skipped cell still shows one.
  const ran = new Set(steps.map(({ index }) => index));
  const keepsOutputs = cells.some((cell, i) => !ran.has(i) && cell.outputs?.isEmpty === false);
  const metadata = keepsOutputs ? notebook.metadata : without(notebook.metadata, "widgets");
  return { ...notebook, cells, metadata: { ...metadata, ...results.metadata } };
}

function withResult(cell: Cell, { values, count }: StepResult): Cell {
  if (cell.type !== "code") return { ...cell, metadata: { ...cell.metadata, user_expressions: values } };
  // The timings of an earlier run go.
  const metadata = without(cell.metadata, "execution");
  return { ...cell, outputs: Carried.of(values), executionCount: count, metadata };
}
