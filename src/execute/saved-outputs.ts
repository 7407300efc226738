// `run` keeps the outputs of a text that is paired with no .ipynb in one beside it. This finds them again.
import path from "node:path";
import { matchCells } from "../merge/match-cells.ts";
import type { Finding } from "../notebook/finding.ts";
import { jsonEqual } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import { readIpynb } from "../notebook/read-ipynb.ts";
import { decodeNotebook } from "../system/encoding.ts";
import { readFile } from "../system/files.ts";
import { originOf } from "./cache.ts";
import { codeIn, comparableCode } from "./cell-code.ts";
import { outputsAreOlder, outputsNotTaken } from "./messages.ts";

export interface SavedOutputs {
  readonly notebook: Notebook;
  /** The .ipynb, if it holds nothing but the text's cells and their outputs. */
  readonly holder?: string | undefined;
  readonly findings: readonly Finding[];
}

export function notebookBeside(textFile: string): string {
  const { dir, name } = path.parse(textFile);
  return path.join(dir, `${name}.ipynb`);
}

/** The text's notebook with the outputs of the cells that were not edited since. `twins` are all its text files. */
export function savedOutputs(text: Notebook, textFile: string, twins: readonly string[]): SavedOutputs | undefined {
  const file = notebookBeside(textFile);
  const saved = hasOutputs(text) ? undefined : notebookIn(file);
  if (!saved || codeIn(text).length === 0) return undefined;
  const isMadeFromText = twins.includes(originOf(file, saved) ?? "");
  const hasSameCode = jsonEqual(codeIn(text), codeIn(saved));
  if (!isMadeFromText && !hasSameCode) {
    return { notebook: text, findings: hasOutputs(saved) ? [outputsNotTaken(textFile, path.basename(file))] : [] };
  }
  const matches = matchCells(saved.cells, text.cells);
  const cells = text.cells.map((cell, i) => {
    const ran = saved.cells[matches[i] ?? -1];
    const isSame =
      cell.type === "code" && ran?.type === "code" && comparableCode(ran.source) === comparableCode(cell.source);
    return isSame ? { ...cell, outputs: ran.outputs, executionCount: ran.executionCount } : cell;
  });
  const sources = ({ cells }: Notebook): string[] => cells.map(({ source }) => comparableCode(source));
  return {
    notebook: {
      ...text,
      cells,
      metadata: { ...text.metadata, ...(saved.metadata.widgets !== undefined && { widgets: saved.metadata.widgets }) },
    },
    holder: isMadeFromText || jsonEqual(sources(text), sources(saved)) ? file : undefined,
    findings: hasSameCode ? [] : [outputsAreOlder(textFile, path.basename(file))],
  };
}

const hasOutputs = ({ cells }: Notebook): boolean => cells.some(({ outputs }) => outputs?.isEmpty === false);

/** A damaged notebook is reported where it is asked for by itself. */
function notebookIn(file: string): Notebook | undefined {
  try {
    const bytes = readFile(file, "perhaps")?.bytes;
    return bytes && readIpynb(decodeNotebook(bytes).utf8);
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}
