import { findFormat, readText, writeText } from "../../../src/formats/index.ts";
import { parseFormatSpec } from "../../../src/formats/spec.ts";
import { code, ipynb, KERNEL, parsed, raw } from "../../support/notebooks.ts";
import { problemOf } from "../../support/problems.ts";
import { bodyOf, cellsIn, text } from "../../support/texts.ts";

const written = (format, metadata, cells = [code("x")]) => writeText(parsed(ipynb(cells, { metadata })), format).text;
const metadataIn = (source, format) => readText(source, format).notebook.metadata;

describe("the header", () => {
  test("names the format and the kernel, and no jupytext_version", () => {
    expect(written("py:percent", { language_info: { name: "python" } })).toBe(
      text(
        ...["# ---", "# jupyter:", "#   jupytext:", "#     text_representation:", "#       extension: .py"],
        ...["#       format_name: percent", "#       format_version: '1.3'", "#   kernelspec:"],
        ...["#     display_name: Python 3", "#     language: python", "#     name: python3", "# ---", "", "# %%", "x"],
      ),
    );
  });

  test("comes back with its shebang, coding line, front matter and jupytext_version", () => {
    const typed = text(
      ...["#!/usr/bin/env python", "# coding: latin-1", "# ---", "# title: Tides", "# jupyter:", "#   jupytext:"],
      ...["#     text_representation:", "#       extension: .py", "#       format_name: light"],
      ...["#       format_version: '1.5'", "#       jupytext_version: 1.14.0", "# ---", "", "x"],
    );
    expect(cellsIn(typed, "py")).toEqual([
      ["raw", "---\ntitle: Tides\n---"],
      ["code", "x"],
    ]);
    expect(writeText(readText(typed, "py").notebook, "py:light").text).toBe(typed);
  });

  test("is not added to a text that had none", () => {
    const typed = text("# %% n=1", "x");
    expect(writeText(readText(typed, "py").notebook, "py:percent").text).toBe(typed);
  });

  test("hides in a comment with hide_notebook_metadata", () => {
    const hidden = written("md", { jupytext: { hide_notebook_metadata: true } });
    expect(hidden).toMatch(/^<!--\n\n---\n[^]*\n---\n\n-->\n/);
    expect(metadataIn(hidden, "md").kernelspec).toEqual(KERNEL);
  });

  test("keeps front matter out of the cells with root_level_metadata_as_raw_cell=false", () => {
    const options = { root_level_metadata_as_raw_cell: false };
    const { notebook } = readText(text("---", "title: T", "---", "", "a"), "md", { options });
    expect(notebook.cells).toHaveLength(1);
    expect(writeText(notebook, "md", { options }).text).toBe(text("---", "title: T", "---", "", "a"));
  });

  test("is prose if it is never closed", () => {
    expect(cellsIn(text("---", "jupyter:", "  a: 1"), "md")).toEqual([["markdown", "---\njupyter:\n  a: 1"]]);
  });

  test("is refused with the line of its bad YAML", () => {
    const typed = text("# ---", "# title: T", "# jupyter:", "#   a: 1", "#   b: *gone", "# ---");
    expect(problemOf(() => readText(typed, "py"))).toMatchObject({ line: 5 });
  });

  test("merges a mapping at <<, unless that is quoted", () => {
    const { a, b } = metadataIn(text("---", "jupyter:", "  a: {<<: {k: 1}}", "  b: {'<<': {k: 1}}", "---"), "md");
    expect([a, b]).toEqual([{ k: 1 }, { "<<": { k: 1 } }]);
  });

  test("may use aliases, but not to fill the memory", () => {
    const levels = (count) =>
      Array.from({ length: count }, (_, i) => `  a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(9)}]`);
    const header = (count) => text("---", "jupyter:", "  a0: &a0 x", ...levels(count), "---");
    expect(metadataIn(header(1), "md").a1).toEqual(Array(9).fill("x"));
    expect(problemOf(() => readText(header(30), "md")).message).toContain("aliases expand too far");
  });
});

describe("filters", () => {
  test.each([
    ["all", ["extra", "jupytext", "kernelspec"]],
    ["extra,-kernelspec", ["extra", "jupytext"]],
    ["kernelspec,-all", ["kernelspec"]],
  ])("notebook_metadata_filter=%s shows %j", (filter, keys) => {
    const source = written("md", { extra: { a: 1 }, jupytext: { notebook_metadata_filter: filter } });
    expect(source.match(/(?<=^ {2})\w+/gm)).toEqual(keys);
  });

  test("a path takes part of an entry", () => {
    const source = written("md", { extra: { a: 1, b: 2 }, jupytext: { notebook_metadata_filter: "extra.a" } });
    expect(metadataIn(source, "md").extra).toEqual({ a: 1 });
  });

  test.each([
    [undefined, "# %% n=1"],
    ["all", "# %% n=1 scrolled=true tags=[]"],
    ["scrolled,-n", "# %% scrolled=true"],
    ["-all", "# %%"],
  ])("cell_metadata_filter=%s gives %s", (filter, marker) => {
    const cell = code("x", undefined, { n: 1, scrolled: true, tags: [], lines_to_next_cell: 1 });
    expect(bodyOf([cell], "py:percent", filter && { cell_metadata_filter: filter })).toBe(text(marker, "x"));
  });

  test("cell_metadata_json writes one object", () => {
    expect(bodyOf([raw("x", { n: 1 })], "py:percent", { cell_metadata_json: true })).toBe(
      text('# %% [raw] {"n": 1}', "# x"),
    );
  });
});

describe("detection", () => {
  test.each([
    ["py:light", ["x = 1"]],
    ["py:light", ['s = """', "# %%", '"""']],
    ["py:light", ["def f():", "    # %%", "    pass"]],
    ["py:percent", ["# %%", "# %time f()"]],
    ["py:hydrogen", ["# %%", "%time f()"]],
    ["py:sphinx", ["#".repeat(79), "# a", "", "#".repeat(79), "# b"]],
    ["R:spin", ["#' prose"]],
    ["md:markdown", ["```python", "```"]],
    ["md:myst", ["```{code-cell}", "```"]],
  ])("%s is found in %j", (format, lines) => {
    expect(readText(text(...lines), format.split(":")[0]).format).toBe(format);
  });

  test("the header outranks the content", () => {
    expect(readText(written("py:light", {}, [code("# %%\nx")]), "py").format).toBe("py:light");
  });

  test("a plain module or README is no percent or MyST notebook", () => {
    const recognises = (extension, name, source) => findFormat(extension, name).recognises(source, { extension });
    expect([recognises(".py", "percent", "x = 1\n"), recognises(".py", "percent", "# %%\n")]).toEqual([false, true]);
    expect(recognises(".md", "myst", text("---", "title: [", "---", "# Tides"))).toBe(false);
  });

  test("a misspelt format is named with the nearest one, and an old notebook's ipynb:markdown is taken", () => {
    expect(problemOf(() => parseFormatSpec("py:precent")).advice).toBe('Did you mean "percent"?');
    expect(parseFormatSpec("ipynb:markdown")).toEqual({ extension: ".ipynb" });
  });
});

test.each([
  ["longer than 4 MB", () => `  a: ${"x".repeat(4 * 2 ** 20)}\n`],
  ["more than 250,000 tokens", () => "  a: 1\n".repeat(40_000)],
])("a header of plain keys is refused when it is %s", (cause, yaml) => {
  expect(problemOf(() => readText(`---\njupyter:\n${yaml()}---\n`, "md")).message).toContain(cause);
});
