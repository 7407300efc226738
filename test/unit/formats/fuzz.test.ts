// Seeded properties of the readers and writers. SEED and RUNS choose more.
import fc from "fast-check";
import { Problem, readText, writeText } from "../../../src/formats/index.ts";
import { printOptions, splitTitle } from "../../../src/formats/options/cell-options.ts";
import { pythonJson } from "../../../src/formats/options/python-json.ts";
import { printYaml } from "../../../src/formats/yaml/print.ts";
import { readYaml } from "../../../src/formats/yaml/read.ts";
import { parsed } from "../../support/notebooks.ts";
import { notebookFiles, textOf } from "../../support/random-notebooks.ts";
import { TYPED } from "../../support/random-texts.ts";

const FORMATS = [...Object.keys(TYPED), "py:hydrogen", "py:nomarker", "ml:light", "qmd", "jmd"];
const holds = (...args) =>
  fc.assert(fc.property(...args), { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 60) });

const PIECES = [
  ..."{}[](),:='\"\\#&*!|>-?% \t",
  ": ",
  "- ",
  "a",
  "key",
  "1",
  "1e3",
  "0x1",
  "true",
  "None",
  "é",
  "🌊",
  "<<",
];
const noise = fc
  .array(fc.constantFrom(...PIECES, "__proto__", "constructor", "\u2028", "\f"), { maxLength: 12 })
  .map((list) => list.join(""));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      noise,
      fc.array(noise).map((words) => words.join(" ")),
      fc.array(noise).map((lines) => lines.join("\n")),
    ),
    fc.constantFrom(null, true, 0, -7, 0.5, 1e-7, "yes", "1.0", "2020-01-01"),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(noise, tie("value"), { maxKeys: 3 }),
  ),
}));
const metadata = fc.dictionary(fc.constantFrom("a", "tags", "b.c", "d-e", "on", "__proto__"), value, { minKeys: 1 });
const plain = (json) => JSON.parse(pythonJson(json));

/** Reads the text, or else expects a refusal that names one of its lines. */
function readOrRefuse(text, format) {
  try {
    return readText(text, format);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    expect(error.place.line).toBeGreaterThanOrEqual(1);
    expect(error.place.line).toBeLessThanOrEqual(text.split("\n").length);
  }
}

function expectInOrder(spans, cells, text) {
  expect(spans).toHaveLength(cells.length);
  const bounds = [
    0,
    ...spans.flatMap(({ start, sourceStart, end }) => [start, sourceStart, end]),
    text.split("\n").length,
  ];
  expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
}

test.each(["pairs", "json"])("cell options written as %s are read back", (style) => {
  holds(metadata, (given) => {
    const [title, options] = splitTitle(printOptions("", new Map(Object.entries(given)), style));
    // A key without a value is a word of the title when it comes first, and no key at all if it has a hyphen.
    fc.pre(style === "json" || !Object.values(given).includes(null));
    expect([title, plain(Object.fromEntries(options))]).toEqual(["", plain(given)]);
  });
});

test.each(["header", "document", "myst", "quarto"])("YAML written for a %s is read back", (layout) => {
  holds(metadata, (given) => expect(plain(readYaml(printYaml(given, layout), () => 0))).toEqual(plain(given)));
});

test.each([
  ["py:percent", "# %% ", ""],
  ["py:light", "# + ", ""],
  ["R:spin", "#+ ", ""],
  ["md", "```python ", ""],
  ["md", "<!-- #region ", " -->"],
  ["Rmd", "```{r ", "}"],
  ["jmd", "```julia; ", ""],
  ["qmd", "```{python}\n#| a: ", ""],
  ["myst", "```{code-cell}\n:a: ", ""],
  ["myst", "+++ ", ""],
])(
  "any options of %s after %j are read and can be written, or are refused with their line",
  (format, before, after) => {
    holds(noise, (options) => {
      const read = readOrRefuse(`${before}${options}${after}\nbody\n`, format);
      if (read) expect(writeText(read.notebook, format).text).toContain("body");
    });
  },
);

test.each(["py:percent", "md", "qmd", "myst"])(
  "any header of %s is read and can be written, or is refused with its line",
  (format) => {
    const keys = [
      "jupyter",
      "jupytext",
      "kernelspec",
      "name",
      "language",
      "text_representation",
      "cell_markers",
      "encoding",
    ];
    const filters = [
      "notebook_metadata_filter",
      "cell_metadata_filter",
      "root_level_metadata_filter",
      "custom_cell_magics",
    ];
    const entry = fc.tuple(
      fc.constantFrom("", "  ", "    "),
      fc.constantFrom(...keys, ...filters),
      fc.oneof(fc.constant(""), noise),
    );
    const line = fc.oneof(
      { weight: 5, arbitrary: entry.map(([indent, key, text]) => `${indent}${key}: ${text}`) },
      noise,
    );
    holds(fc.array(line, { maxLength: 4 }), (lines) => {
      const header = ["---", "jupyter:", "  jupytext:", ...lines, "---"].map((each) =>
        format === "py:percent" ? `# ${each}` : each,
      );
      const read = readOrRefuse(`${header.join("\n")}\n\nbody\n`, format);
      if (read) expect(writeText(read.notebook, format).text).toContain("body");
    });
  },
);

describe.each(FORMATS)("%s", (format) => {
  test("each word of a typed text that lands in a cell's source lies in that cell's span", () => {
    const lines = TYPED[format] ?? [...TYPED["py:light"], ...TYPED.Rmd, "```julia"];
    holds(fc.array(textOf(lines, 3), { maxLength: 4 }), (parts) => {
      const text = parts.map((part, i) => `${part}\nword${i}\n`).join("");
      const read = readOrRefuse(text, format);
      if (!read) return;
      expectInOrder(read.spans, read.notebook.cells, text);
      read.notebook.cells.forEach(({ source }, i) => {
        const { sourceStart, end } = read.spans[i];
        const held = text.split("\n").slice(sourceStart, end).join("\n");
        expect(held.match(/word\d/g)).toEqual(source.match(/word\d/g));
      });
    });
  });

  test("a written text has a span for each cell, in order", () => {
    holds(notebookFiles(), (file) => {
      const { text, spans } = writeText(parsed(file), format);
      expectInOrder(spans, parsed(file).cells, text);
    });
  });
});
