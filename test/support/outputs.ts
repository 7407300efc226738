// Outputs as kernels make them, and small pictures.
import { crc32, deflateSync } from "node:zlib";
import { code, ipynb, parsed } from "./notebooks.ts";

export const display = (data, metadata = {}) => ({ output_type: "display_data", data, metadata });
export const html = (text) => display({ "text/html": text, "text/plain": "<HTML>" });
export const stream = (name, text) => ({ output_type: "stream", name, text });
export const error = (...traceback) => ({ output_type: "error", ename: "ValueError", evalue: "bad", traceback });

/** What `myst_nb.glue(name, value, display=False)` leaves. */
export function glued(name, data) {
  const prefix = "application/papermill.record/";
  const hidden = Object.fromEntries(Object.entries(data).map(([mime, value]) => [prefix + mime, value]));
  return display(hidden, { scrapbook: { name, mime_prefix: prefix } });
}

export const ran = (source, outputs, metadata = {}) => ({ ...code(source, "", metadata), outputs });

export const notebookOf = (cells, metadata = {}) => parsed(ipynb(cells, { metadata }));

/** A PNG file of one colour. */
export function png(width, height, rgb = [200, 30, 30]) {
  const word = (number) => Buffer.from([number >>> 24, number >>> 16, number >>> 8, number]);
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  const row = Buffer.from([0, ...Array(width).fill(rgb).flat()]);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.concat([word(width), word(height), Buffer.from([8, 2, 0, 0, 0])])),
    chunk("IDAT", deflateSync(Buffer.concat(Array(height).fill(row)))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

export const picture = (...args) => ({ "image/png": png(...args).toString("base64"), "text/plain": "<Figure>" });

/** A table as pandas writes one. */
export function dataFrame(columns, rows) {
  const row = ([index, ...cells]) => `<tr><th>${index}</th>${cells.map((cell) => `<td>${cell}</td>`).join("")}</tr>`;
  return html(`<div><style scoped>.dataframe thead th { text-align: right; }</style><table border="1" class="dataframe">
<thead><tr><th></th>${columns.map((name) => `<th>${name}</th>`).join("")}</tr></thead>
<tbody>${rows.map(row).join("\n")}</tbody></table></div>`);
}
