// The Python script that a command gets. test/interop/linters.test.ts has real linters judge it.
import { languageOfExtension } from "../../../src/formats/languages.ts";
import { languagesOf } from "../../../src/transform/code/language.ts";
import { scriptInput } from "../../../src/transform/pipes/script-input.ts";
import { code, ipynb, markdown, parsed } from "../../support/notebooks.ts";
import fc from "fast-check";

function sent(cells, file = "nb.ipynb") {
  const notebook = parsed(ipynb(cells.map((cell) => (typeof cell === "string" ? code(cell) : cell))));
  const style = { language: languageOfExtension(".py"), extension: ".py", marker: "%%" };
  const input = scriptInput(notebook, style, languagesOf(notebook, { file }), { file });
  const text = input.content.toString();
  const after = (edit) => input.applyResult(Buffer.from(edit(text))).cells.map(({ source }) => source);
  return { ...input, text, after };
}

test("a change to one cell of any notebook arrives in that cell alone", () => {
  const odd = ["", "  ", "# %%", "# %% [markdown]", "%pwd", "!a \\", "%%time", "%%sql", '"""', "x;", "a?", "(", "b\r"];
  const more = ["  y = 1", "def f():", "  !ls {y}", "import os", "%time x = os", "%store -r y", "display(x)"];
  const source = fc.array(fc.constantFrom(...odd, ...more), { maxLength: 6 }).map((lines) => lines.join("\n"));
  const cells = fc.array(fc.oneof(source.map(code), source.map(markdown)), { maxLength: 4 });
  const holds = (above, below) => {
    const all = [...above, code("old = 1"), ...below];
    const expected = all.map((cell) => cell.source.join("").replace("old", "new"));
    expect(sent(all).after((text) => text.replace("old", "new"))).toEqual(expected);
  };
  fc.assert(fc.property(cells, cells, holds), { seed: 5, numRuns: 1000 });
});

test.each([
  ["%time a = f(b=1)", "a"],
  ["%time f(b=1)", ""],
  ["%time a == b", ""],
  ["%time a.b = 1", ""],
  ["%time (a, b) = c = 1, 2", "a b c"],
  ["%time a: int = 1; b = 'c = 1'", "a b"],
  ["%time for a in c: b = a", "a b"],
  ["%time import numpy as a", "a"],
  ["%prun -s time a = 1", "a"],
  ["%timeit a = 1", ""],
  ["%timeit -v a f(b)", "a"],
  ["%%capture --no-stderr a\npass", "a"],
  ["%store -r a b", "a b"],
  ["%store a", ""],
  ["%%bash --out a --err=b\n%store -r c", "a b"],
  ["%%R -i c -o a,b\nx <- 1", "a b"],
  ["%%sql a <<\nselect b", "a"],
  ["%%bigquery a --project b\nselect 1", "a"],
  ["%%cython\ncpdef int a(int b):\n    return b", "a"],
  ["if ok:\n    %time a = 1", "a"],
  ["display(1)", "display"],
  ["from IPython.display import display\ndisplay(1)", ""],
])("%j defines %j", (cell, names) => {
  const { text, after } = sent([cell, "old(a, b, c)"]);
  expect(text.match(/\w+(?= :=)/g)?.join(" ") ?? "").toBe(names);
  expect(after((script) => script.replace("old", "new"))).toEqual([cell, "new(a, b, c)"]);
});

test("lines that were added for linters do not shift a finding", () => {
  const { text, spotAt } = sent(["x = 1", "%store -r a b\n\ndef f():\n    return a + b"]);
  expect(spotAt(text.split("\n").indexOf("    return a + b"))).toEqual({ cell: 1, line: 3 });
});

test("a quotation of the script has the user's magics and nothing made up", () => {
  const cell = "x = 1\n%time a = os.sep\ndef f(p):\n    !ls {p}\n    y = !ls {p}";
  const { text, inUsersWords } = sent(["import os", cell, "print(a)"]);
  expect(inUsersWords(text).split("\n").filter(Boolean).join("\n")).toBe(
    `# %%\nimport os\n# %%\n${cell}\n# %%\nprint(a)`,
  );
});

describe("a cell that starts indented", () => {
  test.each([
    [["x = 1", "  old = 1\n  if x:\n      y = 2"], "nb.ipynb", "new = 1\nif x:\n    y = 2"],
    [["x = 1", " old = 1\ny = 2"], "nb.py", "new = 1\ny = 2"],
    [["x = 1", "  !ls\n  old = 1"], "nb.ipynb", "!ls\nnew = 1"],
    [["x = 1", "%%time\n  old = 1"], "nb.ipynb", "%%time\nnew = 1"],
    [["def f():\n    x = 1", "    old = 1"], "nb.ipynb", "new = 1"],
    [["def f():\n    return 1", "    old = 1"], "nb.py", "new = 1"],
  ])("is sent as IPython runs it: %j in %s", (cells, file, expected) => {
    const { text, after } = sent(cells, file);
    expect(text).toMatch(/^old = 1/m);
    expect(after((script) => script.replace("old", "new"))).toEqual([cells[0], expected]);
  });

  test.each([
    [["def f():\n    x = 1", "    old = x"], "nb.py"],
    [["if x:", "    y = 1", "    old = x"], "nb.ipynb"],
  ])("stays in the block that it goes on with: %j in %s", (cells, file) => {
    const { text, after } = sent(cells, file);
    expect(text).toContain("    # %%\n    old = x");
    expect(after((script) => script.replace("old", "new")).at(-1)).toBe("    new = x");
  });
});
