import type { Warning } from "../formats/format.ts";
import { sourceLines } from "../formats/lines.ts";
import type { Finding } from "../notebook/finding.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { besideNotebook, type ParsedText } from "./parsed-text.ts";
import { trapIn } from "./traps.ts";

/** What to say of a text that is followed. Where it makes a new notebook nothing can be lost, so a trap is a warning. */
export function newWarnings(text: ParsedText, notebook: Notebook | undefined, file: string): Finding[] {
  const warnings = readersWarnings(text, notebook, file);
  const trap = notebook ? undefined : trapIn(text, undefined);
  if (!trap) return warnings;
  return [{ ...trap, severity: "warning", file }, ...warnings.filter(({ line }) => line !== trap.line)];
}

/** Leaves out those on lines that the notebook has already as they are read. */
function readersWarnings(text: ParsedText, notebook: Notebook | undefined, file: string): Finding[] {
  if (text.warnings.length === 0) return [];
  const parsed = notebook ? besideNotebook(text, notebook) : text;
  const linesOf = ({ type, source }: Cell): string[] => sourceLines(source, type).map((line) => `${type} ${line}`);
  const known = new Set(notebook?.cells.flatMap(linesOf));
  const linesOfCell = parsed.notebook.cells.map(linesOf);

  const firstNewLine = ({ line, lastLine = line }: Warning): number | undefined => {
    const index = parsed.spans?.findIndex(({ end }) => line <= end) ?? -1;
    const span = parsed.spans?.[index];
    const lines = linesOfCell[index];
    if (!span || !lines) return line;
    // A warning on a cell's marker is about all of the cell.
    if (line <= span.sourceStart) return lines.every((each) => known.has(each)) ? undefined : line;
    const fresh = lines
      .slice(line - 1 - span.sourceStart, lastLine - span.sourceStart)
      .findIndex((each) => !known.has(each));
    return fresh < 0 ? undefined : line + fresh;
  };
  return parsed.warnings.flatMap((warning): Finding[] => {
    const line = firstNewLine(warning);
    return line === undefined ? [] : [{ kind: "ambiguous", severity: "warning", file, line, message: warning.message }];
  });
}
