// In a script, Ruff and Black also judge the blank lines around a cell's edges. A twin has them as they want.
import type { Dialect, TextNotebook } from "../../formats/format.ts";
import { blankLines, isBlank } from "../../formats/lines.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { withCells, withSource } from "../cells.ts";
import { lineEnd, logicalLines } from "../code/python-lines.ts";
import type { Ruff } from "./ruff.ts";
import { Unparsable } from "./messages.ts";

/** Formats in which every cell has a marker, so that a blank line more or less makes no other cells. */
const MARKED = ["percent", "hydrogen"];

export const isPythonScript = ({ format, context }: Dialect): boolean =>
  context.extension.toLowerCase() === ".py" && MARKED.includes(format.name);

/** The notebook with the blank lines that its cells get when the twin is formatted as a whole. */
export function spacedForTwin(
  notebook: Notebook,
  twin: Dialect,
  ruff: Ruff,
  mayChange: (cell: Cell) => boolean,
): Notebook {
  const both = beforeAndAfter(twin.format.write(notebook, twin.context).text, twin, ruff);
  const filled = (source: string): string => source.split("\n").filter(Boolean).join("\n");
  const cells = notebook.cells.map((cell, i) => {
    const before = both?.before.notebook.cells[i]?.source;
    const after = both?.after.notebook.cells[i]?.source;
    const isTaken = before === cell.source && after !== undefined && filled(after) === filled(before);
    return isTaken && mayChange(cell) ? withSource(cell, after.trimEnd()) : cell;
  });
  return withCells(notebook, cells);
}

/** The text with as many blank lines between its cells as Ruff leaves there. */
export function withFormattedGaps(text: string, twin: Dialect, ruff: Ruff): string {
  const both = isPythonScript(twin) ? beforeAndAfter(text, twin, ruff) : undefined;
  if (!both) return text;
  const lines = text.split("\n");
  const formatted = both.formatted.split("\n");
  const pieces: string[][] = [];
  let at = 0;
  for (const [i, { start }] of (both.before.spans ?? []).entries()) {
    const gap = blanksAbove(lines, start);
    if (gap === start) continue;
    const wanted = blanksAbove(formatted, both.after.spans?.[i]?.start ?? 0);
    pieces.push(lines.slice(at, start - gap), blankLines(wanted));
    at = start;
  }
  const spaced = `${[...pieces.flat(), ...lines.slice(at)].join("\n").trimEnd()}\n`;
  // Blank lines beyond the usual two are read as a part of the cell above, which may be one that must not change.
  const { cells } = twin.format.read(spaced, twin.context).notebook;
  return both.before.notebook.cells.every(({ source }, i) => source === cells[i]?.source) ? spaced : text;
}

function blanksAbove(lines: readonly string[], line: number): number {
  let count = 0;
  while (isBlank(lines[line - count - 1])) count++;
  return count;
}

/** Below an import Ruff allows two blank lines, and Black only one. Ruff puts back those that a definition needs. */
function forBlackToo(formatted: string, ruff: Ruff): string {
  if (/# ?fmt: ?off/.test(formatted)) return formatted;
  const extra = [...logicalLines(formatted)]
    .filter(({ start, end, indented }) => !indented && /^(?:import|from) /.test(formatted.slice(start, end)))
    .map(({ end }) => lineEnd(formatted, end))
    .filter((at) => formatted.startsWith("\n\n\n", at));
  if (extra.length === 0) return formatted;
  return ruff([-1, ...extra].map((at, i) => formatted.slice(at + 1, extra[i])).join(""));
}

/** Undefined if Ruff would not change the text, cannot parse it, or would make other cells of it. */
function beforeAndAfter(
  text: string,
  { format, context }: Dialect,
  ruff: Ruff,
): { before: TextNotebook; after: TextNotebook; formatted: string } | undefined {
  try {
    const formatted = forBlackToo(ruff(text), ruff);
    if (formatted === text) return undefined;
    const before = format.read(text, context);
    const after = format.read(formatted, context);
    return before.notebook.cells.length === after.notebook.cells.length ? { before, after, formatted } : undefined;
  } catch (error) {
    if (error instanceof Unparsable || (error instanceof Problem && error.place.file === undefined)) return undefined;
    throw error;
  }
}
