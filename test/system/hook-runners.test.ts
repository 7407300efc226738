// Real commits, checkouts and merges under plain git hooks, husky and lefthook.
import fs from "node:fs";
import path from "node:path";
import {
  example,
  expectCommit,
  expectMendedCommit,
  expectStopped,
  installInProject,
  moveToClone,
} from "../support/commits.ts";
import { ipynb, tides } from "../support/notebooks.ts";
import { NBPAIR, PROJECT, Sandbox } from "../support/sandbox.ts";

const husky = (box) => box.must("node_modules/.bin/husky");
const lefthook = (box) => box.must("node_modules/.bin/lefthook", "install");

describe("the example", () => {
  test("git-hooks stops a commit and mends it, with the scripts of hooks/", () => {
    const box = example("git-hooks");
    for (const hook of fs.readdirSync(box.path(".githooks"))) {
      expect(box.read(`.githooks/${hook}`)).toBe(box.read(path.join(PROJECT, "hooks", hook)));
    }
    installInProject(box);
    box.must(...NBPAIR, "init");
    expect(box.exists(".git/hooks/pre-commit")).toBe(false);
    expectMendedCommit(box);
  });

  test("husky stops a commit and mends it", () => {
    const box = example("husky");
    installInProject(box, "husky");
    husky(box);
    expectMendedCommit(box, "notebooks/tides.ipynb", "scripts/tides.py");
  });

  test("lefthook stops a commit and mends it, with the config of hooks/", () => {
    const box = example("lefthook");
    expect(box.read("lefthook.yml")).toBe(box.read(path.join(PROJECT, "hooks", "lefthook.yml")));
    installInProject(box, "lefthook");
    lefthook(box);
    expectMendedCommit(box, "tides.ipynb", "tides.md");
  });
});

describe.each([
  ["git", []],
  ["husky", ["husky"]],
  ["lefthook", ["lefthook"]],
])("after init --runner %s", (runner, packages) => {
  function setUp(ignored = "") {
    const box = new Sandbox();
    box.write(".gitignore", ignored);
    box.commitPair(ipynb(tides()));
    installInProject(box, ...packages);
    box.must(...NBPAIR, "init", "--runner", runner);
    box.commitAll();
    return box;
  }

  test("a partly staged text loses no edit and no output, and half a pair cannot be deleted", () => {
    const box = setUp();
    const outputs = box.outputs("nb.ipynb");
    box.edit("nb.py", "[2, 7, 4]", "[2, 7, 5]");
    box.git("add", "nb.py");
    box.edit("nb.py", "peak = max", "peak = min");
    const text = box.read("nb.py");
    expect(expectStopped(box)).toContain("nb.ipynb");
    expect(box.read("nb.py")).toBe(text);

    box.must(...NBPAIR, "sync");
    box.git("add", "--all");
    expectCommit(box);
    expect(box.read("nb.py")).toBe(text);
    expect(box.git("show", "HEAD:nb.ipynb")).toMatch(/2, 7, 5[^]*peak = min/);
    expect(box.outputs("nb.ipynb")).toEqual(outputs);

    box.git("rm", "--quiet", "nb.py");
    expect(expectStopped(box)).toContain("nb.ipynb");
  });

  test("in a new clone, plain init starts the hook and changes no file", () => {
    const box = moveToClone(setUp());
    installInProject(box, ...packages);
    expect(box.nbpair("status").stderr).toMatch(/no hook runs nbpair[^]*nbpair init/);
    box.must(...NBPAIR, "init");
    expect([box.nbpair("status").stderr, box.git("status", "--porcelain")]).toEqual(["", ""]);
    box.write("notes.txt", "");
    expectMendedCommit(box, "nb.ipynb", "nb.py");
  });

  test("an ignored notebook follows a checkout, a merge and a rebase, and keeps its outputs", () => {
    const box = setUp("*.ipynb\n");
    const outputs = box.outputs("nb.ipynb");
    const editAndCommit = (from, to) => {
      box.edit("nb.py", from, to);
      box.git("add", "nb.py");
      expectCommit(box);
    };
    box.git("switch", "--quiet", "--create", "topic");
    editAndCommit("peak = max", "peak = min");
    box.git("branch", "copy");
    box.git("switch", "--quiet", "main");
    expect(box.read("nb.ipynb")).toContain("peak = max");
    editAndCommit("[2, 7, 4]", "[2, 7, 5]");
    box.git("branch", "base");

    box.git("merge", "--quiet", "--no-edit", "topic");
    expect(box.read("nb.ipynb")).toMatch(/2, 7, 5[^]*peak = min/);

    box.git("switch", "--quiet", "copy");
    expect(box.read("nb.ipynb")).toMatch(/2, 7, 4[^]*peak = min/);
    box.git("rebase", "--quiet", "base");
    expect(box.read("nb.ipynb")).toMatch(/2, 7, 5[^]*peak = min/);
    expect(box.outputs("nb.ipynb")).toEqual(outputs);
    expect(box.git("status", "--porcelain")).toBe("");
  });
});

test("a git hook that was there before still runs, and still decides", () => {
  const box = new Sandbox().commitPair();
  box.write(".git/hooks/pre-commit", "#!/bin/sh\nset -eu\n\n# Ours\nexec test ! -e veto\n");
  fs.chmodSync(box.path(".git/hooks/pre-commit"), 0o755);
  box.must(...NBPAIR, "init");
  box.write("veto", "");
  box.git("add", "veto");
  expectStopped(box);
  box.git("mv", "veto", "other");
  expectMendedCommit(box, "nb.ipynb", "nb.py");
});
