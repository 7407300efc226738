// What the flags of Jupytext and nbstripout mean there, they mean here.
import { passed, stopped } from "../support/hooked.ts";
import { ipynb, tides } from "../support/notebooks.ts";
import { Sandbox } from "../support/sandbox.ts";

const shouting = (box) =>
  box.script("shout", 'process.stdout.write(fs.readFileSync(0, "utf8").replace("max(", "MAX("))');

test.each([[["--sync"]], [["--sync", "--pre-commit-mode"]]])("%s --pipe passes over an unpaired notebook", (flags) => {
  const box = new Sandbox();
  for (const name of ["paired", "alone"]) box.write(`${name}.ipynb`, ipynb(tides()));
  box.nbpair("pair", "--formats", "ipynb,py:percent", "paired.ipynb");
  box.git("add", "--all");
  box.nbpair(...flags, "--pipe", shouting(box), "paired.ipynb", "alone.ipynb");
  expect(box.read("paired.py")).toContain("MAX(");
  expect(box.read("alone.ipynb")).toBe(ipynb(tides()));
});

test.each([
  ["an unpaired text", []],
  ["a pair", ["--sync"]],
])("--opt works in place on %s", (_, flags) => {
  const box = new Sandbox();
  box.write("nb.py", "# %% [markdown]\n# Low water\n\n# %%\nx  =  1\n");
  if (flags.length > 0) box.nbpair("pair", "--formats", "ipynb,py:percent", "nb.py");
  expect(box.nbpair(...flags, "--opt", 'cell_markers="""', "nb.py").status).toBe(0);
  expect(box.read("nb.py")).toContain('# %% [markdown]\n"""\nLow water\n"""\n\n# %%\nx  =  1\n');
});

test("a converted notebook names no pairing that leaves it out", () => {
  const box = new Sandbox();
  box.write("page.md", "---\njupyter:\n  jupytext:\n    formats: md\n---\n\n# Tides\n");
  expect(box.nbpair("--to", "ipynb", "page.md").status).toBe(0);
  expect(box.json("page.ipynb").metadata.jupytext?.formats).toBeUndefined();
});

test("a one-way hook keeps up the notebook of a script without markers, and makes none for a module", () => {
  const box = new Sandbox();
  for (const name of ["script", "module"]) box.write(`${name}.py`, "x = 1\n");
  box.nbpair("--to", "ipynb", "script.py");
  box.commitAll();
  for (const name of ["script", "module"]) box.write(`${name}.py`, "x = 2\n");
  box.git("add", "--all");
  expect(box.nbpair("hook", "--to", "ipynb")).toMatchObject(stopped("git add script.ipynb\n"));
  expect(box.exists("module.ipynb")).toBe(false);
  box.git("add", "--all");
  expect(box.nbpair("hook", "--to", "ipynb")).toMatchObject(passed);
});

test("strip takes a list of output types as several words", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  const before = box.outputs("nb.ipynb");
  expect(box.nbpair("strip", "--keep-output-type", "error", "stream:stdout", "nb.ipynb").status).toBe(0);
  expect(box.outputs("nb.ipynb")).toEqual(before);
});
