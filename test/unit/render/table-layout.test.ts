import fc from "fast-check";
import { tableParts } from "../../../src/render/table-layout.ts";

const ROOM = 80;
const cell = (text, more = {}) => ({ content: undefined, text, isHeading: false, columns: 1, rows: 1, ...more });

test("every cell is in a part, and every part fits the line", () => {
  const words = fc
    .array(
      fc.nat(40).map((length) => "x".repeat(length)),
      { maxLength: 6 },
    )
    .map((all) => all.join(" "));
  const span = fc.integer({ min: 1, max: 3 });
  const anyCell = fc.record({ text: words, isHeading: fc.boolean(), columns: span, rows: span });
  const anyRow = fc.record({ isHead: fc.boolean(), cells: fc.array(anyCell, { maxLength: 20 }) });
  const holds = (rows) => {
    const parts = tableParts(rows, ROOM);
    const shown = new Set(parts.flatMap((part) => part.rows.flat()));
    // Where spans overlap, which no valid table has, a cell still keeps its own first place.
    expect(rows.flatMap(({ cells }) => cells).filter((each) => !shown.has(each))).toEqual([]);
    for (const { columns } of parts)
      expect(columns.reduce((sum, { width }) => sum + width, 0)).toBeLessThan(ROOM + 0.01);
  };
  fc.assert(fc.property(fc.array(anyRow, { maxLength: 6 }), holds), { seed: 1 });
});

test("each part repeats the index, and the heading that spans its columns", () => {
  const heading = (text, more?) => cell(text, { isHeading: true, ...more });
  const rows = [
    { isHead: true, cells: [heading("", { columns: 2 }), heading("north", { columns: 3 })] },
    { isHead: false, cells: [heading("a"), heading("b"), cell("1234"), cell("5678"), cell("9012")] },
  ];
  const texts = tableParts(rows, 18).map((part) =>
    part.rows.map((cells) => cells.map((each) => each?.text ?? "").join("|")),
  );
  expect(texts.at(-1)).toEqual(["||north", "a|b|9012"]);
});
