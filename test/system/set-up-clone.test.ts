// `init` in a clone, what `status` says before it, and git in a shell that has neither nbpair nor Node.
import fs from "node:fs";
import path from "node:path";
import { barePath, commit, expectCommit, expectMendedCommit, moveToClone } from "../support/commits.ts";
import { code, ipynb, tides } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, PROJECT, Sandbox } from "../support/sandbox.ts";

function bare() {
  const box = new Sandbox();
  box.env.PATH = barePath(box);
  return box;
}

const lacks = (box) =>
  JSON.parse(box.nbpair("status", "--json").stdout)
    .findings.filter(({ kind }) => kind === "not-set-up")
    .map(({ message, advice }) => `${message}. ${advice}`);
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("a clone is told what it lacks, and plain init sets all of it up", () => {
  const box = bare();
  box.write(".gitattributes", "*.ipynb merge=nbpair\n# *.ipynb diff=nbpair\n");
  box.write("private/.gitattributes", "\ufeff*.ipynb\tfilter=nbpair-strip\r\n");
  moveToClone(box.commitPair());
  expect(lacks(box)).toEqual(matching(/merge driver.*Run: nbpair init$/, /strip filter.*outputs/, /no hook/));
  expect(box.nbpair("status").status).toBe(0);

  box.must(...NBPAIR, "init");
  expect([lacks(box), box.git("status", "--porcelain")]).toEqual([[], ""]);
  expect(box.git("config", "--list")).not.toContain("diff.nbpair");
  box.write("private/wages.ipynb", ipynb([code("print(wages)", "123400\n")]));
  box.must(...NBPAIR, "sync");
  expectMendedCommit(box, "nb.ipynb", "nb.py");
  expect(box.git("show", "HEAD:private/wages.ipynb")).not.toContain("123400");
});

test("a repository with no pair and no config of nbpair lacks nothing", () => {
  expect(lacks(bare())).toEqual([]);
});

test("a hook of the user's own counts, and ignored notebooks ask for the hooks after git", () => {
  const box = bare().commitPair();
  box.write(".git/hooks/pre-commit", "#!/bin/sh\nuv run nbpair hook --all\n");
  expect(lacks(box)).toEqual(matching(/no hook/));
  fs.chmodSync(box.path(".git/hooks/pre-commit"), 0o755);
  expect(lacks(box)).toEqual([]);
  box.write(".gitignore", "*.ipynb\n");
  box.git("rm", "--quiet", "--cached", "nb.ipynb");
  expect(lacks(box)).toEqual(matching(/do not follow/));
  box.must(...NBPAIR, "init");
  expect([lacks(box), box.read(".git/hooks/pre-commit")]).toEqual([[], "#!/bin/sh\nuv run nbpair hook --all\n"]);
});

test("init mends the hook and the filter of release 0.1, and keeps a driver and an alias that the user wrote", () => {
  const box = bare().commitPair();
  box.write(".gitattributes", "*.ipynb filter=nbpair-strip merge=nbpair\n");
  box.write(".git/hooks/pre-commit", "#!/bin/sh\nnode '/old place/nbpair.cjs' hook || exit $?\n");
  fs.chmodSync(box.path(".git/hooks/pre-commit"), 0o755);
  box.git("config", "filter.nbpair-strip.process", "nbpair strip --filter-process");
  box.git("config", "merge.nbpair.driver", "uv run nbpair merge -- %O %A %B %L %P");
  const alias = `!'${NBPAIR.join("' '")}'`;
  box.git("config", "alias.nbpair", alias);
  box.must(...NBPAIR, "init");
  expect(box.git("config", "--list")).toContain(`driver=uv run nbpair merge -- %O %A %B %L %P\n`);
  expect(box.git("config", "alias.nbpair")).toBe(`${alias}\n`);
  expectMendedCommit(box, "nb.ipynb", "nb.py");
  expect(box.git("show", "HEAD:nb.ipynb")).not.toContain("stdout");
});

test("git finds nbpair from a subfolder, from a linked worktree, and after the repository has moved", () => {
  const box = bare().commitPair(ipynb(tides()), "a b/nb");
  box.write(".gitignore", "node_modules\n");
  fs.mkdirSync(box.path("node_modules"));
  fs.symlinkSync(PROJECT, box.path("node_modules/nbpair"));
  box.must(...NBPAIR, "init");
  box.commitAll();

  box.edit("a b/nb.py", "max", "min");
  const inSubfolder = (...args) => box.spawn(["git", ...args], { cwd: "a b" });
  expect(inSubfolder("nbpair", "status", "nb.py").stdout).toContain("nb.py is ahead");
  expect(inSubfolder("commit", "--all", "--message", "work").said).toContain("a b/nb.ipynb  updated");
  box.git("checkout", "--", ".");

  const root = box.root;
  box.git("worktree", "add", "--quiet", "../linked");
  box.root = path.join(box.home, "linked");
  box.edit("a b/nb.py", "max", "min");
  expect(commit(box, "--all")).toMatchObject({ status: 1, said: expect.stringContaining("nb.ipynb  updated") });

  box.root = path.join(box.home, "it's $moved");
  fs.renameSync(root, box.root);
  expect(box.git("nbpair", "--version")).toMatch(/^\d/);
  box.must(...NBPAIR, "init");
  expect(box.git("nbpair", "--version")).toMatch(/^\d/);
});

test("when the install is gone, git and status say so, and init mends it", () => {
  const box = bare().commitPair();
  fs.mkdirSync(box.path("node_modules"));
  fs.symlinkSync(PROJECT, box.path("node_modules/nbpair"));
  box.must(...NBPAIR, "init");
  fs.rmSync(box.path("node_modules"), { recursive: true });
  box.write("notes.txt", "");
  box.git("add", "notes.txt");
  expect(commit(box)).toMatchObject({
    status: 1,
    said: expect.stringMatching(/^nbpair is no longer .*nbpair init\n$/),
  });
  expect(lacks(box)).toEqual(matching(/where nbpair is/));
  box.must(...NBPAIR, "init");
  expectCommit(box);
});

test("committed hooks are not turned on over those that the clone has", () => {
  const box = bare();
  fs.cpSync(path.join(PROJECT, "hooks"), box.path(".githooks"), { recursive: true });
  box.write(".git/hooks/pre-push", "#!/bin/sh\ngit lfs pre-push\n");
  expect(box.nbpair("init")).toMatchObject({ status: 1, said: expect.stringContaining("core.hooksPath .githooks") });
  expect(box.git("config", "--list")).not.toContain("hookspath");
});

describe("Jupyter's checkpoints", () => {
  const CHECKPOINTS = [".ipynb_checkpoints/nb-checkpoint.ipynb", "a/.ipynb_checkpoints/nb-checkpoint.py"];
  function withCheckpoints() {
    const box = bare();
    box.write("jupytext.toml", PAIRING);
    box.must(...NBPAIR, "init");
    box.write(CHECKPOINTS[0], ipynb(tides(), { metadata: { jupytext: { formats: "ipynb,md" } } }));
    box.write(CHECKPOINTS[1], "# %%\nx = 1\n");
    return box;
  }

  test("stay out of git add --all", () => {
    const box = withCheckpoints();
    box.git("add", "--all");
    expect(box.git("ls-files")).toBe("jupytext.toml\n");
  });

  test("get no twin and stop no commit when they are staged, named or removed", () => {
    const box = withCheckpoints();
    box.git("add", "--force", "--all");
    for (const args of [CHECKPOINTS, ["--all"]])
      expect(box.nbpair("hook", ...args)).toMatchObject({ status: 0, said: "" });
    expectCommit(box);
    box.nbpair("sync", ...CHECKPOINTS);
    expect(box.git("status", "--porcelain", "--ignored")).toBe("");
    box.git("rm", "--quiet", CHECKPOINTS[0]);
    expectCommit(box);
  });

  test("can be converted, to get work back", () => {
    expect(withCheckpoints().nbpair("convert", "--to", "py", "-o", "-", CHECKPOINTS[0]).stdout).toContain("peak = max");
  });
});
