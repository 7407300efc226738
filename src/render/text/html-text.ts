import { piecesOf } from "../html/pieces.ts";
import { entitiesDecoded } from "../markdown/syntax.ts";

const ENDS_A_LINE = /^(p|div|br|hr|tr|li|d[td]|h[1-6]|pre|table|caption|summary|section|blockquote)$/;

/** The words of HTML: a line for each block or row, and a bar between the cells of a row. */
export function textOfHtml(html: string): string {
  const lines: string[] = [];
  let cells: string[] = [];
  let words = "";
  let isInCell = false;
  let isPreformatted = false;
  const endLine = (): void => {
    const line = cells.length > 0 ? cells.join(" | ") : isPreformatted ? words.trimEnd() : words.trim();
    if (line !== "") lines.push(line);
    cells = [];
    words = "";
  };
  const endCell = (): void => {
    if (isInCell) cells.push(words.trim());
    if (isInCell) words = "";
    isInCell = false;
  };
  for (const piece of piecesOf(html)) {
    if (piece.kind === "opaque") continue;
    if (piece.kind === "text") {
      words += entitiesDecoded(isPreformatted ? piece.html : piece.html.replace(/\s+/g, " "));
    } else if (piece.name === "td" || piece.name === "th") {
      endCell();
      isInCell = piece.kind === "open";
    } else if (piece.name === "tr" || piece.name === "table") {
      endCell();
      endLine();
    } else if (ENDS_A_LINE.test(piece.name)) {
      if (isInCell) words += " ";
      else endLine();
      if (piece.name === "pre") isPreformatted = piece.kind === "open";
    }
  }
  endCell();
  endLine();
  return lines.join("\n");
}
