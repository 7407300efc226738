import fs from "node:fs";
import { follow, passed, refused, stopped } from "../support/hooked.ts";
import { code, ipynb, markdown, tides, withEdit } from "../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

function withNotebook(cells = tides()) {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(cells));
  return box;
}

test("--to names the result after its source, and -o by its extension", () => {
  const box = withNotebook();
  expect(box.nbpair("--to", "script", "nb.ipynb").said).toBe("nb.py  created from nb.ipynb\n");
  expect(box.nbpair("-q", "nb.ipynb", "-o", "out/page.md")).toMatchObject(passed);
  expect(box.read("out/page.md")).toContain("```python\nlevel = sum(heights)");
  expect(box.nbpair("--to", "script", "nb.ipynb")).toMatchObject(passed);
});

test("--to names the new format in a twin's pairing, and leaves any other text unpaired", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides(), { metadata: { jupytext: { formats: "ipynb,py:light" } } }));
  box.nbpair("--to", "py:percent", "nb.ipynb");
  box.nbpair("--to", "md", "nb.ipynb");
  expect(box.read("nb.py")).toContain("formats: ipynb,py:percent\n");
  expect(box.read("nb.md")).not.toContain("formats:");
});

test("standard input and output carry nothing but the notebook", () => {
  const box = withNotebook();
  const pipe = (input, ...args) => box.spawn([...NBPAIR, ...args], { input }).stdout;
  const script = pipe(box.read("nb.ipynb"), "--from", "ipynb", "--to", "py:percent");
  expect(script).toBe(pipe("", "--to", "py:percent", "-o", "-", "nb.ipynb"));
  expect(JSON.parse(pipe(script, "--to", "ipynb")).cells).toHaveLength(4);
  expect(pipe(script, "convert", "--to", "md", "-")).toContain("```python");
  expect(box.git("status", "--porcelain")).toBe("?? nb.ipynb\n");
});

test("a glob is expanded where the shell has not", () => {
  const box = withNotebook();
  box.write("a/b/deep.ipynb", ipynb(tides()));
  box.nbpair("--to", "md", "**/*.ipynb");
  expect([box.exists("nb.md"), box.exists("a/b/deep.md")]).toEqual([true, true]);
  expect(box.nbpair("--to", "md", "*.Rmd")).toMatchObject(refused("matches no notebook"));
});

test("--update keeps outputs and every other byte", () => {
  const box = withNotebook();
  box.nbpair("--to", "py", "nb.ipynb");
  box.edit("nb.py", "max(", "min(");
  expect(box.nbpair("--update", "--to", "notebook", "--show-changes", "nb.py").stdout).toContain("+peak = min(");
  expect(box.read("nb.ipynb")).toBe(withEdit(ipynb(tides()), "max(", "min("));
});

test("--update-metadata and --opt edit in place, and a null removes a key", () => {
  const box = withNotebook([code("%time f()")]);
  box.nbpair("--update-metadata", '{"kernelspec": null, "a": {"b": 1.0}}', "--opt", "comment_magics=false", "nb.ipynb");
  expect(box.json("nb.ipynb").metadata).toEqual({ a: { b: 1 }, jupytext: { comment_magics: false } });
  expect(box.nbpair("--to", "py:percent", "-o", "-", "nb.ipynb").stdout).toContain("\n%time f()");
});

test("--set-formats pairs a plain script, --paired-paths lists the rest, and an empty one unpairs", () => {
  const box = new Sandbox();
  box.write("nb.py", "# Notes\n\nx = 1\n");
  expect(box.nbpair("--set-formats", "ipynb,py:percent,md", "nb.py").status).toBe(0);
  expect(box.sources("nb.ipynb")).toEqual(["Notes", "x = 1"]);
  expect(box.read("nb.py")).toContain("# %%\nx = 1");
  expect(box.nbpair("-p", "nb.ipynb").stdout).toBe("nb.py\nnb.md\n");
  box.nbpair("--set-formats", "", "nb.ipynb");
  expect(box.nbpair("--paired-paths", "nb.ipynb")).toMatchObject(passed);
});

test("--test allows what the format is known to lose, --test-strict does not, and -x stops at the first", () => {
  const box = withNotebook([code("x = 1", undefined, { custom: 1 }), markdown("Notes")]);
  const filtered = ["--opt", "cell_metadata_filter=-all", "--to", "md", "nb.ipynb"];
  expect(box.nbpair("--test-strict", "--to", "md", "nb.ipynb")).toMatchObject(passed);
  expect(box.nbpair("--test", ...filtered)).toMatchObject(passed);
  expect(box.nbpair("--test-strict", ...filtered)).toMatchObject(stopped("nb.ipynb:cell 1", "custom"));
  box.write("nb.ipynb", ipynb([code("a\n# %%\nb"), code("c")]));
  expect(box.nbpair("--test", "--to", "py:percent", "nb.ipynb")).toMatchObject(stopped("has 2 cells, and 3", "cell 1"));
  expect(box.nbpair("--test", "-x", "--to", "py:percent", "nb.ipynb").said).not.toContain("cell 1");
  expect(box.nbpair("--test", "--update", "--to", "py:percent", "nb.ipynb")).toMatchObject(passed);
  expect(box.git("status", "--porcelain")).toBe("?? nb.ipynb\n");
});

test("--test on a text compares the text", () => {
  const box = new Sandbox();
  box.write("a.py", "# %%\nx = 1\n");
  box.write("b.py", "#%%\nx = 1\n");
  expect(box.nbpair("--test", "--to", "ipynb", "a.py")).toMatchObject(passed);
  expect(box.nbpair("--test", "--to", "ipynb", "b.py")).toMatchObject(stopped("-#%%", "\\+# %%"));
});

test("--diff compares inputs across formats", () => {
  const box = withNotebook();
  box.nbpair("--to", "py", "nb.ipynb");
  expect(box.nbpair("--diff", "nb.ipynb", "nb.py")).toMatchObject(passed);
  box.edit("nb.py", "max(", "min(");
  expect(box.nbpair("-d", "--diff-format", "md", "nb.ipynb", "nb.py").stdout).toContain(
    " ```python\n-peak = max(heights)\n+peak = min(",
  );
});

test("--use-source-timestamp and --check-source-is-newer", () => {
  const box = withNotebook();
  box.age("nb.ipynb", 3600);
  box.nbpair("--use-source-timestamp", "--to", "md", "nb.ipynb");
  const time = (file) => Math.round(fs.statSync(box.path(file)).mtimeMs);
  expect(time("nb.md")).toBeCloseTo(time("nb.ipynb"), -1);
  box.edit("nb.md", "max(", "min(");
  expect(box.nbpair("--check-source-is-newer", "--to", "md", "nb.ipynb")).toMatchObject(
    refused("nb.ipynb  is older than nb.md"),
  );
  box.write("jupytext.toml", 'formats = "ipynb,md"\n');
  expect(box.nbpair("--check-source-is-newer", "--sync", "nb.ipynb").status).toBe(2);
  expect(box.nbpair("--check-source-is-newer", "--sync", "nb.md").status).toBe(0);
});

test("--set-kernel takes the kernel from its spec", () => {
  const box = withNotebook();
  box.write(
    "../jupyter/kernels/tide/kernel.json",
    JSON.stringify({ argv: ["tide"], display_name: "Tide", language: "python" }),
  );
  box.env.JUPYTER_PATH = box.path("../jupyter");
  expect(box.nbpair("-k", "tide", "nb.ipynb").status).toBe(0);
  expect(box.json("nb.ipynb").metadata.kernelspec).toEqual({ display_name: "Tide", language: "python", name: "tide" });
  expect(box.nbpair("--set-kernel", "ebb", "nb.ipynb")).toMatchObject(refused("ebb", "tide"));
});

test("a one-way hook keeps outputs, passes over other files, and wants its result staged", () => {
  const box = withNotebook();
  box.nbpair("--to", "py:percent", "nb.ipynb");
  box.write("module.py", "import os\n");
  box.commitAll();
  const hook = () =>
    box.nbpair("--pre-commit-mode", "--from", "py:percent", "--to", "ipynb", "nb.py", "module.py", "nb.ipynb");
  box.edit("nb.py", "max(", "min(");
  box.git("add", "nb.py");
  expect(hook()).toMatchObject(stopped("nb.ipynb  updated from nb.py"));
  follow(box, hook());
  expect(hook()).toMatchObject(passed);
  expect([box.outputs("nb.ipynb")[3], box.exists("module.ipynb")]).toEqual(["7\n", false]);
});

test("--version prints the version alone", () => {
  expect(new Sandbox({ git: false }).nbpair("--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});
