import { treatmentsOf } from "../../config/treatments.ts";
import { executeNotebook } from "../../execute/execute.ts";
import { placeFailure } from "../../execute/place-failure.ts";
import { field, isArray, type Json, stringField } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Transformed } from "../../twin/subject.ts";
import type { Execution, Occasion } from "./edits.ts";

/** Jupytext's `--execute`. */
export async function executeStep(
  given: Notebook,
  execution: Execution,
  { subject, settings, ran }: Occasion,
): Promise<Transformed> {
  const { when, runPath, showsOutput } = execution;
  if (when === "outdated" && ran && hasRun(given, ran)) return { notebook: given, findings: [] };
  const overrides = { mode: "force", ...(runPath !== undefined && { run_path: runPath }) } as const;
  const { notebook, findings } = await executeNotebook(given, {
    file: subject.file,
    settings: settings.run,
    overrides,
  });
  const failures = findings.map((finding) =>
    placeFailure({ ...finding, file: finding.file ?? subject.file }, given, subject.locate),
  );
  return {
    notebook,
    findings: showsOutput && notebook !== given ? [...printed(notebook, subject.file), ...failures] : failures,
  };
}

function hasRun(notebook: Notebook, ran: Notebook): boolean {
  const [now, before] = [cellsToRun(notebook), cellsToRun(ran)];
  return (
    now.length === before.length &&
    now.every((cell, i) => cell.source === before[i]?.source && typeof cell.executionCount === "number")
  );
}

function cellsToRun(notebook: Notebook): Cell[] {
  const treatments = treatmentsOf(notebook);
  return notebook.cells.filter(({ source }, i) => !treatments[i]?.isSkipped && source.trim() !== "");
}

function printed({ cells }: Notebook, file: string): Finding[] {
  const textOf = (output: Json): string => {
    const text =
      stringField(output, "output_type") === "stream" ? field(output, "text") : field(output, "data", "text/plain");
    return [text ?? []]
      .flat()
      .filter((line) => typeof line === "string")
      .join("");
  };
  return cells.flatMap(({ outputs }, i): Finding[] => {
    const decoded = outputs?.decode();
    const detail = isArray(decoded) ? decoded.map(textOf).join("") : "";
    return detail === "" ? [] : [{ kind: "output", severity: "info", file, cell: i + 1, message: "printed", detail }];
  });
}
