/** Columns of text. Those whose headings are in `rightAligned` hold numbers. */
export function table(rows: readonly (readonly string[])[], rightAligned: readonly string[] = []): string {
  const [headings = []] = rows;
  const widths = headings.map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  const padded = (cell: string, column: number): string =>
    rightAligned.includes(headings[column] ?? "")
      ? cell.padStart(widths[column] ?? 0)
      : cell.padEnd(widths[column] ?? 0);
  return rows.map((row) => `${row.map(padded).join("  ").trimEnd()}\n`).join("");
}
