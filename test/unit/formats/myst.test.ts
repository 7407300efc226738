import { findFormat, readText, writeText } from "../../../src/formats/index.ts";
import { parseText, updateText } from "../../../src/twin/text-form.ts";
import { code, ipynb, markdown, parsed, raw } from "../../support/notebooks.ts";
import { problemOf } from "../../support/problems.ts";
import { cellsIn, expectBothWays, outline, text } from "../../support/texts.ts";

test("cells are directives, with flat options after colons and nested ones in a block", () => {
  expectBothWays(
    "myst",
    [
      markdown("a"),
      markdown("b", { n: 1 }),
      code("x", undefined, { tags: ["t"] }),
      raw("r", { deep: { k: 1 } }),
      code(":y"),
    ],
    [
      ...["a", "", '+++ {"n": 1}', "", "b", "", "```{code-cell}", ":tags: [t]", "", "x", "```", ""],
      ...["```{raw-cell}", "---", "deep:", "  k: 1", "---", "r", "```", "", "```{code-cell}", "", ":y", "```"],
    ],
  );
});

test("MyST-NB's front matter marks a notebook, and :load: comes back", () => {
  const body = text("```{code-cell} ipython3", ":load: tides.py", "", "", "```");
  const { notebook, format } = readText(
    text("---", "file_format: mystnb", "kernelspec:", "  name: python3", "---", "") + body,
    "md",
  );
  expect(format).toBe("md:myst");
  expect(outline(notebook)).toEqual([["code", "", { load: "tides.py" }]]);
  const written = writeText(notebook, format).text;
  expect(written).toContain("file_format: mystnb\n");
  expect(written.endsWith(body)).toBe(true);
});

test.each([
  ["a fenced directive", ["````{note}", "```{code-cell}", "x", "```", "````"]],
  ["a colon directive", [":::{note}", "```{code-cell}", "x", "```", ":::"]],
  ["a list item", ["- item", "  ```{code-cell}", "  x", "  ```"]],
])("a code cell in %s is text, and is named with its line", (_, lines) => {
  const { notebook, warnings } = readText(text(...lines), "myst");
  expect(outline(notebook)).toEqual([["markdown", lines.join("\n")]]);
  expect(warnings).toEqual([{ line: 2, message: expect.stringContaining("inside another block") }]);
});

const CELL = ["```{code-cell}", "x", "```"];

test.each([
  ["indented under a list, as Prettier leaves it", ["::: {note}", "- north", "- south", "  :::"]],
  ["right below an HTML tag", [":::{note}", "<div>", ":::"]],
  ["below a fence that is left open", [":::{note}", "```sh", ":::"]],
  ["longer than the opening", [":::{note}", "a", ":::::"]],
  ["below an inner directive", ["::::{tabs}", ":::{tab}", ":::", "+++", "::::"]],
  ["missing, where a list item ends the directive", ["- :::{note}", "  a"]],
])("a code cell is one below closing colons that are %s", (_, note) => {
  const lines = [...note, "", ...CELL, "", ":::{tip}", ":::"];
  expect(cellsIn(text(...lines), "myst").map(([, source]) => source)).toEqual([note.join("\n"), "x", ":::{tip}\n:::"]);
});

test.each([
  ["missing", [":::{note}"]],
  ["too few", ["::::{note}", ":::"]],
  ["indented as code", [":::{note}", "    :::"]],
])("a code cell below closing colons that are %s is text, and is named", (_, note) => {
  const { notebook, warnings } = readText(text(...note, ...CELL), "myst");
  expect(notebook.cells.map(({ type }) => type)).toEqual(["markdown"]);
  expect(warnings).toMatchObject([{ line: note.length + 1 }]);
});

test("a code cell in colons is text, and is named", () => {
  expect(readText(text(":::{code-cell}", "x", ":::"), "myst").warnings).toMatchObject([{ line: 1 }]);
});

test.each(["%%script bash", "%%svg", "%%spark"])("a cell with %s, which is no lexer, gets the notebook's", (magic) => {
  const metadata = { language_info: { name: "python", pygments_lexer: "ipython3" } };
  expect(writeText(parsed(ipynb([code(`${magic}\nx`)], { metadata })), "myst").text).toContain(
    "{code-cell} ipython3\n",
  );
});

test("a code cell that an example only shows draws no warning", () => {
  expect(readText(text("````md", "```{code-cell}", "```", "````"), "myst").warnings).toEqual([]);
});

test("a document's own front matter joins the header and comes back as a raw cell", () => {
  const notebook = parsed(ipynb([raw("---\ntitle: Tides\n---"), code("x")]));
  const written = writeText(notebook, "myst").text;
  expect(written).toMatch(/^---\ntitle: Tides\njupytext:/);
  expect(cellsIn(written, "md")).toEqual(outline(notebook));
});

test.each([
  [["a", "", "+++ {broken"], 3],
  [["a", "", "```{code-cell}", ":tags: [a", "```"], 4],
  [["---", "a: 1", "b: [", "---"], 3],
  [["---", "- a", "---"], 2],
])("%j is refused at line %i", (lines, line) => {
  expect(problemOf(() => readText(text(...lines), "myst"))).toMatchObject({ line });
});

test("a cell in another language names it as its lexer, unless the file has another", () => {
  const metadata = { language_info: { name: "python", pygments_lexer: "ipython3" } };
  const notebook = (command) => parsed(ipynb([code(`%%bash\n${command}`), code("%%time\nx")], { metadata }));
  const written = writeText(notebook("ls"), "myst").text;
  expect(written.match(/code-cell.*/g)).toEqual(["code-cell} bash", "code-cell} ipython3"]);
  const older = written.replace("} bash", "} ipython3");
  const twin = parseText(older, { format: findFormat(".md", "myst"), context: { extension: ".md" } });
  expect(updateText(twin, notebook("pwd"))).toBe(older.replace("\nls", "\npwd"));
});
