// --pipe and --check with the tools that people use them for.
import fs from "node:fs";
import path from "node:path";
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { PROJECT, Sandbox } from "../support/sandbox.ts";
import { MAGICS, transformed } from "../support/transform.ts";

let box;
beforeEach(() => {
  box = new Sandbox();
  // pytest would leave its cache beside the notebook.
  box.write("pyproject.toml", `[tool.pytest.ini_options]\naddopts = "-p no:cacheprovider"\n`);
});

const pipe = (cells, command, more = {}, subject = {}) =>
  transformed(box, cells, { pipe: [command], ...more }, subject);
const check = (cells, command) => transformed(box, cells, { check: [command] });

test.each(["black", "ruff format -", "ruff format --no-cache {}", "python -m black"])(
  "%s formats around every magic, once",
  async (command) => {
    const [sources, expected] = [0, 1].map((side) => MAGICS.map((pair) => pair[side]));
    expect(await pipe(sources, command)).toMatchObject({ sources: expected, findings: [] });
    expect((await pipe(expected, command)).isUnchanged).toBe(true);
  },
);

test.each(["autopep8", "isort", "ruff check --fix --exit-zero -"])("%s spoils no magic", async (command) => {
  const tidy = MAGICS.map(([, expected]) => expected);
  expect(await pipe(tidy, command)).toMatchObject({ sources: tidy, findings: [] });
});

test("autopep8 mends spacing", async () => {
  expect((await pipe(["%pwd\nx=[1,2]", markdown("a  \nb")], "autopep8")).sources).toEqual([
    "%pwd\nx = [1, 2]",
    "a  \nb",
  ]);
});

describe("isort", () => {
  const ISORT = 'isort - --treat-comment-as-code "# %%"';
  const cells = [
    markdown("Notes"),
    "%matplotlib inline\nimport sys\nimport os",
    "x = 1",
    "import re\nimport abc\n\ny = 2",
  ];

  test("sorts within each cell", async () => {
    const sorted = ["Notes", "%matplotlib inline\nimport os\nimport sys", "x = 1", "import abc\nimport re\n\ny = 2"];
    expect(await pipe(cells, ISORT)).toMatchObject({ sources: sorted, findings: [] });
  });

  test("--float-to-top gathers imports in the first code cell, below its magic", async () => {
    const { sources, findings } = await pipe(cells, `${ISORT} --float-to-top`);
    expect(findings).toEqual([]);
    expect(sources).toEqual([
      "Notes",
      "%matplotlib inline\nimport abc\nimport os\nimport re\nimport sys",
      "x = 1",
      "y = 2",
    ]);
  });
});

test("ruff check --fix removes an import that no cell uses, and none that a magic uses", async () => {
  const cells = [
    "import os\nimport re\nimport sys\nimport time",
    "print(sys.argv)\n%timeit time.time()",
    "!ls {os.sep}",
  ];
  const { sources } = await pipe(cells, "ruff check --select F401 --fix -");
  expect(sources).toEqual(["import os\nimport sys\nimport time", ...cells.slice(1)]);
});

test("black passes over a notebook in another language", async () => {
  const metadata = { kernelspec: { display_name: "R", language: "R", name: "ir" } };
  expect(await pipe(["x <- 1"], "black", {}, { metadata })).toMatchObject({ isUnchanged: true, findings: [] });
});

test.each(["black", "black {}", "ruff", "ruff format --no-cache {}"])(
  "%s names the cell that does not parse",
  async (command) => {
    const { findings, isUnchanged } = await pipe(["x=1", "%pwd\ny = = 2"], command);
    expect(isUnchanged).toBe(true);
    expect(JSON.stringify(findings)).toMatch(/nb\.ipynb:cell 2:2|"cell":2,"line":2/);
  },
);

test.each([
  ["flake8", "print(missing)", /F821/],
  ["ruff", "print(missing)", /F821/],
  ["mypy --cache-dir=/dev/null --config-file=", 'count: int = "three"', /Incompatible types/],
])(
  "%s passes a sound notebook with magics, and names the cell and line of a fault",
  async (command, fault, message) => {
    const sound = [
      markdown("A long line. ".repeat(20)),
      "%pwd\nimport os",
      "def f():\n    !ls\n    return os.sep",
      "f();",
    ];
    expect((await check(sound, command)).findings).toEqual([]);
    expect((await check([...sound, `%%time\n${fault}`], command)).findings).toMatchObject([
      { file: box.path("nb.ipynb"), cell: 5, line: 2, message: expect.stringMatching(message) },
      { kind: "check-failed" },
    ]);
  },
);

test("with --pipe-fmt ipynb, ruff judges by its rules for notebooks and names the user's file", async () => {
  const settings = { check: ["ruff check --no-cache --select B018,F821 {}"], pipe_fmt: "ipynb" };
  const { findings } = await transformed(box, ["x = [1]\nx", "y = 1\nprint(z)"], settings);
  expect(findings).toMatchObject([{ detail: expect.stringMatching(/^\S*nb\.ipynb:cell 2:2:.*F821.*\nFound 1 error/) }]);
});

test("unittest works bare", async () => {
  const cell = "import unittest\nclass T(unittest.TestCase):\n    def test_it(self):\n        self.assertEqual(1, 2)";
  box.write("nb.ipynb", ipynb([code(cell)]));
  const { status, said } = box.nbpair("check", "--check", "unittest");
  expect([status, said]).toEqual([1, expect.stringMatching(/nb\.ipynb:cell 1:4[^]*1 != 2/)]);
});

test("pytest runs a notebook's tests, which import the modules beside it", async () => {
  box.write("depths.py", "DEPTH = 4\n");
  const cells = (depth) => ["%pwd\nfrom depths import DEPTH", `def test_depth():\n    assert DEPTH == ${depth}`];
  expect((await check(cells(4), "pytest")).findings).toEqual([]);
  const { findings } = await check(cells(5), "pytest");
  expect(findings).toMatchObject([{ cell: 2, line: 2 }, { detail: expect.stringContaining("assert 4 == 5") }]);
  expect(fs.readdirSync(box.root).sort()).toEqual([".git", "depths.py", "pyproject.toml"]);
});

describe("prettier, from the project's node_modules", () => {
  beforeEach(() => fs.symlinkSync(path.join(PROJECT, "node_modules"), box.path("node_modules"), "junction"));

  test("formats a JavaScript notebook", async () => {
    const metadata = { kernelspec: { display_name: "JS", language: "javascript", name: "js" } };
    expect((await pipe([markdown("* a"), "f( 'a' )"], "prettier", {}, { metadata })).sources).toEqual([
      "* a",
      'f("a");',
    ]);
  });

  test("formats prose with --pipe-fmt md", async () => {
    const { sources, json } = await pipe([markdown("* a"), code("x=1", "7")], "prettier", { pipe_fmt: "md" });
    expect(sources).toEqual(["- a", "x=1"]);
    expect(json.cells[1].outputs).toHaveLength(1);
  });
});

test("pandoc rewrites prose with --pipe-fmt ipynb, once, and outputs and ids stay", async () => {
  const run = (title) =>
    pipe([markdown(title), code("x=1", "7\n")], "pandoc --from ipynb --to ipynb", { pipe_fmt: "ipynb" });
  const { json, findings } = await run("Tides\n=====");
  expect(findings).toEqual([]);
  expect(json.cells).toEqual([
    { ...markdown("# Tides"), id: "c0" },
    { ...code("x=1", "7\n"), id: "c1" },
  ]);
  expect((await run("# Tides")).isUnchanged).toBe(true);
});
