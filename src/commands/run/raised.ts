import { stripVTControlCharacters } from "node:util";
import { treatmentsOf } from "../../config/treatments.ts";
import { errorOf } from "../../execute/output-area.ts";
import type { Notebook } from "../../notebook/model.ts";
import { storedOutputs } from "../../render/stored.ts";

export interface Raised {
  /** From 1. */
  readonly cell: number;
  readonly name: string;
  readonly message: string;
}

/** The errors that a finished run went past. That of a cell which is tagged to raise one is no news. */
export function raisedIn(notebook: Notebook): Raised[] {
  const treatments = treatmentsOf(notebook);
  return notebook.cells.flatMap((cell, position) => {
    if (treatments[position]?.isSkipped || treatments[position]?.mayFail) return [];
    const error = storedOutputs(cell).findLast((output) => output.output_type === "error");
    if (!error) return [];
    const { ename, evalue } = errorOf(error);
    return { cell: position + 1, name: stripVTControlCharacters(ename), message: stripVTControlCharacters(evalue) };
  });
}
