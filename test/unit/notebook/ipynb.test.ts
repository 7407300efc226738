import fc from "fast-check";
import { Carried } from "../../../src/notebook/carried.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { code, ipynb, markdown, parsed, tides } from "../../support/notebooks.ts";

const written = (notebook) => new TextDecoder().decode(writeIpynb(notebook));
const mapCells = (notebook, change) => ({ ...notebook, cells: notebook.cells.map(change) });
const replacing = (text, from, to) =>
  written(mapCells(parsed(text), (cell) => ({ ...cell, source: cell.source.replace(from, to) })));

describe("an edit changes only its own bytes", () => {
  const odd = '{"10": 1.0, "9": [NaN, 1e-07, 12345678901234567890], "__proto__": "\\u00e9\\/"}';
  test.each([
    ["Jupyter's layout", ipynb(tides())],
    ["Colab's layout", ipynb(tides(), { indent: 2, minor: 0 }).trimEnd()],
    ["one line", ipynb(tides(), { indent: 0 })],
    ["CRLF", ipynb(tides()).replaceAll("\n", "\r\n")],
    [
      "odd values in the edited cell",
      ipynb([code("max(heights)", "", { odd: 0 })]).replace('"odd": 0', `"odd": ${odd}`),
    ],
    [
      "escapes in the edited line",
      ipynb([code("é < max(heights) / 2")])
        .replace("é < ", "\\u00E9 \\u003c ")
        .replace("/", "\\/"),
    ],
    ["a source that is one string", ipynb([{ ...code(""), source: "a\nmax(heights)\nb" }])],
    ["items that are not lines", ipynb([{ ...code(""), source: ["a\nb\n", "max(heights)\n", "c", "d\n", ""] }])],
    ["an edit inside an item of several lines", ipynb([{ ...code(""), source: ["a\n", "b\nmax(heights)\nc\n", "d"] }])],
  ])("%s", (_, text) => {
    expect(written(parsed(text))).toBe(text);
    expect(replacing(text, "max(", "min(")).toBe(text.replace("max(", "min("));
  });
});

test.each([
  ["b\n", "b\nnew\n", ["a\nb\nnew\nc"]],
  ["b\n", "", ["a\nc"]],
  ["c", "c\nnew", ["a\nb\nc\nnew"]],
  ["\nc", "", ["a\nb"]],
])("a source that is one item, as Databricks saves it, stays one when %j becomes %j", (from, to, source) => {
  const file = (items) => ipynb([{ ...code(""), source: items }]);
  expect(replacing(file(["a\nb\nc"]), from, to)).toBe(file(source));
});

test.each([0, 1, 2, 4])("any change gives what a fresh save with indent %i gives", (indent) => {
  const text = fc
    .array(fc.constantFrom("a", "b\n", "\n", '"', "\\", "é", "😀"), { maxLength: 6 })
    .map((parts) => parts.join(""));
  const metadata = fc.constantFrom({}, { tags: ["a"] }, { a: { b: 1 }, tags: [] }, { a: { b: 2, c: null } });
  const cell = fc.oneof(
    fc.tuple(text, metadata).map((parts) => markdown(...parts)),
    fc.tuple(text, fc.constantFrom(undefined, "out\n"), metadata).map((parts) => code(...parts)),
  );
  const cells = fc.array(cell, { maxLength: 4 });
  fc.assert(
    fc.property(cells, cells, fc.boolean(), (first, second, inPlace) => {
      const [before, after] = [parsed(ipynb(first, { indent })), parsed(ipynb(second, { indent: 3 }))];
      const edited = after.cells.map((each, i) => (inPlace ? { ...each, origin: before.cells[i]?.origin } : each));
      expect(written({ ...before, cells: edited })).toBe(ipynb(second, { indent }));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("new cells get distinct ids that are the same on every run, but none before nbformat 4.5", () => {
  const cells = Array.from({ length: 50 }, () => ({ type: "code", source: "x", metadata: {} }));
  const ids = (minor) => JSON.parse(written({ cells, metadata: {}, minor })).cells.map(({ id }) => id);
  expect(new Set(ids(5)).size).toBe(50);
  expect(ids(5)).toEqual(ids(undefined));
  expect(new Set(ids(4))).toEqual(new Set([undefined]));
});

test("a copied cell gets an id of its own, while ids that the file repeats stay", () => {
  const notebook = parsed(
    ipynb([
      { ...code("a"), id: "twice" },
      { ...code("b"), id: "twice" },
    ]),
  );
  const { cells } = JSON.parse(written({ ...notebook, cells: [...notebook.cells, notebook.cells[0]] }));
  expect(cells.map(({ id }) => id)).toEqual(["twice", "twice", expect.stringMatching(/^[\da-f]{8}$/)]);
});

test("outputs that mean the same are not rewritten", () => {
  const text = ipynb([code("x", "é")]).replace("é", "\\u00e9");
  expect(written(mapCells(parsed(text), (cell) => ({ ...cell, outputs: Carried.of(cell.outputs.decode()) })))).toBe(
    text,
  );
});

test("nbformat 3 is upgraded", () => {
  const outputs = [
    { output_type: "pyout", prompt_number: 2, text: ["4"], metadata: {} },
    { output_type: "stream", stream: "stderr", text: ["oh"] },
  ];
  const cells = [
    { cell_type: "heading", level: 2, source: ["Sums"] },
    { cell_type: "code", input: ["2 + 2"], prompt_number: 2, language: "python", outputs },
  ];
  const upgraded = JSON.parse(
    written(parsed(JSON.stringify({ nbformat: 3, metadata: { name: "" }, worksheets: [{ cells }] }))),
  );
  expect(upgraded).toMatchObject({
    nbformat: 4,
    cells: [{ cell_type: "markdown", source: ["## Sums"] }, { execution_count: 2 }],
  });
  expect(upgraded.cells[1].outputs).toEqual([
    { output_type: "execute_result", execution_count: 2, data: { "text/plain": ["4"] }, metadata: {} },
    { output_type: "stream", name: "stderr", text: ["oh"] },
  ]);
});

test.each([
  ["", "is empty"],
  ["[1]", "not a notebook"],
  ['{"metadata": {}}', 'no "cells"'],
  [ipynb(tides()).slice(0, 200), "cut off"],
  ['{"cells": [], "nbformat": 5}', "nbformat 5"],
  ['{"cells": [{"cell_type": "sql"}]}', "type of cell 1"],
  ['{"cells": [{"cell_type": "code", "source": [1]}]}', "source of cell 1"],
  ['{"cells": [],\n<<<<<<< HEAD\n}', "conflict markers"],
  ["version https://git-lfs.github.com/spec/v1\n", "LFS"],
  [`{"cells": [], "a": ${"[".repeat(100_000)}`, "500 levels"],
])("a broken notebook is named: %#", (text, cause) => {
  expect(() => parsed(text)).toThrow(
    expect.objectContaining({ name: "Problem", message: expect.stringContaining(cause) }),
  );
});
