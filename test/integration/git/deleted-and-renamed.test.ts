import fs from "node:fs";
import { commit, follow, hooked, installHook, PAIR, passed, stopped } from "../../support/hooked.ts";
import { ipynb, tides, withEdit } from "../../support/notebooks.ts";
import { Sandbox } from "../../support/sandbox.ts";

test.each(PAIR)("deleting %s alone names the other half and restores nothing", (file) => {
  const box = hooked();
  box.git("rm", "--quiet", file);
  const first = commit(box);
  expect(first).toMatchObject(stopped(`its twin ${file} is deleted`));
  expect(box.exists(file)).toBe(false);
  follow(box, first);
  expect(commit(box)).toMatchObject(passed);
});

test("half a rename is finished with git mv, and keeps the outputs", () => {
  const box = hooked();
  box.git("mv", "nb.py", "new.py");
  const first = commit(box);
  expect(first).toMatchObject(stopped("git mv nb.ipynb new.ipynb"));
  expect(box.exists("new.ipynb")).toBe(false);
  follow(box, first);
  expect(commit(box)).toMatchObject(passed);
  expect(box.outputs("new.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
});

test("a notebook may leave git once it is ignored", () => {
  const box = hooked();
  box.write(".gitignore", "*.ipynb\n");
  box.git("rm", "--quiet", "--cached", "nb.ipynb");
  expect(commit(box)).toMatchObject(passed);
});

test("a twin may be deleted in the commit that unpairs it", () => {
  const box = installHook(new Sandbox());
  box.write("nb.ipynb", ipynb(tides()));
  box.nbpair("pair", "--formats", "ipynb,md", "nb.ipynb");
  box.commitAll();
  box.git("rm", "--quiet", "nb.md");
  expect(commit(box)).toMatchObject(stopped("nb.md is deleted"));
  expect(box.nbpair("unpair", "nb.ipynb").status).toBe(0);
  expect(commit(box, "--all")).toMatchObject(passed);
  expect(box.exists("nb.md")).toBe(false);
});

test("a pair that is renamed without git keeps its base", () => {
  const box = new Sandbox().commitPair();
  for (const file of PAIR) fs.renameSync(box.path(file), box.path(file.replace("nb.", "new.")));
  box.edit("new.py", "max(", "min(");
  box.edit("new.ipynb", "sum(", "len(");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("new.py")).toMatch(/level = len\([^]*min\(/);
});

test("a deleted notebook is written again with the outputs that git holds", () => {
  const box = new Sandbox().commitPair();
  const original = box.read("nb.ipynb");
  fs.rmSync(box.path("nb.ipynb"));
  box.edit("nb.py", "max(", "min(");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.ipynb")).toBe(withEdit(original, "max(", "min("));
});

test("half a move into a new folder is finished by the advice", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", '[formats]\n"notebooks/" = "ipynb"\n"scripts/" = "py:percent"\n');
  installHook(box.commitPair(undefined, "notebooks/nb"));
  fs.mkdirSync(box.path("notebooks/old work"));
  box.git("mv", "notebooks/nb.ipynb", "notebooks/old work");
  follow(box, commit(box));
  expect(commit(box)).toMatchObject(passed);
  expect(box.exists("scripts/old work/nb.py")).toBe(true);
});

test("taking back `git rm --cached` as advised keeps the file's edits", () => {
  const box = hooked();
  box.git("rm", "--quiet", "--cached", "nb.py");
  box.edit("nb.py", "max(", "min(");
  const first = commit(box);
  expect(first).toMatchObject(stopped("nb.py is removed from git", ".gitignore"));
  box.must("sh", "-c", /`(git restore .*)`/.exec(first.said)[1]);
  expect(box.git("status", "--porcelain")).toBe(" M nb.py\n");
});

test.each([[["nb.py"]], [PAIR]])("an edit that only the index holds is not written over (gone: %j)", (gone) => {
  const box = hooked();
  box.edit("nb.py", "max(", "min(");
  box.git("add", "nb.py");
  for (const file of gone) fs.rmSync(box.path(file));
  const first = commit(box);
  expect(first).toMatchObject(stopped("nb.py  is gone from the work tree"));
  box.must("sh", "-c", /`(git restore .*)`/.exec(first.said)[1]);
  follow(box, commit(box));
  expect(commit(box)).toMatchObject(passed);
  expect(box.git("show", "HEAD:nb.ipynb")).toContain("min(");
});

test("a symbolic link whose target is gone can be committed", () => {
  const box = hooked();
  fs.symlinkSync("elsewhere.ipynb", box.path("link.ipynb"));
  box.git("add", "--all");
  expect(box.nbpair("hook", "link.ipynb")).toMatchObject(passed);
  expect(commit(box)).toMatchObject(passed);
});
