import { type Element, element, type Node, plainText } from "../nodes.ts";

/** In characters. */
const FITS_A_LINE = 80;
const WIDEST_COLUMN = 60;
/** A wider table is cut into several, one below the other, as pandas does in a terminal. */
const MOST_COLUMNS = 10;
/** A row cannot be broken across pages, so a table with a longer cell is written as paragraphs. */
const LONGEST_CELL = 1500;

interface Row {
  readonly isHead: boolean;
  /** A place that a neighbour spans has none. */
  readonly cells: (Element | undefined)[];
}

export interface TableWriter {
  page(nodes: readonly Node[]): string;
  line(nodes: readonly Node[]): string;
}

export function tableLatex(content: readonly Node[], write: TableWriter): string {
  const { rows, strays } = rowsOf(content);
  const lengthOf = (cell: Element | undefined): number => plainText(cell?.children ?? []).trim().length;
  if (rows.some(({ cells }) => cells.some((cell) => lengthOf(cell) > LONGEST_CELL))) {
    const cells = rows.flatMap((row) => row.cells).map((cell) => element("p", cell?.children ?? []));
    return write.page([...strays, ...cells]);
  }
  const count = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const columns = Array.from({ length: count }, (_, index) => ({
    index,
    width: 3 + rows.reduce((widest, { cells }) => Math.max(widest, Math.min(lengthOf(cells[index]), WIDEST_COLUMN)), 4),
    align: rows.at(-1)?.cells[index]?.align ?? "left",
  }));
  const cellLatex = (cell: Element | undefined): string =>
    `${cell?.tag === "th" ? "\\textbf" : ""}{${write.line(cell?.children ?? [])}}`;

  let latex = write.page(strays);
  for (let first = 0; first < count; first += MOST_COLUMNS) {
    const shown = columns.slice(first, first + MOST_COLUMNS);
    const total = shown.reduce((sum, { width }) => sum + width, 0);
    const wrapped = (width: number): string => `p{\\dimexpr${(width / total).toFixed(3)}\\linewidth-2\\tabcolsep}`;
    const spec = shown.map(({ width, align }) => (total <= FITS_A_LINE ? align.charAt(0) : wrapped(width)));
    const lines = rows.map(({ isHead, cells }, i) => {
      const rule = isHead && rows[i + 1]?.isHead === false ? "\\midrule\n" : "";
      return `${shown.map(({ index }) => cellLatex(cells[index])).join(" & ")} \\\\\n${rule}`;
    });
    latex += `\n\n\\begin{longtable}[l]{${spec.join("")}}\n\\toprule\n${lines.join("")}\\bottomrule\n\\end{longtable}\n\n`;
  }
  return latex;
}

/** `strays` stand in no cell, as a caption does. */
function rowsOf(content: readonly Node[]): { rows: Row[]; strays: Node[] } {
  const rows: Row[] = [];
  const strays: Node[] = [];
  /** For each column, the first row that no cell from above reaches. */
  const freeFrom: number[] = [];
  const visit = (node: Node, isHead: boolean): void => {
    if (node.kind !== "element" || !/^t(head|body|r|h|d)$/.test(node.tag)) return void strays.push(node);
    const isCell = node.tag === "th" || node.tag === "td";
    if (node.tag === "tr" || (isCell && rows.length === 0)) rows.push({ isHead, cells: [] });
    if (!isCell) return node.children.forEach((child) => visit(child, isHead || node.tag === "thead"));
    const { cells = [] } = rows.at(-1) ?? {};
    while ((freeFrom[cells.length] ?? 0) > rows.length) cells.push(undefined);
    for (let i = 0; i < (node.columns ?? 1); i++) {
      freeFrom[cells.length] = rows.length + (node.rows ?? 1);
      cells.push(i === 0 ? node : undefined);
    }
  };
  for (const node of content) visit(node, false);
  return { rows, strays };
}
