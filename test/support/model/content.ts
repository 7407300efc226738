// Notebooks as people write them: few distinct lines, equal cells, and changes of mind. A cell is { id, type, lines },
// and a line is { text, by }, where `by` is the file that it was typed in.
const CODE = [
  ...["plt.show()", "plt.show()", "gauge.head()", "print(gauge.shape)", "gauge = gauge.dropna()", "import numpy as np"],
  ...["hours = 12", "depth=3.5", "level = gauge.height.mean()", "gauge.height.plot()", "peaks=find(gauge, 4)"],
  ...["breakpoint()", "# check the datum", "assert len(gauge) > 0"],
];
const PROSE = ["## Spring tides", "## Method", "Looks right.", "- compare with the table"];
const START = [
  ["markdown", "# Harbour tides", "Readings of one gauge."],
  ["code", "import pandas as pd", "import matplotlib.pyplot as plt"],
  ["code", 'gauge = pd.read_csv("gauge.csv")', "gauge.head()"],
  ["code", "gauge.height.hist(bins=30)", "plt.show()"],
  ["code", "gauge.wind.hist(bins=30)", "plt.show()"],
  ["code", "gauge.head()"],
  ["code", "hours = 6", "smooth = gauge.height.rolling(hours).mean()", "smooth.plot()", "plt.show()"],
  ["code", "gauge.head()"],
];

export const sourceOf = ({ lines }) => lines.map(({ text }) => text).join("\n");
export const shapeOf = (cells) => JSON.stringify(cells.map((cell) => [cell.type, sourceOf(cell)]));
export const firstCells = () =>
  START.map(([type, ...texts], i) => ({ id: `first-${i}`, type, lines: texts.map((text) => ({ text })) }));

/** Each gives the new lines of one cell, or nothing if it does not apply. `before` is the cell's version before this one. */
export const LINE_EDITS = {
  "add a line": (random, { type, lines }, by) =>
    lines.toSpliced(random.below(lines.length + 1), 0, { text: random.pick(type === "code" ? CODE : PROSE), by }),
  "delete a line": (random, { lines }) => lines.length > 1 && lines.toSpliced(random.below(lines.length), 1),
  "change a number": (random, { lines }, by) => {
    const at = lines.findIndex(({ text }) => /\d/.test(text));
    return (
      at >= 0 && lines.with(at, { text: lines[at].text.replace(/\d+/, (n) => Number(n) + 1 + random.below(9)), by })
    );
  },
  "comment a line out": (random, { type, lines }, by) => {
    const at = random.below(lines.length);
    return type === "code" && /^\w/.test(lines[at].text) && lines.with(at, { text: `# ${lines[at].text}`, by });
  },
  "take the cell's last edit back": (_, { before, lines }, by) =>
    before?.map((line) => (lines.includes(line) ? line : { ...line, by })),
};

/** Each gives the new list of cells, or nothing if it does not apply. */
export const CELL_EDITS = {
  "add a cell": (random, cells, at, by) => {
    const type = random.chance(0.25) ? "markdown" : "code";
    const lines = [{ text: random.pick(type === "code" ? CODE : PROSE), by }];
    return cells.toSpliced(at + random.below(2), 0, { id: random.id(), type, lines });
  },
  "duplicate a cell": (random, cells, at, by) => {
    const { type, lines } = cells[at];
    return cells.toSpliced(at + 1, 0, { id: random.id(), type, lines: lines.map(({ text }) => ({ text, by })) });
  },
  "delete a cell": (_, cells, at) => cells.length > 4 && cells.toSpliced(at, 1),
  "move a cell": (random, cells, at) => cells.toSpliced(at, 1).toSpliced(random.below(cells.length), 0, cells[at]),
  "split a cell": (random, cells, at) => {
    const { id, type, lines } = cells[at];
    const cut = 1 + random.below(lines.length - 1);
    const halves = [
      { id, type, lines: lines.slice(0, cut) },
      { id: random.id(), type, lines: lines.slice(cut) },
    ];
    return lines.length > 1 && cells.toSpliced(at, 1, ...halves);
  },
  "join two cells": (_, cells, at) => {
    const [{ id, type, lines }, next] = cells.slice(at);
    return next?.type === type && cells.toSpliced(at, 2, { id, type, lines: [...lines, ...next.lines] });
  },
  "format the file": (_, cells) => {
    const spaced = (line) => (/^\w+=/.test(line.text) ? { ...line, text: line.text.replace("=", " = ") } : line);
    return cells.map((cell) =>
      cell.lines.some((line) => spaced(line) !== line) ? { ...cell, lines: cell.lines.map(spaced) } : cell,
    );
  },
};

const count = (cells, text) => cells.flatMap(({ lines }) => lines).filter((line) => line.text === text).length;
const textsOf = (cells) => cells.flatMap(({ lines }) => lines.map(({ text }) => text));
export const beyond = (more, fewer) => textsOf(more).filter((text) => count(more, text) > count(fewer, text));

/** Whether `now` shows no sign of the change from `before` to `after`, cell by cell or over the whole notebook. */
export function couldPredate(before, after, now) {
  const lacksAll = (old, fresh, present) => {
    const [added, removed] = [beyond(fresh, old), beyond(old, fresh)];
    if (added.length > 0) return added.every((text) => count(present, text) < count(fresh, text));
    return (
      removed.length === 0 || present.length === 0 || removed.some((text) => count(present, text) > count(fresh, text))
    );
  };
  const ids = new Set([...before, ...after].map(({ id }) => id));
  const inCell = (id) => [before, after, now].map((cells) => cells.filter((cell) => cell.id === id));
  const layout = (cells) =>
    cells
      .map(({ id }) => id)
      .filter((id) => ids.has(id))
      .join();
  const isRegrouped = beyond(after, before).length + beyond(before, after).length === 0;
  if (isRegrouped) return layout(now) !== layout(after);
  return lacksAll(before, after, now) || [...ids].every((id) => lacksAll(...inCell(id)));
}
