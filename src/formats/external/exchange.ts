// The .ipynb files that go to and come from a program that reads and writes a format for us.
import { MINOR_WITH_IDS } from "../../notebook/cell-ids.ts";
import type { JsonObject } from "../../notebook/json.ts";
import { JUPYTER_LAYOUT, printJson } from "../../notebook/json-printer.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { attempt, Problem } from "../../notebook/problem.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { splitLines } from "../../notebook/source-lines.ts";
import type { FormatContext, ProgramRunner } from "../format.ts";
import { cellFilterIn, filteredFor, shownOfNotebook } from "../metadata-filter.ts";
import { formatOptions } from "../notebook-metadata.ts";

type Call = Parameters<ProgramRunner>[0];

export function textFrom(call: Call, { runProgram }: FormatContext): string {
  if (runProgram) return runProgram(call);
  throw new Problem(`needs the program ${call.program}, and no program can be started from here`, {
    advice: "Pass `runProgram` in the format's context, or use the command line.",
  });
}

/** Inputs only, and without the program's layout, so that a new .ipynb file is laid out as Jupyter saves it. */
export function notebookFrom(call: Call, context: FormatContext): Notebook {
  const bytes = new TextEncoder().encode(textFrom(call, context));
  const read = attempt(() => readIpynb(bytes));
  if (read instanceof Problem) {
    const advice = `Check that \`${call.program} --version\` works and is recent.`;
    throw new Problem(`${call.program} gave a notebook that ${read.message}`, { advice });
  }
  const cells = read.cells.map(({ type, source, metadata, id }) => ({ type, source, metadata, id }));
  return { cells, metadata: read.metadata, minor: read.minor };
}

export function shownMetadata(metadata: JsonObject, context: FormatContext): JsonObject {
  return shownOfNotebook(metadata, formatOptions(metadata, context));
}

/** The inputs as an .ipynb text with `metadata` for its own. A cell without an id is not given one. */
export function inputsOf(notebook: Notebook, metadata: JsonObject, context: FormatContext): string {
  const filter = cellFilterIn(formatOptions(notebook.metadata, context));
  const minor = notebook.minor ?? MINOR_WITH_IDS;
  const cellJson = (cell: Cell): JsonObject => ({
    cell_type: cell.type,
    metadata: filteredFor(context.purpose ?? "conversion", cell.metadata, filter),
    source: splitLines(cell.source),
    ...(cell.id !== undefined && minor >= MINOR_WITH_IDS && { id: cell.id }),
    ...(cell.type === "code" && { execution_count: null, outputs: [] }),
  });
  const cells = notebook.cells.map(cellJson);
  return printJson({ cells, metadata, nbformat: 4, nbformat_minor: minor }, JUPYTER_LAYOUT);
}
