// Short ways to say what a text format reads and writes.
import { readText, writeText } from "../../src/formats/index.ts";
import { LAYOUT_KEYS } from "../../src/formats/layout-keys.ts";
import { without } from "../../src/notebook/json.ts";
import { ipynb, parsed } from "./notebooks.ts";

export const text = (...lines) => `${lines.join("\n")}\n`;

/** Each cell as its type and source, then its metadata if it has any but layout. */
export const outline = ({ cells }) =>
  cells.map(({ type, source, metadata }) => {
    const own = without(metadata, ...LAYOUT_KEYS);
    return Object.keys(own).length > 0 ? [type, source, own] : [type, source];
  });

export const cellsIn = (source, format, options = {}) => outline(readText(source, format, { options }).notebook);

/** The text of these cells, without a header. */
export const bodyOf = (cells, format, options = {}, metadata = {}) =>
  writeText(parsed(ipynb(cells, { metadata })), format, { options: { notebook_metadata_filter: "-all", ...options } })
    .text;

/** Expects the cells to be written as the lines, and the lines to be read as the cells. */
export function expectBothWays(format, cells, lines, options = {}, metadata = {}) {
  expect(bodyOf(cells, format, options, metadata)).toBe(text(...lines));
  expect(cellsIn(text(...lines), format, options)).toEqual(outline(parsed(ipynb(cells))));
}
