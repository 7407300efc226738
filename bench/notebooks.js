// Generated notebooks, the same on every run and laid out as Jupyter saves them.
import { createHash } from "node:crypto";

const METADATA = {
  kernelspec: { display_name: "Python 3", language: "python", name: "python3" },
  language_info: { file_extension: ".py", name: "python", pygments_lexer: "ipython3" },
};

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const lines = (text) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export const stream = (text) => ({ name: "stdout", output_type: "stream", text: lines(text) });

const display = (data) => ({ data, metadata: {}, output_type: "display_data" });

/** Cells are `{ markdown }` or `{ code, outputs }`. */
export function notebook(cells) {
  const stored = cells.map(({ markdown, code, outputs = [] }, i) => {
    const [id, metadata, source] = [`cell-${i}`, {}, lines(markdown ?? code)];
    if (markdown !== undefined) return { cell_type: "markdown", id, metadata, source };
    return { cell_type: "code", execution_count: outputs.length > 0 ? i + 1 : null, id, metadata, outputs, source };
  });
  return `${JSON.stringify({ cells: stored, metadata: METADATA, nbformat: 4, nbformat_minor: 5 }, null, 1)}\n`;
}

/** Noise behind a PNG's signature: as hard to compress as a real plot, and no tool here decodes it. */
function plot(seed) {
  const noise = createHash("shake256", { outputLength: 12_000 }).update(seed).digest();
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), noise]).toString("base64");
}

function section(seed, step) {
  const name = `gauge_${seed}_${step}`;
  const rows = times(8, (row) => `<tr><th>${row}</th><td>${(seed + row * step) % 97}</td></tr>\n`).join("");
  const shown =
    step % 5 === 0
      ? { "image/png": plot(name), "text/plain": ["<Figure>"] }
      : { "text/html": lines(`<table>\n${rows}</table>`), "text/plain": [name] };
  return [
    {
      markdown: `## Station ${step}\n\nThe **mean level** is $\\bar h_${step}$, in metres.\n\n- high tide\n- low tide`,
    },
    {
      code: `${name}=load( 'station-${step}.csv' )\nfor day in ${name}.days:\n    print(day.name,day.level)`,
      outputs: [stream(times(6, (day) => `day ${day}: ${seed + step + day} cm\n`).join(""))],
    },
    { code: `%time summary = ${name}.describe()\nsummary.show( width=${step} )`, outputs: [display(shown)] },
  ];
}

/** An everyday notebook: prose, unformatted code, magics, streams, tables and plots, in three cells a section. */
export const analysis = (seed, sections = 10) => notebook(times(sections, (step) => section(seed, step)).flat());

export const manyCells = (count) =>
  notebook(times(count, (i) => ({ code: `step_${i} = run(${i})`, outputs: [stream("done\n")] })));

/** A hundred cells that printed long logs. */
export function megabytes(size) {
  const log = (cell) => times(size * 100, (i) => `${`cell ${cell} batch ${i} `.padEnd(88, "=")}\n`).join("");
  return notebook(times(100, (i) => ({ code: `train(${i})`, outputs: [stream(log(i))] })));
}
