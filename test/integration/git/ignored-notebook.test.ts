import { commit, hooked, passed, stopped } from "../../support/hooked.ts";
import { ipynb, tides } from "../../support/notebooks.ts";
import { PAIRING, Sandbox } from "../../support/sandbox.ts";

const ignoring = () => hooked((box) => box.write(".gitignore", "*.ipynb\n"));

test("a notebook that is plainly behind is refreshed, and the commit passes", () => {
  const box = ignoring();
  box.edit("nb.py", "max(", "min(");
  expect(commit(box, "--all").status).toBe(0);
  expect(box.read("nb.ipynb")).toContain("min(");
});

test("its edit is carried to the text once, and not again after the user removed it there", () => {
  const box = ignoring();
  box.edit("nb.ipynb", "sum(", "len(");
  box.edit("nb.py", "max(", "min(");
  expect(commit(box, "--all")).toMatchObject(stopped("nb.py  updated from nb.ipynb", "git add nb.py\n"));
  box.edit("nb.py", "level = len(", "level = sum(");
  expect(commit(box, "--all")).toMatchObject({ status: 0, said: expect.stringContaining("warning: has lost an edit") });
  expect(box.git("show", "HEAD:nb.py")).toContain("level = sum(");
  expect(box.read("nb.ipynb")).toContain("level = len(");
});

test("a notebook that is ahead of the staged text keeps its cells and outputs", () => {
  const box = ignoring();
  box.edit("nb.py", "max(", "min(");
  box.git("add", "nb.py");
  box.write("nb.py", `${box.read("nb.py")}\n# %%\ndraft()\n`);
  box.nbpair("sync");
  // As pre-commit does.
  box.git("checkout", "--", "nb.py");
  expect(commit(box)).toMatchObject(passed);
  expect(box.sources("nb.ipynb")).toContain("draft()");
});

test("a broken notebook is a warning", () => {
  const box = ignoring();
  box.write("nb.ipynb", "{");
  box.edit("nb.py", "max(", "min(");
  expect(commit(box, "--all")).toMatchObject({ status: 0, said: expect.stringContaining("warning") });
  expect(box.read("nb.ipynb")).toBe("{");
});

test("a conflict with it stops the commit", () => {
  const box = ignoring();
  box.edit("nb.py", "max(", "min(");
  box.edit("nb.ipynb", "max(", "any(");
  expect(commit(box, "--all")).toMatchObject(stopped("conflicts with nb.py"));
});

test("a folder-wide sync finds a new ignored notebook, but does not enter an ignored folder", () => {
  const box = new Sandbox();
  box.write(".gitignore", "*.ipynb\nbuild/\n");
  box.write("jupytext.toml", PAIRING);
  for (const name of ["a", "build/b", ".ipynb_checkpoints/c", "env/d"]) box.write(`${name}.ipynb`, ipynb(tides()));
  box.write("env/pyvenv.cfg", "");
  expect(box.nbpair("sync").said).toBe("a.py  created from a.ipynb\n");
  expect(box.nbpair("sync", "build").said).toBe("build/b.py  created from build/b.ipynb\n");
});

test("--all finds a new ignored notebook", () => {
  const box = ignoring();
  box.write("new.ipynb", box.read("nb.ipynb"));
  expect(box.nbpair("hook", "--all")).toMatchObject(stopped("new.py  created from new.ipynb"));
});

test("a cell that the text cannot hold is named when it is written there, and only then", () => {
  const box = ignoring();
  box.edit("nb.ipynb", "print(level)", "%%writefile steps.py\\n# %%\\nfill = 1");
  expect(box.nbpair("sync").stderr).toMatch(/nb.ipynb:cell \d +warning: would come back from its text as 2 cells/);
  box.edit("nb.ipynb", "# Tides", "# Spring tides");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stdout: expect.stringContaining("updated"), stderr: "" });
});
