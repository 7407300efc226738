import { readText } from "../../../src/formats/index.ts";
import { code, markdown, raw } from "../../support/notebooks.ts";
import { bodyOf, cellsIn, expectBothWays, text } from "../../support/texts.ts";

test("a marker holds a cell's title, type and metadata", () => {
  expectBothWays(
    "py:percent",
    [markdown("# Tides\n\nHigh", { title: "Intro" }), code("x = 1", undefined, { tags: ["é"], n: null }), raw("<b>")],
    [
      "# %% Intro [markdown]",
      "# # Tides",
      "#",
      "# High",
      "",
      '# %% tags=["\\u00e9"] n',
      "x = 1",
      "",
      "# %% [raw]",
      "# <b>",
    ],
  );
});

test("a definition has two blank lines around it", () => {
  const cells = [code("x = 1"), code("def f():\n    pass"), code("f()")];
  expectBothWays("py:percent", cells, ["# %%", "x = 1", "", "", "# %%", "def f():", "    pass", "", "", "# %%", "f()"]);
});

test("magics are commented out, but not inside a string", () => {
  expectBothWays(
    "py:percent",
    [code('%time f()\n# %time g()\na = !ls\nf?\n!pip \\\n  list\ns = """\n%d\n# %%\n"""'), code("%%R -i df\nplot(df)")],
    [
      ...[
        "# %%",
        "# %time f()",
        "# # %time g()",
        "# a = !ls",
        "# f?",
        "# !pip \\",
        "#   list",
        's = """',
        "%d",
        "# %%",
      ],
      ...['"""', "", '# %% magic_args="-i df" language="R"', "# plot(df)"],
    ],
  );
});

test("hydrogen and comment_magics=false leave magics alone", () => {
  expectBothWays("py:hydrogen", [code("%%bash\nls")], ["# %%", "%%bash", "ls"]);
  expectBothWays("py:percent", [code("%time f()")], ["# %%", "%time f()"], { comment_magics: false });
});

test("a custom cell magic comments its whole cell out", () => {
  expectBothWays("py:percent", [code("%%mine\nodd")], ['# %% language="mine"', "# odd"], {
    custom_cell_magics: "mine",
  });
});

test("a cell that is frozen or not active in the script is commented out", () => {
  expectBothWays(
    "py:percent",
    [
      code("a", undefined, { run_control: { frozen: true } }),
      code("b", undefined, { tags: ["active-ipynb"] }),
      raw("c", { active: "py" }),
    ],
    ['# %% run_control={"frozen": true}', "# a", "", '# %% tags=["active-ipynb"]', "# b", "", '# %% active="py"', "c"],
  );
});

test("Markdown stands in triple quotes on request, raw if it holds a backslash", () => {
  const lines = ["# %% [markdown]", '"""', "Tides", '"""', "", "# %% [markdown]", 'r"""', "$\\pi$", '"""'];
  expectBothWays("py:percent", [markdown("Tides"), markdown("$\\pi$")], lines, { cell_markers: '"""' });
});

test.each([
  ["py", "#%%"],
  ["py", "# <codecell>"],
  ["py", "# In[3]:"],
  ["js", "// In[ ]:"],
  ["m", "%%%"],
  ["ml", "(* %% *)"],
])("in a .%s file, %s starts a cell", (extension, marker) => {
  expect(cellsIn(text(marker, "a", "", marker, "b"), extension)).toEqual([
    ["code", "a"],
    ["code", "b"],
  ]);
});

test("a comment that is read as a shell command is named with its line", () => {
  const { notebook, warnings } = readText(text("# %%", "x = 1", "# ls old rows"), "py:percent");
  expect(notebook.cells[0].source).toBe("x = 1\nls old rows");
  expect(warnings).toEqual([{ line: 3, message: expect.stringContaining('shell command "ls"') }]);
});

test("options that cannot be read are kept as they were typed", () => {
  const metadata = { incorrectly_encoded_metadata: "a=[1," };
  expectBothWays("py:percent", [code("x", undefined, metadata)], ["# %% a=[1,", "x"]);
});

test("a form feed or a line separator in code ends no line", () => {
  expectBothWays("py:percent", [code('s = "a\fb\u2028c"')], ["# %%", 's = "a\fb\u2028c"']);
});

test.each([
  ["auto:percent", "Kotlin", text("// %% [markdown]", "// a")],
  ["auto:percent", "OCaml", text("(* %% [markdown] *)", "(* a *)")],
])("%s of a %s notebook uses its comments", (format, language, expected) => {
  expect(bodyOf([markdown("a")], format, {}, { kernelspec: { language } })).toBe(expected);
});

test("a script that is not Python declares its encoding once it is not ASCII", () => {
  const kernel = { kernelspec: { language: "julia" } };
  expect(bodyOf([code("π")], "jl:percent", {}, kernel)).toMatch(/^# -\*- coding: utf-8 -\*-\n/);
  expect(bodyOf([code("pi")], "jl:percent", {}, kernel)).not.toContain("coding");
});

test("GoNB's %% is no marker", () => {
  expectBothWays(
    "go:percent",
    [code("%%\nrun()")],
    ["// %%", "//gonb:%%", "run()"],
    {},
    { kernelspec: { language: "go" } },
  );
});

describe("a %% in prose", () => {
  test.each([
    "```mermaid\ngraph LR\n    %% gauges\n%%\n```",
    "- a list\n  ~~~matlab\n  %% Load\n\n  ~~~\nand more",
    "````\n```\n%% inner\n```\n````",
    ":::{mermaid}\n%% gauges\n:::",
    "$$\n%% the mean\nx $$",
    "Indented:\n\n    %% gauges",
    "```\nIn[1]:\n```",
  ])("starts no cell inside the block of %j", (source) => {
    for (const format of ["py:percent", "py:hydrogen", "m:percent", "ml:percent"]) {
      const cells = [
        ["markdown", source],
        ["code", "x"],
      ];
      expect(cellsIn(bodyOf([markdown(source), code("x")], format), format)).toEqual(cells);
    }
  });

  test.each([
    ["a fence that is never closed", ["# ```", "# %%", "x"]],
    ["a fence that a later cell seems to close", ["# ```", "", "# %%", "# ```"]],
    ["a fence, if it names a type", ["# ```", "# %% [markdown]", "# ```"]],
    ["a closed fence", ["# ```", "# ```", "# %%", "# ```"]],
  ])("starts a cell after %s", (_, lines) => {
    expect(cellsIn(text("# %% [markdown]", ...lines), "py:percent")).toHaveLength(2);
  });
});
