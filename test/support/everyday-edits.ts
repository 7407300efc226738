// Notebooks as people write them, with lines and whole cells that recur, and the edits that people make to them.
// Each cell has a `name`, which says what became of it whatever its text is.
import fc from "fast-check";
import { code, ipynb, markdown } from "./notebooks.ts";

const CELLS = [
  ["markdown", "# Tides\n\nHeights at the north pier."],
  ["markdown", "## Plots"],
  ["markdown", "## Results"],
  ["code", "import numpy as np\nimport pandas as pd"],
  ["code", 'tides = pd.read_csv("pier.csv")\ntides.head()'],
  ["code", "tides.head()"],
  ["code", "tides = tides.dropna()\n\ntides.shape"],
  ["code", 'tides.high.plot()\nplt.ylabel("high")\nplt.show()'],
  ["code", 'tides.low.plot()\nplt.ylabel("low")\nplt.show()'],
  ["code", "def spring(day):\n    return day % 14 == 0"],
  ["code", "days = 14\nmean = tides.high.rolling(days).mean()\n\nmean.plot()\nplt.show()"],
];
const LINES = {
  code: ["tides.head()", "plt.show()", "print(len(tides))", "limit = 3", "# check the units", "plt.grid()"],
  markdown: ["## Plots", "Looks right.", "- spring tides", "To be checked."],
};

const picked = (list, n) => list[n % list.length];
const joined = (lines) => lines.join("\n").replace(/^\n+|\n+$/g, "");

/** Each gives the cells that stand in the place of `cell` and the one below it. */
const EDITS = {
  "add a line": (cell, below, n) => {
    const lines = cell.source.split("\n");
    return [
      { ...cell, source: joined(lines.toSpliced(n % (lines.length + 1), 0, picked(LINES[cell.type], n >> 3))) },
      below,
    ];
  },
  "edit a line": (cell, below, n) => {
    const lines = cell.source.split("\n");
    return [{ ...cell, source: joined(lines.with(n % lines.length, `${picked(lines, n)} + ${n % 97}`)) }, below];
  },
  "delete a line": (cell, below, n) => {
    const lines = cell.source.split("\n");
    return [{ ...cell, source: joined(lines.toSpliced(n % lines.length, 1)) || cell.source }, below];
  },
  "add a cell": (cell, below, n) => [cell, { type: "code", source: picked(LINES.code, n) }, below],
  "copy a cell": (cell, below) => [cell, { type: cell.type, source: cell.source }, below],
  "delete a cell": (_, below) => [below],
  "move a cell": (cell, below) => [below, cell],
  split: (cell, below, n) => {
    const lines = cell.source.split("\n");
    const cut = 1 + (n % lines.length);
    if (cut === lines.length) return [cell, below];
    return [
      { ...cell, source: joined(lines.slice(0, cut)) },
      { type: cell.type, source: joined(lines.slice(cut)) },
      below,
    ];
  },
  join: (cell, below) =>
    cell.type === below?.type ? [{ ...cell, source: `${cell.source}\n\n${below.source}` }] : [cell, below],
};

export const everydayCells = fc
  .array(fc.constantFrom(...CELLS), { minLength: 4, maxLength: 9 })
  .map((list) => list.map(([type, source], i) => ({ type, source, name: `cell-${i}` })));

export const everydayEdit = fc.record({ kind: fc.constantFrom(...Object.keys(EDITS)), at: fc.nat(), n: fc.nat() });

export function edited(cells, { kind, at, n }) {
  const i = at % cells.length;
  return cells.toSpliced(i, 2, ...EDITS[kind](cells[i], cells[i + 1], n).filter(Boolean));
}

/** The .ipynb file, in which a named cell has its name for its id, and has printed it. */
export function fileOf(cells, minor = 5) {
  const json = cells.map(({ type, source, name, metadata }, i) => ({
    ...(type === "code" ? code(source, name, metadata) : markdown(source, metadata)),
    ...(minor >= 5 && { id: name ?? `new-${i}` }),
  }));
  return ipynb(json, { minor });
}
