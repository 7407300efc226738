// Seeded notebooks and hand-typed texts, beside what Jupytext makes of them. SEED and RUNS choose others.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { Problem, readText, writeText } from "../../src/formats/index.ts";
import { pythonJson } from "../../src/formats/options/python-json.ts";
import { without } from "../../src/notebook/json.ts";
import { parsed } from "../support/notebooks.ts";
import { KERNELS, notebookFiles } from "../support/random-notebooks.ts";
import { TYPED, typedTexts } from "../support/random-texts.ts";

const numRuns = Number(process.env.RUNS ?? 150);
const sample = (arbitrary) => fc.sample(arbitrary, { seed: Number(process.env.SEED ?? 1), numRuns });

function ask(requests) {
  const script = fileURLToPath(new URL("jupytext_peer.py", import.meta.url));
  const input = requests.map((request) => `${JSON.stringify(request)}\n`).join("");
  const output = execFileSync("python", [script], { input, encoding: "utf8", maxBuffer: 2 ** 30 });
  return output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

// Both note in a cell's metadata how it was laid out, but not always in the same cases.
const shown = (metadata) => without(metadata, "cell_marker", "endofcell", "lines_to_next_cell");
const theirCells = ({ cells }) => cells.map(([type, source, metadata]) => [type, source, shown(metadata)]);
const ourCells = ({ notebook }) =>
  notebook.cells.map((c) => [c.type, c.source, shown(JSON.parse(pythonJson(c.metadata)))]);

/** Jupytext's text, with the differences that docs/formats.md lists. */
const asOurs = (text) => text.replace(/^.*jupytext_version: .*\n/m, "").replace(/(?<=[^\n])$/, "\n");

test.each([
  ...["py:percent", "py:hydrogen", "py:light", "py:sphinx", "md", "md:myst", "Rmd"].map((spec) => [spec, "python"]),
  ...["R:percent", "R:spin", "Rmd"].map((spec) => [spec, "R"]),
  ["cpp:light", "c++"],
  ["jl:percent", "julia"],
])(
  "%s of a %s notebook: where Jupytext loses nothing, the same text is written and the same cells read",
  (format, language) => {
    const files = sample(notebookFiles(KERNELS[language]));
    const written = ask(files.map((ipynb) => ({ ipynb, format })));
    const read = ask(written.map(({ text = "" }) => ({ text, format })));
    const cases = files.map((file, i) => ({ notebook: parsed(file), text: written[i].text, back: read[i] }));
    const faithful = cases.filter(({ notebook, back }) => {
      const cells = back.cells?.slice(format === "py:sphinx" ? 1 : 0).map(([type, source]) => [type, source]);
      return JSON.stringify(cells) === JSON.stringify(notebook.cells.map(({ type, source }) => [type, source]));
    });
    expect(faithful.length).toBeGreaterThan(numRuns / 3);
    for (const { notebook, text, back } of faithful) {
      expect(writeText(notebook, format).text).toBe(asOurs(text));
      expect({ text, cells: ourCells(readText(text, format)) }).toEqual({ text, cells: theirCells(back) });
    }
  },
);

function attempt(text, format) {
  try {
    return readText(text, format);
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

/** Jupytext drops text here: the last letter of a docstring that is not closed, and what a leading HTML comment holds. */
const losesText = (text, format, ours) =>
  format === "py:sphinx" ? ours.warnings.length > 0 : /^\s*<!--[^]*\n---\n/.test(text);

test.each(Object.keys(TYPED))("typed %s is read as Jupytext reads it, or refused by both with its line", (format) => {
  const texts = sample(typedTexts(format));
  const answers = ask(texts.map((text) => ({ text, format })));
  let compared = 0;
  for (const [i, text] of texts.entries()) {
    const ours = attempt(text, format);
    if (ours instanceof Problem) {
      expect({ text, line: ours.place.line, ...answers[i] }).toEqual({
        text,
        line: expect.any(Number),
        error: expect.any(String),
      });
    } else if (!answers[i].error && !losesText(text, format, ours)) {
      expect({ text, cells: ourCells(ours) }).toEqual({ text, cells: theirCells(answers[i]) });
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(numRuns / 2);
});
