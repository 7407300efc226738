import { findFormat } from "../../../src/formats/registry.ts";
import { lossyCells } from "../../../src/twin/lossy-cells.ts";
import { code, ipynb, markdown, parsed, raw } from "../../support/notebooks.ts";

function warningsOn(spec, cells, typed?) {
  const [extension, name] = `.${spec}`.split(":");
  const dialect = { format: findFormat(extension, name), context: { extension } };
  const notebook = parsed(ipynb([code("x = 1"), ...cells]));
  const text = typed ?? dialect.format.write(notebook, dialect.context).text;
  return lossyCells(notebook, text, dialect).map(
    ({ cell, message }) => `${cell} ${message.replace("would come back from its text ", "")}`,
  );
}

test.each([
  ["py:percent", [code("%%writefile steps.py\n# %%\nfill = 1")], '2 as 2 cells, cut at "# %%"'],
  ["py:percent", [code('s = """'), code("y")], "2 joined with the next cell"],
  ["py:percent", [code(""), markdown("Intro\n%% not in a block\nMore")], '3 as 2 cells, cut at "%% not in a block"'],
  ["py:hydrogen", [code("a\n#%% b\nc")], '2 as 2 cells, cut at "#%% b"'],
  ["py:nomarker", [code("# a remark")], "2 as a markdown cell"],
  ["md:myst", [markdown("a\n+++\nb")], '2 as 2 cells, cut at "+++"'],
  ["md", [raw("a\n<!-- #endraw -->\nb")], '2 as 2 cells, cut at "<!-- #endraw -->"'],
  ["py:databricks", [raw("a")], "2 as a markdown cell"],
  ["py:percent", [markdown("a\fb")], '2 changed at "a\fb"'],
])("%s names what it cannot hold of %j", (spec, cells, expected) => {
  expect(warningsOn(spec, cells)).toEqual([expected]);
});

test("a text that cannot be read back is named with the cell at fault", () => {
  expect(warningsOn("md:myst", [markdown("a\n+++ b")])).toEqual([
    expect.stringMatching(/^2 gives a text that cannot be read/),
  ]);
});

test.each(["py:percent", "py:light", "py:sphinx", "py:databricks", "md", "md:myst", "Rmd", "qmd", "jupyter"])(
  "%s draws no warning for outer blank lines, line ends, empty cells and magics",
  (spec) => {
    expect(
      warningsOn(spec, [
        markdown("\nNotes\n\n"),
        code("a = 1\r\nb = 2\n\n"),
        markdown("More"),
        code("%time f()"),
        code(""),
      ]),
    ).toEqual([]);
  },
);

test("a cell that the text holds as typed by hand draws no warning", () => {
  expect(warningsOn("py:nomarker", [code("# a remark")], "x = 1\n\n# +\n# a remark\n# -\n")).toEqual([]);
});
