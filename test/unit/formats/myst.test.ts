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
