// Seeded notebooks and texts, made of the lines that text formats trip over.
import fc from "fast-check";
import { code, ipynb, markdown, raw } from "./notebooks.ts";

export const CODE = [
  ...["x = 1", "y = f(x)", "print('naïve 🌊')", "", "", "  ", "    z = 2", "\tw = 3", "import os", "f(x);"],
  ...[
    "def f(x):\n    return x",
    "class A:\n    pass",
    "@cache\ndef g():\n    a = 1\n\n    return a",
    "async def h(): pass",
  ],
  ...["# note", "#tight", "# why?", "# rm old rows", "# %time f()", "# # !ls", "# + 1", "# -", "# --", "# %%", "#%% b"],
  ...["%time f()", "%%time", "!ls -l", "a = !ls", "b = %sx ls", "f?", "?f", "ls", "cd /tmp", "cat = 1", "    %pwd"],
  ...["!pip install \\\n  numpy", "%load_ext x # noescape", "%pwd # escape", "%%bash", "%%R -i df", "%%html", "%%mine"],
  ...[
    's = """\n# %%\n\n%time\n# +\n```\n"""',
    "t = '''a\n\n# -\nb'''",
    `q = '"""'`,
    `# it's "odd`,
    '"""A docstring"""',
  ],
  ...["```", "````", "---", ":a", "+++", "# region", "# endregion", "# {{{", "# }}}", "#' prose", "# In[3]:"],
];

export const PROSE = [
  ...[
    "# Title",
    "## Marées 🌊",
    "Some text.",
    "More text",
    "Is it?",
    "why?",
    "",
    "",
    "- item",
    "  - nested",
    "1. first",
  ],
  ...[
    "    indented",
    "> quote",
    "a \\\\ b",
    "line  ",
    "$$\nx^2\n$$",
    "%time is a magic",
    "!important",
    "+ plus",
    "-",
    "---",
  ],
  ...[
    "```python\nx = 1\n```",
    "```\nplain\n\n\ntext\n```",
    "````md\n```python\n```\n````",
    "~~~\na\n~~~",
    "```{r}\n1\n```",
  ],
  ...["```{note}\nhi\n```", "<!-- note -->", "<div>\nhi\n</div>", "+++", "%% percent", "it's", '"""', "cat and dog"],
];

const CELL_METADATA = [
  ...Array.from({ length: 14 }, () => ({})),
  ...[{ tags: ["a"] }, { tags: ["parameters", "b c"] }, { tags: [] }, { scrolled: true }, { collapsed: false }],
  ...[
    { title: "A title" },
    { name: "label" },
    { n: 1, ratio: 0.5, none: null },
    { text: `é "q" = {x}` },
    { cap: "$\\alpha$, it's" },
  ],
  ...[{ slideshow: { slide_type: "-" } }, { deep: { a: [1, { b: "yes" }], c: {} } }, { "a-b.c": "1.0", "bad key": 1 }],
  ...[{ active: "py" }, { active: "ipynb" }, { tags: ["active-md"] }, { tags: ["active-ipynb-py"] }],
  ...[
    { run_control: { frozen: true } },
    { tags: ["remove_input"] },
    { hide_input: true },
    { long: "word ".repeat(25) },
  ],
  ...[{ lines_to_next_cell: 2 }, { lines_to_next_cell: 0 }, { cell_marker: '"""' }, { cell_marker: "''','''" }],
];

const OPTIONS = [
  ...Array.from({ length: 8 }, () => ({})),
  ...[{ comment_magics: true }, { comment_magics: false }, { split_at_heading: true }, { custom_cell_magics: "mine" }],
  ...[{ notebook_metadata_filter: "all" }, { notebook_metadata_filter: "-all" }, { hide_notebook_metadata: true }],
  ...[
    { notebook_metadata_filter: "extra.a,-kernelspec" },
    { cell_metadata_filter: "-all" },
    { cell_metadata_json: true },
  ],
  ...[
    { cell_metadata_filter: "all" },
    { cell_metadata_filter: "tags,-all" },
    { cell_metadata_filter: "-tags,scrolled" },
  ],
  ...[
    { cell_markers: '"""' },
    { cell_markers: "region,endregion" },
    { cell_markers: "{{{,}}}" },
    { use_runtools: true },
  ],
  ...[{ root_level_metadata_as_raw_cell: false }, { root_level_metadata_filter: "-extra" }],
  ...[
    { doxygen_equation_markers: true },
    { custom_language_magics: "mine" },
    { executable: "/usr/bin/env python" },
    { encoding: "# -*- coding: utf-8 -*-" },
  ],
];

const EXTRA = [{ a: 1, b: "yes" }, { a: ["x: y", null], é: "naïve\ntext" }, { a: "word ".repeat(30) }];

export const KERNELS = {
  python: { display_name: "Python 3", language: "python", name: "python3" },
  R: { display_name: "R", language: "R", name: "ir" },
  "c++": { display_name: "C++17", language: "C++17", name: "xcpp17" },
  ocaml: { display_name: "OCaml", language: "OCaml", name: "ocaml" },
  julia: { display_name: "Julia", language: "julia", name: "julia" },
};

const pick = (list) => fc.constantFrom(...list);
export const textOf = (lines, maxLength) => fc.array(pick(lines), { maxLength }).map((list) => list.join("\n"));

const cell = fc.oneof(
  {
    weight: 5,
    arbitrary: fc
      .tuple(textOf(CODE, 4), pick([...CELL_METADATA, { comment_questions: false }]))
      .map(([s, m]) => code(s, undefined, m)),
  },
  { weight: 3, arbitrary: fc.tuple(textOf(PROSE, 4), pick(CELL_METADATA)).map(([s, m]) => markdown(s, m)) },
  {
    weight: 1,
    arbitrary: fc
      .tuple(fc.oneof(textOf(PROSE, 2), fc.constant("---\ntitle: Tides\n---")), pick(CELL_METADATA))
      .map(([s, m]) => raw(s, m)),
  },
);

const recordsLayout = ({ metadata }) => "lines_to_next_cell" in metadata || "cell_marker" in metadata;

/** The text of an .ipynb file. */
export const notebookFiles = (kernelspec = KERNELS.python) =>
  fc
    .tuple(fc.array(cell, { minLength: 1, maxLength: 4 }), pick(OPTIONS), pick(EXTRA))
    // Jupytext's `all` takes in the keys that only record layout, and gives their cells empty markers.
    .filter(([cells, options]) => options.cell_metadata_filter !== "all" || !cells.some(recordsLayout))
    .map(([cells, jupytext, extra]) => ipynb(cells, { metadata: { kernelspec, jupytext, extra }, minor: 4 }));
