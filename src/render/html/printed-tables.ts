// A table that is too wide for paper scrolls on the screen, and has a second form for printing. CSS alone cannot cut it.
import { type Column, type TableCell, type TablePart, tableParts, type TableRow } from "../table-layout.ts";
import { textOfHtml } from "../text/html-text.ts";

/** In digits of the printed tables' font, on A4 or Letter. */
const ROOM = 80;

/** A table with none inside it. A trusted script may hold what looks like one. */
const TABLE =
  /<script\b[^]*?<\/script>|<!--[^]*?-->|(<table\b[^>]*>)([^<]*(?:<(?!\/?table\b|script\b)[^<]*)*)<\/table>/gi;

interface Written {
  readonly opening: string;
  readonly inner: string;
}

export function withPrintedTables(html: string): string {
  return html.replace(TABLE, (whole, opening: string | undefined, content: string) => {
    if (opening === undefined) return whole;
    const { caption, rows } = read(content);
    const parts = tableParts(rows, ROOM);
    const fits = parts.length <= 1 && !parts[0]?.columns.some(({ wraps }) => wraps === "anywhere");
    if (fits) return whole;
    const tables = parts.map((part, i) => `${opening}${i === 0 ? caption : ""}${partHtml(part, rows)}</table>`);
    return `<div class="nb-on-screen">${whole}</div><div class="nb-on-paper">${tables.join("")}</div>`;
  });
}

function read(content: string): { caption: string; rows: TableRow<Written>[] } {
  const [start = "", ...written] = content.split(/(?=<tr[\s>])/i);
  const rows: TableRow<Written>[] = [];
  let isHead = /<thead\b/i.test(start);
  for (const row of /^<tr/i.test(start) ? [start, ...written] : written) {
    rows.push({
      isHead,
      cells: row
        .split(/(?=<t[dh][\s>])/i)
        .slice(1)
        .map(cellOf),
    });
    if (/<\/thead>|<tbody\b/i.test(row)) isHead = false;
  }
  return { caption: /<caption\b[^]*<\/caption>/i.exec(start)?.[0] ?? "", rows };
}

function cellOf(html: string): TableCell<Written> {
  const opening = html.slice(0, html.indexOf(">") + 1);
  const inner = html.slice(opening.length).replace(/<\/(t[dhr]|thead|tbody|tfoot)>[^]*/i, "");
  const span = (name: string): number => Number(new RegExp(`\\s${name}=["']?(\\d+)`, "i").exec(opening)?.[1]) || 1;
  return {
    content: { opening: opening.replace(/\s(col|row)span=["']?\d+["']?/gi, ""), inner },
    // A formula has its words twice more, for screen readers.
    text: textOfHtml(inner.replace(/<span class="katex-mathml">[^]*?<\/math>/g, "")),
    isHeading: /^<th/i.test(opening),
    columns: span("colspan"),
    rows: span("rowspan"),
  };
}

function partHtml(part: TablePart<Written>, rows: readonly TableRow<Written>[]): string {
  const lines = part.rows.map(
    (cells) => `<tr>${cells.map((cell, i) => cellHtml(cell, part.columns[i])).join("")}</tr>`,
  );
  const some = (isHead: boolean): string => lines.filter((_, i) => rows[i]?.isHead === isHead).join("");
  return `<thead>${some(true)}</thead><tbody>${some(false)}</tbody>`;
}

function cellHtml(cell: TableCell<Written> | undefined, column: Column | undefined): string {
  if (!cell) return "<td></td>";
  const { opening, inner } = cell.content;
  return `${opening.slice(0, 3)} data-wraps="${column?.wraps}"${opening.slice(3)}${inner}</${opening.slice(1, 3)}>`;
}
