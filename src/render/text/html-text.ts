import { attributesOf, type Opening, piecesOf } from "../html/pieces.ts";
import { entitiesDecoded } from "../markdown/syntax.ts";
import { type TableCell, tableParts } from "../table-layout.ts";

const ENDS_A_LINE = /^(p|div|br|hr|tr|li|d[td]|h[1-6]|pre|table|caption|summary|section|blockquote)$/;

/** The words of HTML: a line for each block or row, and a bar between the cells of a row. */
export function textOfHtml(html: string): string {
  const lines: string[] = [];
  const rows: { isHead: false; cells: TableCell<undefined>[] }[] = [];
  let cell: Opening | undefined;
  let words = "";
  let isPreformatted = false;
  const endBlock = (): void => {
    if (cell) rows.at(-1)?.cells.push(tableCell(cell, words.trim()));
    else if (words.trim() !== "") lines.push(isPreformatted ? words.trimEnd() : words.trim());
    cell = undefined;
    words = "";
  };
  const endTable = (): void => {
    const [whole] = tableParts(rows.splice(0), Infinity);
    for (const cells of whole?.rows ?? []) lines.push(cells.map((each) => each?.text ?? "").join(" | "));
  };
  for (const piece of piecesOf(html)) {
    if (piece.kind === "opaque") continue;
    if (piece.kind === "text") {
      words += entitiesDecoded(isPreformatted && !cell ? piece.html : piece.html.replace(/[^\S\u00a0]+/g, " "));
    } else if (/^(table|tr|td|th)$/.test(piece.name)) {
      endBlock();
      if (piece.name === "table") endTable();
      if (piece.name === "table" || piece.kind === "close") continue;
      if (piece.name === "tr" || rows.length === 0) rows.push({ isHead: false, cells: [] });
      if (piece.name !== "tr") cell = piece;
    } else if (ENDS_A_LINE.test(piece.name)) {
      if (cell) words += " ";
      else endBlock();
      if (piece.name === "pre") isPreformatted = piece.kind === "open";
    }
  }
  endBlock();
  endTable();
  return lines.join("\n");
}

function tableCell(opening: Opening, text: string): TableCell<undefined> {
  const span = (key: string): number => Math.max(1, parseInt(attributesOf(opening).get(key) ?? "") || 1);
  return { content: undefined, text, isHeading: false, columns: span("colspan"), rows: span("rowspan") };
}
