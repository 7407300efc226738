// A text that git took away does not come back from its ignored notebook.
import fs from "node:fs";
import { passed } from "../../support/hooked.ts";
import { Sandbox } from "../../support/sandbox.ts";

function ignoring() {
  const box = new Sandbox();
  box.write(".gitignore", "*.ipynb\n");
  box.commitAll();
  box.git("branch", "before");
  return box.commitPair();
}

test.each([
  ["git mv", "a", (box) => box.git("mv", "nb.py", "a.py")],
  ["a plain mv", "z", (box) => fs.renameSync(box.path("nb.py"), box.path("z.py"))],
])("the notebook follows %s with its outputs, and undo takes it back", (_, name, rename) => {
  const box = ignoring();
  const notebook = box.read("nb.ipynb");
  rename(box);
  expect(box.nbpair("sync").said).toBe(`${name}.ipynb  moved from nb.ipynb, after its twin\n`);
  expect([box.exists("nb.py"), box.exists("nb.ipynb"), box.read(`${name}.ipynb`)]).toEqual([false, false, notebook]);
  expect(box.nbpair("sync")).toMatchObject(passed);
  box.nbpair("undo");
  expect([box.exists(`${name}.ipynb`), box.read("nb.ipynb")]).toEqual([false, notebook]);
});

test.each([
  ["a staged removal", (box) => box.git("rm", "--quiet", "nb.py")],
  ["a committed removal", (box) => (box.git("rm", "--quiet", "nb.py"), box.commitAll())],
  ["a switch", (box) => (box.git("switch", "--quiet", "before"), box.write("jupytext.toml", 'formats = "ipynb,py"'))],
  [
    "a removal with no record",
    (box) => (
      box.git("rm", "--quiet", "nb.py"),
      box.commitAll(),
      fs.rmSync(box.path(".git/nbpair"), { recursive: true })
    ),
  ],
])("after %s the notebook is named as left over, until the user asks for its twin", (_, remove) => {
  const box = ignoring();
  remove(box);
  for (const args of [["sync"], ["check"], ["hook", "--all"]]) {
    expect(box.nbpair(...args)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("nb.ipynb  warning: is left over"),
    });
  }
  expect(box.exists("nb.py")).toBe(false);
  box.nbpair("sync", "--prefer", "ipynb", "nb.ipynb");
  expect(box.read("nb.py")).toContain("max(heights)");
});
