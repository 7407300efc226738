// What people type into a text, and what programs put into a notebook, means what its author meant.
import { hooked, PAIR, passed, stopped } from "../support/hooked.ts";
import { code, ipynb, markdown, tides } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

function paired(format, cells = tides()) {
  const box = new Sandbox();
  box.write("jupytext.toml", `formats = "ipynb,${format}"\n`);
  return Object.assign(box.commitPair(ipynb(cells)), { twin: `nb.${format.split(":")[0]}` });
}

const lineOf = (box, part) =>
  box
    .read(box.twin)
    .split("\n")
    .findIndex((line) => line.includes(part)) + 1;

describe("an edit that would change the meaning of other lines", () => {
  test.each([
    ["py:percent", "unit = 'm'", 'unit = """m', "string"],
    ["py:light", "unit = 'm'", "unit = '''m", "string"],
    ["py:sphinx", "unit = 'm'", 'unit = """m', "string"],
    ["md", "unit = 'm'", 'unit = """m', "string"],
    ["md", "# Tides", "# Tides\n\n```text", "fence"],
    ["md:myst", "# Tides", "# Tides\n\n```text", "fence"],
    ["md:myst", "# Tides", "# Tides\n\n:::{note}", "fence"],
    ["Rmd", "# Tides", "# Tides\n\n```text", "fence"],
    ["qmd", "# Tides", "# Tides\n\n```text", "fence"],
  ])("is not followed in %s: %j becomes %j", (format, from, to, what) => {
    const box = paired(format);
    const before = box.read("nb.ipynb");
    box.edit(box.twin, from, to);
    const line = lineOf(box, to.split("\n").at(-1));
    expect(box.nbpair("sync")).toMatchObject(stopped(`${box.twin}:${line} .*${what} is left open`));
    expect(box.read("nb.ipynb")).toBe(before);
  });

  test.each(["md", "md:myst", "Rmd"])("is not followed in %s: a cell loses its closing fence", (format) => {
    const box = paired(format);
    box.edit(box.twin, "print(level)\n```\n", "print(level)\n");
    expect(box.nbpair("sync")).toMatchObject(stopped("left open"));
    expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
  });

  test.each([
    ["py:percent", "# Licence: MIT\n"],
    ["py:light", "# Licence: MIT\n\n"],
    ["md", "<!-- Licence: MIT -->\n"],
    ["md:myst", "<!-- Licence: MIT -->\n\n"],
  ])("is not followed in %s: a line above the header", (format, line) => {
    const box = paired(format);
    box.write(box.twin, line + box.read(box.twin));
    expect(box.nbpair("sync")).toMatchObject(stopped(`${box.twin}:1 .*above the header`));
    expect(box.read("nb.ipynb")).toBe(ipynb(tides()));
  });

  test("is followed once it is mended, or when the user says that it is meant", () => {
    const box = paired("py:percent");
    box.edit("nb.py", "unit = 'm'", 'unit = """m');
    expect(box.nbpair("sync")).toMatchObject(stopped("nbpair sync --prefer text nb.py"));
    box.edit("nb.py", '"""m', '"""m"""');
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);

    box.edit("nb.py", '"""m"""', '"""m');
    expect(box.nbpair("sync", "--prefer", "text").status).toBe(0);
    expect(box.sources("nb.ipynb")).toHaveLength(2);
  });

  test("fails the hook, shows in the status, and stops a conversion that would lose outputs", () => {
    const box = paired("py:percent");
    box.edit("nb.py", "unit = 'm'", 'unit = """m');
    box.git("add", "--all");
    expect(box.nbpair("hook")).toMatchObject(stopped("left open"));
    expect(JSON.parse(box.nbpair("status", "--json").stdout).pairs).toMatchObject([{ state: "trap" }]);
    expect(box.nbpair("--to", "ipynb", "--update", "nb.py")).toMatchObject(stopped("left open"));
    expect(box.read("nb.ipynb")).toBe(ipynb(tides()));
  });

  test("is a warning where the text makes a new notebook", () => {
    const box = new Sandbox();
    box.write("jupytext.toml", PAIRING);
    box.write("nb.py", '# %%\nunit = """m\n\n# %%\nload()\n');
    expect(box.nbpair("sync")).toMatchObject({ status: 0, said: expect.stringMatching(/nb.py:2 .*left open/) });
  });
});

test.each([
  ["py:percent", "unit = 'm'", 'unit = """\n# %%\nload()\n"""'],
  ["py:light", "unit = 'm'", 'unit = """\nmetres\n\nor feet\n"""'],
  ["md:myst", "# Tides", "# Tides\n\n````md\n```{code-cell}\nload()\n```\n````"],
])("in %s, a marker in a string or an example that is typed whole is content", (format, from, to) => {
  const box = paired(format);
  box.edit(box.twin, from, to);
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.sources("nb.ipynb")[from === "# Tides" ? 0 : 1]).toContain(to);
});

test("a cell that leaves a fence open is named when its text is written, and other edits still arrive", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", 'formats = "ipynb,md:myst"\n');
  box.write(
    "nb.ipynb",
    ipynb([markdown("Install:\n```sh\npip install tides"), code("load()", "ok\n"), code("plot()")]),
  );
  const warned = { status: 0, said: expect.stringMatching(/nb.ipynb:cell 1 .*leaves a fence open/) };
  expect(box.nbpair("convert", "--to", "md:myst", "-o", "other.md", "nb.ipynb")).toMatchObject(warned);
  expect(box.nbpair("sync", "nb.ipynb")).toMatchObject(warned);
  box.edit("nb.md", "plot()", "plot(2)");
  expect(box.nbpair("sync", "nb.md").status).toBe(0);
  expect(box.sources("nb.ipynb").slice(1)).toEqual(["load()", "plot(2)"]);
});

test("code under a prose marker is named once", () => {
  const box = paired("py:percent");
  box.edit("nb.py", "# # Tides\n", "# # Tides\nimport math\n");
  const line = lineOf(box, "import math");
  expect(box.nbpair("sync").said).toMatch(new RegExp(`nb.py:${line} .*under a \\[markdown\\] marker`));
  box.edit("nb.py", "max(", "min(");
  expect(box.nbpair("sync").said).toBe("nb.ipynb  updated from nb.py (1 cell edited)\n");
});

describe("a comment that reads as a shell command", () => {
  test.each(["rm old rows", "mv to the top", "cp of the data", "echo > log", "ls -l; rm x"])(
    "# %s stays one",
    (words) => {
      const box = paired("py:percent");
      box.edit("nb.py", "print(peak)", `print(peak)\n# ${words}`);
      expect(box.nbpair("sync").said).toContain("stays a comment");
      expect(box.sources("nb.ipynb")[3]).toBe(`peak = max(heights)\nprint(peak)\n# ${words}`);
      expect(box.nbpair("sync")).toMatchObject(passed);
    },
  );

  test("stays code if the notebook has it so, through an edit of its cell", () => {
    const box = paired("py:percent", [code("rm old.csv\nload()", "ok\n")]);
    box.edit("nb.py", "load()", "load(2)");
    expect(box.nbpair("sync").said).toBe("nb.ipynb  updated from nb.py (1 cell edited)\n");
    expect(box.sources("nb.ipynb")).toEqual(["rm old.csv\nload(2)"]);
  });
});

describe("what describes a run", () => {
  const ranAt = (timestamp) =>
    ipynb([code("load()", "ok\n", { executionInfo: { timestamp, user: { displayName: "Ada" } }, tags: ["slow"] })]);

  test("stays out of a new twin, and is written by a conversion", () => {
    const box = new Sandbox().commitPair(ranAt(1));
    expect(box.read("nb.py")).toContain('# %% tags=["slow"]\n');
    expect(box.nbpair("convert", "--to", "py:percent", "-o", "-", "nb.ipynb").stdout).toContain("Ada");
  });

  test("stops no commit where a twin has it already", () => {
    const box = hooked((fresh) => fresh.write("jupytext.toml", PAIRING));
    box.write("nb.ipynb", ranAt(1));
    box.write("nb.py", box.nbpair("convert", "--to", "py:percent", "-o", "-", "nb.ipynb").stdout);
    box.commitAll();
    box.write("nb.ipynb", ranAt(2));
    box.git("add", "--all");
    expect(box.nbpair("hook")).toMatchObject(passed);

    box.edit("nb.py", "load()", "load(2)");
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.json("nb.ipynb").cells[0].metadata.executionInfo.timestamp).toBe(2);
  });
});

test("the hook warns once of a notebook that the schema refuses, with the cell, and passes", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.ipynb", '"c2"', '"c1"');
  box.git("add", "--all");
  const { status, stdout } = box.nbpair("hook", "--json", ...PAIR);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).findings).toMatchObject([{ kind: "invalid-notebook", file: "nb.ipynb", cell: 3 }]);
});

test("a conflict is counted in the notebook's cells, whatever the text added above it", () => {
  const box = paired("py:percent");
  box.edit("nb.py", "# %% [markdown]", "# %%\nimport csv\n\n# %% [markdown]");
  box.edit("nb.py", "max(", "min(");
  box.edit("nb.ipynb", "max(", "any(");
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.ipynb:cell 4"));
});
