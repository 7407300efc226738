import fs from "node:fs";
import { PAIR, passed, stopped } from "../../support/hooked.ts";
import { ipynb, tides } from "../../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../../support/sandbox.ts";

/** A clone has no records, and its timestamps say nothing. */
function cloned(box, newest) {
  box.git("clone", "--quiet", ".", "../clone");
  box.root = box.path("../clone");
  box.age(newest, -60);
  return box;
}

test("history tells which side was edited past the hook, across a rename", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.ipynb", "max(", "min(");
  box.commitAll();
  for (const file of PAIR) box.git("mv", file, file.replace("nb.", "new."));
  box.commitAll();
  box.edit("new.py", "sum(", "len(");
  box.commitAll();
  expect(cloned(box, "new.py").nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  for (const file of ["new.py", "new.ipynb"]) expect(box.read(file)).toMatch(/level = len\([^]*min\(/);
});

test("only the latest agreed state counts, so a deleted line stays deleted", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "print(level)", "print(level)\ndebug()");
  box.nbpair("sync");
  box.commitAll();
  box.edit("nb.py", "\ndebug()", "");
  box.commitAll();
  expect(cloned(box, "nb.ipynb").nbpair("sync").status).toBe(0);
  expect(box.read("nb.ipynb")).not.toContain("debug()");
});

test("a shallow clone with no agreed state fails check and asks in the hook", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "max(", "min(");
  box.commitAll();
  box.git("clone", "--quiet", "--depth=1", `file://${box.root}`, "../clone");
  box.root = box.path("../clone");
  expect(box.nbpair("check")).toMatchObject(stopped("nb.ipynb  differs from nb.py", "min\\(heights"));
  expect(box.nbpair("hook", "--all")).toMatchObject(stopped("no state is known"));
});

test("check needs no git-ignored twin", () => {
  const box = new Sandbox();
  box.write(".gitignore", "*.ipynb\n");
  expect(cloned(box.commitPair(), "nb.py").nbpair("check")).toMatchObject(passed);
  expect(box.exists("nb.ipynb")).toBe(false);
});

test("the number of git processes does not grow with the number of pairs", () => {
  const processes = (pairs) => {
    const box = new Sandbox();
    box.write("jupytext.toml", PAIRING);
    const names = Array.from({ length: pairs }, (_, i) => `folder${i}/nb`);
    for (const name of names) box.write(`${name}.ipynb`, ipynb(tides()));
    box.nbpair("sync");
    box.commitAll();
    for (const name of names) box.edit(`${name}.py`, "max(", "min(");
    box.commitAll();
    cloned(box, `${names[0]}.ipynb`);
    const git = box.must("sh", "-c", "command -v git").trim();
    box.write("../bin/git", `#!/bin/sh\necho >> '${box.home}/calls'\nexec '${git}' "$@"\n`);
    fs.chmodSync(box.path("../bin/git"), 0o755);
    const done = box.spawn([...NBPAIR, "sync"], { env: { PATH: `${box.home}/bin:${box.env.PATH}` } });
    expect(done.stdout.match(/updated from/g)).toHaveLength(pairs);
    return box.read("../calls").length;
  };
  expect(processes(12)).toBe(processes(1));
});
