import type { JsonObject } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Finding } from "../report/finding.ts";

/** The notebook that is being transformed, as its user knows it. */
export interface Subject {
  /** Absolute. Findings name it, and tools and their settings are looked for near it. */
  readonly file: string;
  readonly formatOptions: JsonObject;
  /** Where a line of a cell stands in a text twin. Both arguments count from 0, the result from 1. */
  locate?(cellIndex: number, lineInCell: number): { readonly file: string; readonly line: number } | undefined;
}

export interface Transformed {
  readonly notebook: Notebook;
  readonly findings: readonly Finding[];
}
