// Cells that start indented. IPython takes the indent off, but in a script such a cell may go on with the block above.
import type { Cell } from "../../notebook/model.ts";
import type { Subject } from "../../twin/subject.ts";
import { type LogicalLine, logicalLines } from "./python-lines.ts";

const LEAVES_BLOCK = /^(?:return|raise|pass|continue|break)\b/;

/** The code as IPython runs it. What follows `%%time` is a cell of its own to it. */
export function dedented(source: string): string {
  const code = withoutFirstIndent(source);
  const [magic = ""] = /^%%.*\n/.exec(code) ?? [];
  return magic + withoutFirstIndent(code.slice(magic.length));
}

function withoutFirstIndent(code: string): string {
  const indent = firstIndent(code);
  return indent ? code.replace(new RegExp(`(?<=^|\n)${indent}`, "g"), "") : code;
}

/** The code cells whose indent puts them in a block that an earlier cell has opened. */
export function cellsInBlocks(cells: readonly Cell[], { file, twins = [] }: Subject): ReadonlySet<Cell> {
  const found = new Set<Cell>();
  const code = cells.filter(({ type }) => type === "code");
  if (!code.some(({ source }) => firstIndent(source) !== "")) return found;
  const isScript = [file, ...twins.map(({ context }) => context.extension)].some((name) => /\.py$/i.test(name));
  let open: string[] = [];
  let awaitsBody = false;
  for (const cell of code) {
    const lines = [...logicalLines(cell.source)];
    if (!lines[0]) continue;
    const start = firstIndent(cell.source);
    const goesOn: boolean = start !== "" && (awaitsBody || ((isScript || found.size > 0) && open.includes(start)));
    if (goesOn) found.add(cell);
    for (const line of lines) {
      const indent = indentAt(cell.source, line);
      const text = cell.source.slice(line.start, line.end);
      open = open.filter(({ length }) => length < indent.length);
      if (!LEAVES_BLOCK.test(text) && (goesOn || start === "")) open.push(indent);
      awaitsBody = line.magic === undefined && text.endsWith(":");
    }
  }
  return found;
}

const firstIndent = (code: string): string => /^([ \t]*)[^\s#]/m.exec(code)?.[1] ?? "";

const indentAt = (code: string, { start }: LogicalLine): string =>
  code.slice(start === 0 ? 0 : code.lastIndexOf("\n", start - 1) + 1, start);
