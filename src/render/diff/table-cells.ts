import { type Hunk, hunks } from "../../merge/sequence-diff.ts";

/** Marks the table cells in which two sanitised outputs differ. */
export function withCellsMarked(before: string, after: string): [string, string] {
  const [a, b] = [rowsOf(before), rowsOf(after)];
  if (a.length < 2 || b.length < 2) return [before, after];
  const keys = (rows: string[][]): string[] => rows.map((row) => JSON.stringify(row.slice(1).map(contentOf)));
  for (const { aStart, aEnd, bStart, bEnd } of hunks(keys(a), keys(b))) {
    for (let i = aStart, j = bStart; i < aEnd || j < bEnd; i++, j++) {
      const [left = [], right = []] = [i < aEnd ? a[i] : [], j < bEnd ? b[j] : []];
      const [x, y] = [left.slice(1).map(contentOf), right.slice(1).map(contentOf)];
      const changes = x.length === y.length ? x.flatMap((cell, k) => (cell === y[k] ? [] : [at(k)])) : hunks(x, y);
      for (const change of changes) {
        mark(left, change.aStart, change.aEnd);
        mark(right, change.bStart, change.bEnd);
      }
    }
  }
  return [a.flat().join(""), b.flat().join("")];
}

const at = (k: number): Hunk => ({ aStart: k, aEnd: k + 1, bStart: k, bEnd: k + 1 });

/** Each row is its opening tag, then its cells. Joined again, they give the HTML. */
function rowsOf(html: string): string[][] {
  return html.split(/(?=<tr[ >])/).map((row) => row.split(/(?=<t[dh][ >])/));
}

function contentOf(cell: string): string {
  const end = cell.search(/<\/t[dh]>/);
  return cell.slice(cell.indexOf(">") + 1, end < 0 ? undefined : end).trim();
}

function mark(row: string[], start: number, end: number): void {
  for (let k = start + 1; k <= end; k++) row[k] = row[k]?.replace(/^<t[dh]/, "$& data-changed") ?? "";
}
