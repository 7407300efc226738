import { readText, writeText } from "../../../src/formats/index.ts";
import { code, markdown, raw } from "../../support/notebooks.ts";
import { bodyOf, cellsIn, expectBothWays, text } from "../../support/texts.ts";

test("paragraphs are cells, and a blank line inside a function does not part it", () => {
  expectBothWays(
    "py:light",
    [markdown("Tides"), code("x = 1"), code("def f():\n    a = 1\n\n    return a")],
    ["# Tides", "", "x = 1", "", "", "def f():", "    a = 1", "", "    return a"],
  );
});

test("markers enclose a cell with a blank line, with only comments, or with metadata", () => {
  expectBothWays(
    "py:light",
    [code("a\n\nb"), code("# only"), code("c"), raw("d"), markdown("e", { n: 1 })],
    [
      "# +",
      "a",
      "",
      "b",
      "",
      "# +",
      "# only",
      "# -",
      "",
      "c",
      "",
      '# + active=""',
      "# d",
      "",
      "# + [markdown] n=1",
      "# e",
    ],
  );
});

test("a cell that holds a marker's lookalike keeps it", () => {
  expectBothWays("py:light", [code("# + 1\n\n# -\nx")], ['# + endofcell="--"', "# # + 1", "", "# -", "x", "# --"]);
});

test.each([
  ["{{{", "}}}"],
  ["region", "endregion"],
])("folds in %s and %s are written on request, and found in a text without a header", (open, close) => {
  const lines = [`# ${open}`, "a", "", "b", `# ${close}`, "", "c"];
  expectBothWays("py:light", [code("a\n\nb"), code("c")], lines, { cell_markers: `${open},${close}` });
  const { notebook, format } = readText(text(...lines), "py");
  expect(writeText(notebook, format).text).toBe(text(...lines));
});

test("a question is a call for help only between markers", () => {
  expectBothWays("py:light", [markdown("Why?"), code("f?")], ["# Why?", "", "# +", "# f?"]);
  const typed = text("# why?", "x = 1");
  expect(cellsIn(typed, "py:light")).toEqual([["code", "# why?\nx = 1"]]);
  expect(writeText(readText(typed, "py:light").notebook, "py:light").text).toBe(typed);
});

test("nomarker writes no marker, whatever the cells and options", () => {
  const cells = [markdown("a", { n: 1 }), code("b\n\nc", undefined, { tags: ["t"] })];
  expect(bodyOf(cells, "py:nomarker", { cell_markers: '"""' })).toBe(text("# a", "", "b", "", "c"));
});
