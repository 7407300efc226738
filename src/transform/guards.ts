import type { Cell, Notebook } from "../notebook/model.ts";
import { stalePositions } from "../decide/stale.ts";
import type { Finding } from "../notebook/finding.ts";
import { errorOutput, outOfOrder, outputTooLarge, staleOutputs } from "./messages.ts";
import { treatmentsOf } from "../config/treatments.ts";
import { outputsIn } from "./outputs.ts";
import type { GuardSettings } from "../config/transform-settings.ts";
import { bytesIn } from "../config/size.ts";

/** What the guards object to. Findings name a cell, and no file. */
export function guard(notebook: Notebook, settings: GuardSettings): Finding[] {
  const { cells } = notebook;
  const treatments = settings.forbid_errors ? treatmentsOf(notebook) : [];
  const limit = settings.max_output_size === undefined ? undefined : bytesIn(settings.max_output_size);
  const stale = new Set(settings.stale ? stalePositions(notebook) : []);
  const findings = cells.flatMap((cell, i) => {
    const found = [
      ...(limit === undefined ? [] : tooLarge(cell, limit)),
      ...(settings.forbid_errors && !treatments[i]?.mayFail ? errors(cell) : []),
      ...(stale.has(i) ? [staleOutputs] : []),
    ];
    return found.map((finding) => ({ ...finding, cell: i + 1 }));
  });
  return settings.require_order ? [...findings, ...firstOutOfOrder(cells)] : findings;
}

function tooLarge({ outputs }: Cell, limit: number): Finding[] {
  const size = outputsIn(outputs).reduce((sum, { span }) => sum + span.end - span.start, 0);
  return size > limit ? [outputTooLarge(size, limit)] : [];
}

function errors(cell: Cell): Finding[] {
  const error = outputsIn(cell.outputs).find((each) => each.is("error"));
  return error
    ? [errorOutput([error.field("ename"), error.field("evalue")].filter((part) => typeof part === "string"))]
    : [];
}

/** One cell that was run again upsets all that follow it, so only the first place is named. */
function firstOutOfOrder(cells: readonly Cell[]): Finding[] {
  let above: { cell: number; count: number } | undefined;
  for (const [i, { executionCount }] of cells.entries()) {
    if (typeof executionCount !== "number") continue;
    const here = { cell: i + 1, count: executionCount };
    if (above && here.count <= above.count) return [outOfOrder(here, above)];
    above = here;
  }
  return [];
}
