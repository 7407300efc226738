// Small notebooks as Jupyter saves them.
import { readIpynb } from "../../src/notebook/read-ipynb.ts";

export const KERNEL = { display_name: "Python 3", language: "python", name: "python3" };

const lines = (text) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export const markdown = (source, metadata = {}) => ({ cell_type: "markdown", metadata, source: lines(source) });

export const raw = (source, metadata = {}) => ({ cell_type: "raw", metadata, source: lines(source) });

/** A code cell; with `printed`, one that has run and printed it. */
export const code = (source, printed?, metadata = {}) => ({
  cell_type: "code",
  execution_count: printed === undefined ? null : 1,
  metadata,
  outputs: printed === undefined ? [] : [{ name: "stdout", output_type: "stream", text: lines(printed) }],
  source: lines(source),
});

/** The text of an .ipynb file. From nbformat 4.5 on, cells without an id get `c0`, `c1` and so on. */
export function ipynb(cells, { metadata = {}, minor = 5, indent = 1 } = {}) {
  const sorted = (object) => Object.fromEntries(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)));
  const named = cells.map((cell, i) => sorted(minor >= 5 ? { id: `c${i}`, ...cell } : cell));
  const whole = {
    cells: named,
    metadata: sorted({ kernelspec: KERNEL, ...metadata }),
    nbformat: 4,
    nbformat_minor: minor,
  };
  return `${JSON.stringify(whole, null, indent)}\n`;
}

/** The model of an .ipynb text. */
export const parsed = (text) => readIpynb(new TextEncoder().encode(text));

export const tides = () => [
  markdown("# Tides"),
  code("heights = [2, 7, 4]\nunit = 'm'\nprint(len(heights))", "3\n"),
  code("level = sum(heights)\nprint(level)", "13\n"),
  code("peak = max(heights)\nprint(peak)", "7\n"),
];

/** A file's text after nbpair has carried this edit to it. In a notebook, the edited cell loses its run count. */
export function withEdit(text, from, to) {
  const at = text.indexOf(from);
  if (at < 0) return text;
  const head = text
    .slice(0, at)
    .replace(/("cell_type": ?"code",\s*"execution_count": ?)\d+(?![^]*"cell_type")/, "$1null");
  return head + to + text.slice(at + from.length);
}
