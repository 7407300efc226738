import { findFormat } from "../../../src/formats/registry.ts";
import { mergeNotebooks } from "../../../src/merge/merge.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { agrees, applyText, notebookFromText, parseText, updateText } from "../../../src/twin/text-form.ts";
import { code, ipynb, KERNEL, markdown, parsed } from "../../support/notebooks.ts";
import { problemOf } from "../../support/problems.ts";

const bytesOf = (notebook) => new TextDecoder().decode(writeIpynb(notebook));
const written = (notebook) => JSON.parse(bytesOf(notebook));
const read = (extension, name, text) =>
  parseText(text, { format: findFormat(extension, name), context: { extension } });
const withCell = (metadata) => ({ cells: [{ type: "code", source: "", metadata }], metadata: {} });

test.each([
  [{ tags: "a" }, { tags: ["a"] }],
  [{ tags: "a, b" }, { tags: ["a", "b"] }],
  [{ tags: ["a", "b", "a", ""] }, { tags: ["a", "b"] }],
  [{ tags: [2024, "2024"] }, { tags: ["2024"] }],
  [{ tags: null, name: "" }, {}],
  [{ name: 7 }, { name: "7" }],
  [
    { collapsed: "true", scrolled: 0 },
    { collapsed: true, scrolled: false },
  ],
])("a cell's %j is written as %j", (given, expected) => {
  expect(written(withCell(given)).cells[0].metadata).toEqual(expected);
});

test.each([
  [{ kernelspec: { name: 3 } }, { kernelspec: { name: "3", display_name: "3" } }],
  [{ kernelspec: "ir" }, { kernelspec: { name: "ir", display_name: "ir" } }],
  [{ kernelspec: { display_name: "Python 3", language: "python" } }, { kernelspec: KERNEL }],
  [{ kernelspec: {}, language_info: null }, {}],
  [
    { kernelspec: KERNEL, language_info: { version: "3" } },
    { kernelspec: KERNEL, language_info: { name: "python", version: "3" } },
  ],
  [
    { title: 1984, authors: "Ann" },
    { title: "1984", authors: ["Ann"] },
  ],
])("a notebook's %j is written as %j", (metadata, expected) => {
  expect(written({ cells: [], metadata }).metadata).toEqual(expected);
});

test.each([
  [withCell({ tags: { a: 1 } }), "tags", 1],
  [withCell({ tags: [true] }), "tags", 1],
  [withCell({ jupyter: "hidden" }), "jupyter", 1],
  [withCell({ scrolled: "sometimes" }), "scrolled", 1],
  [withCell({ execution: { at: 1 } }), "execution", 1],
  [{ cells: [], metadata: { kernelspec: { display_name: "Mine" } } }, "kernelspec", undefined],
  [{ cells: [], metadata: { title: ["a"] } }, "title", undefined],
])("%j is refused", (notebook, key, cell) => {
  const problem = problemOf(() => writeIpynb(notebook));
  expect([problem.message, problem.cell]).toEqual([expect.stringContaining(`"${key}" must be`), cell]);
});

test.each([
  [".py", "percent", '# %% tags="a"\nx\n'],
  [".py", "light", '# + tags=["a", "a"]\nx\n'],
  [".md", "markdown", '```python tags="a"\nx\n```\n'],
  [".md", "myst", "```{code-cell}\n:tags: a\nx\n```\n"],
  [".Rmd", "rmarkdown", '```{python tags="a"}\nx\n```\n'],
  [".qmd", "quarto", "```{python}\n#| tags: a\nx\n```\n"],
  [".jmd", "weave", '```julia; tags="a"\nx\n```\n'],
])("a tag typed loosely in %s (%s) reaches the notebook, and the text stays as typed", (extension, name, text) => {
  const twin = read(extension, name, text);
  for (const notebook of [notebookFromText(twin), applyText(parsed(ipynb([code("x")])), twin)]) {
    const saved = parsed(bytesOf(notebook));
    expect([saved.cells[0].metadata.tags, agrees(saved, twin)]).toEqual([["a"], true]);
    const cells = [{ ...saved.cells[0], source: "y" }];
    expect(updateText(twin, { ...saved, cells })).toBe(text.replace("\nx", "\ny"));
  }
});

test("a kernel's name that YAML reads as a number keeps its spelling", () => {
  const twin = read(".md", "myst", "---\nkernelspec:\n  name: 3.10\n---\n");
  expect(written(notebookFromText(twin)).metadata.kernelspec.name).toBe("3.10");
});

test("a fault that the file already has stays, and stops no edit", () => {
  const file = (source) => ipynb([code(source, "", { tags: "a", jupyter: 1 })], { metadata: { title: ["b"] } });
  const notebook = parsed(file("x"));
  expect(bytesOf({ ...notebook, cells: [{ ...notebook.cells[0], source: "y" }] })).toBe(file("y"));
});

test("a merge mends what it brings from the other side", () => {
  const base = ipynb([code("x")]);
  const theirs = ipynb([
    code("x", undefined, { tags: "a" }),
    { ...markdown("y", { tags: ["b", "b"] }), id: "not valid" },
  ]);
  const { cells } = written(mergeNotebooks(parsed(base), parsed(base), parsed(theirs), "markers").notebook);
  expect(cells.map(({ metadata }) => metadata.tags)).toEqual([["a"], ["b"]]);
  expect(cells[1].id).toMatch(/^\w+$/);
});
