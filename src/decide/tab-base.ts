// What is remembered of a tab: the version that it last loaded or saved. Its editor keeps that for it.
import { matchCells } from "../merge/match-cells.ts";
import type { Carried } from "../notebook/carried.ts";
import type { Cell, Notebook } from "../notebook/model.ts";

/** Short, and the same however an editor spells the outputs. It is empty if there are none. */
export type Fingerprint = (outputs: Carried | undefined) => string;

/** A cell's run count and the fingerprint of its outputs. It is empty for a cell that has neither. */
export type Result = string;

export interface Base {
  /** It has no outputs, and its cells have the ids that they have in the tab. */
  readonly inputs: Notebook;
  /** For each cell, the result that the tab and the disk had in common. */
  readonly results: readonly Result[];
  /** Undefined outside a repository. */
  readonly branch: string | undefined;
  /** Whether the pair was in step, so that an editor's own save can be merged from here. */
  readonly isAgreed: boolean;
  readonly overruled?: Overruled | undefined;
  /** After a save while a hook runner was at work, which may yet roll the file back: the base if it does not. */
  readonly ifKept?: Base | undefined;
}

/** An edit that a save of the tab has replaced, and that no twin holds. */
export interface Overruled {
  readonly before: Notebook;
  readonly after: Notebook;
}

export function resultOf({ executionCount, outputs }: Cell, fingerprint: Fingerprint): Result {
  const print = fingerprint(outputs);
  return typeof executionCount === "number" ? `${executionCount}:${print}` : print;
}

export function inputsOf(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) => ({ ...cell, outputs: undefined, executionCount: null }));
  return { ...notebook, cells };
}

/** The results of one version, put in the order of another's cells. */
export function resultsFor(notebook: Notebook, from: Pick<Base, "inputs" | "results"> | undefined): Result[] {
  const matches = matchCells(from?.inputs.cells ?? [], notebook.cells);
  return matches.map((i) => from?.results[i ?? -1] ?? "");
}
