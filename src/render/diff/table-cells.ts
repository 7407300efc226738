import { type Row, stretches } from "./rows.ts";

/** Marks the table cells in which two sanitised outputs differ. */
export function withCellsMarked(before: string, after: string): [string, string] {
  const old = rowsOf(before);
  const now = rowsOf(after);
  if (old.length < 2 || now.length < 2) return [before, after];
  const keyOf = (row: string[]): string => JSON.stringify(contentsOf(row));
  for (const row of differing(old.map(keyOf), now.map(keyOf))) markCells(old[row.before ?? -1], now[row.after ?? -1]);
  return [old.flat().join(""), now.flat().join("")];
}

function markCells(left: string[] = [], right: string[] = []): void {
  const old = contentsOf(left);
  const now = contentsOf(right);
  const inPlace = old.flatMap((cell, i) => (cell === now[i] ? [] : { before: i, after: i }));
  for (const { before, after } of old.length === now.length ? inPlace : differing(old, now)) {
    mark(left, before);
    mark(right, after);
  }
}

function differing(before: string[], after: string[]): Row[] {
  return stretches(before, after).flatMap(({ isEqual, rows }) => (isEqual ? [] : rows));
}

/** Each row is its opening tag, then its cells. Joined again, they give the HTML. */
function rowsOf(html: string): string[][] {
  return html.split(/(?=<tr[ >])/).map((row) => row.split(/(?=<t[dh][ >])/));
}

function contentsOf([, ...cells]: readonly string[]): string[] {
  return cells.map((cell) => cell.slice(cell.indexOf(">") + 1, /<\/t[dh]>/.exec(cell)?.index).trim());
}

function mark(row: string[], cell: number | undefined): void {
  if (cell !== undefined) row[cell + 1] = row[cell + 1]?.replace(/^<t[dh]/, "$& data-changed") ?? "";
}
