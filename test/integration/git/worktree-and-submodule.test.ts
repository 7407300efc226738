import fs from "node:fs";
import { commit, follow, hooked, installHook, passed, refused, stopped } from "../../support/hooked.ts";
import { ipynb, tides } from "../../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../../support/sandbox.ts";

test("a linked worktree has records and undo copies of its own", () => {
  const box = hooked();
  box.git("worktree", "add", "--quiet", "../other");
  const main = box.root;
  box.root = box.path("../other");
  box.edit("nb.py", "max(", "min(");
  expect(commit(box, "--all")).toMatchObject(stopped("nb.ipynb  updated"));
  expect(commit(box, "--all")).toMatchObject(passed);
  box.root = main;
  expect(box.nbpair("undo", "--list").stdout).not.toContain("replaced");
  expect(box.read("nb.ipynb")).toContain("max(");
});

test("a submodule's pairs are judged by its own index, and left alone by the repository around it", () => {
  const inner = new Sandbox().commitPair();
  const box = hooked();
  box.git("-c", "protocol.file.allow=always", "submodule", "--quiet", "add", inner.root, "inner.py");
  box.edit("inner.py/nb.py", "max(", "min(");
  expect(commit(box)).toMatchObject(passed);
  expect(box.nbpair("sync")).toMatchObject(passed);
  installHook(box, [], ".git/modules/inner.py");
  box.root = box.path("inner.py");
  expect(commit(box, "--all")).toMatchObject(stopped("nb.ipynb  updated"));
  expect(commit(box, "--all")).toMatchObject(passed);
});

test("from a sub-folder, paths are shown as the user would type them", () => {
  const box = new Sandbox().commitPair(ipynb(tides()), "a/nb");
  box.write("b/keep", "");
  box.edit("a/nb.py", "max(", "min(");
  box.git("add", "--all");
  const done = box.spawn([...NBPAIR, "hook"], { cwd: "b" });
  expect(done).toMatchObject(stopped("git add \\.\\./a/nb.ipynb"));
  follow(box, done, "b");
  expect(box.spawn([...NBPAIR, "hook"], { cwd: "b" })).toMatchObject(passed);
});

test("a git directory that lies elsewhere", () => {
  const box = new Sandbox().commitPair();
  fs.renameSync(box.path(".git"), box.path("../elsewhere"));
  Object.assign(box.env, { GIT_DIR: box.path("../elsewhere"), GIT_WORK_TREE: box.root });
  box.edit("nb.py", "max(", "min(");
  box.git("add", "nb.py");
  expect(box.nbpair("hook")).toMatchObject(stopped("git add nb.ipynb"));
});

test("outside a repository the hook says so", () => {
  expect(new Sandbox({ git: false }).nbpair("hook")).toMatchObject(refused("needs a git repository"));
});
