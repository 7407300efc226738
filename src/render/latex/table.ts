import { type Element, element, type Node, plainText } from "../nodes.ts";
import { type TableCell, type TablePart, tableParts } from "../table-layout.ts";

/** In digits of the small, bold font. */
const ROOM = 80;
/** A row cannot be broken across pages, so a table with a longer cell is written as paragraphs. */
const LONGEST_CELL = 1000;
/** An image takes the room of a few words. */
const FOR_AN_IMAGE = " an image of some width";

interface Row {
  readonly isHead: boolean;
  readonly cells: TableCell<Element>[];
}

export interface TableWriter {
  page(nodes: readonly Node[]): string;
  line(nodes: readonly Node[]): string;
}

export function tableLatex(content: readonly Node[], write: TableWriter): string {
  const { rows, strays } = rowsOf(content);
  const cells = rows.flatMap((row) => row.cells);
  if (cells.some(({ text }) => text.trim().length > LONGEST_CELL)) {
    return write.page([...strays, ...cells.map((cell) => element("p", cell.content.children))]);
  }
  const headRows = Math.max(
    0,
    rows.findIndex(({ isHead }) => !isHead),
  );
  const parts = tableParts(rows, ROOM).map((part) => partLatex(part, headRows, write));
  return write.page(strays) + parts.join("");
}

/** Every column has a set width, so that no cell can push the last ones off the page. */
function partLatex({ columns, rows }: TablePart<Element>, headRows: number, write: TableWriter): string {
  const shareOf = (width: number): number => Math.floor((1000 * width) / ROOM) / 1000;
  const spec = columns.map(({ width }) => `p{\\dimexpr${shareOf(width)}\\linewidth-2\\tabcolsep}`);
  const cellLatex = (cell: TableCell<Element> | undefined): string => {
    if (!cell) return "";
    const { align = "left", children } = cell.content;
    const alignment = { left: "raggedright", center: "centering", right: "raggedleft" }[align];
    return `\\${alignment}${cell.isHeading ? "\\textbf" : ""}{${write.line(children)}}`;
  };
  const lines = rows.map((cells) => `${cells.map(cellLatex).join(" & ")}\\tabularnewline\n`);
  const head = headRows > 0 ? `${lines.slice(0, headRows).join("")}\\midrule\n` : "";
  const table = `\\begin{longtable}{${spec.join("")}}\n\\toprule\n${head}${lines.slice(headRows).join("")}\\bottomrule\n\\end{longtable}`;
  return `\n\n{\\nbtable${table}}\n\n`;
}

/** `strays` stand in no cell, as a caption does. */
function rowsOf(content: readonly Node[]): { rows: Row[]; strays: Node[] } {
  const rows: Row[] = [];
  const strays: Node[] = [];
  const visit = (node: Node, isHead: boolean): void => {
    if (node.kind !== "element" || !/^t(head|body|r|h|d)$/.test(node.tag)) return void strays.push(node);
    const isCell = node.tag === "th" || node.tag === "td";
    if (node.tag === "tr" || (isCell && rows.length === 0)) rows.push({ isHead, cells: [] });
    if (!isCell) return node.children.forEach((child) => visit(child, isHead || node.tag === "thead"));
    const text = plainText(node.children) + (holdsImage(node) ? FOR_AN_IMAGE : "");
    const { columns = 1, rows: spanned = 1 } = node;
    rows.at(-1)?.cells.push({ content: node, text, isHeading: node.tag === "th", columns, rows: spanned });
  };
  for (const node of content) visit(node, false);
  return { rows, strays };
}

const holdsImage = (node: Node): boolean =>
  node.kind === "image" || ("children" in node && node.children.some(holdsImage));
