// The settings and variables that git hands to a hook, and gits other than today's.
import fs from "node:fs";
import path from "node:path";
import { commit, follow, hooked, passed, refused, stopped } from "../../support/hooked.ts";
import { NBPAIR } from "../../support/sandbox.ts";

const COMMIT = ["commit", "--quiet", "--all", "--message", "change"];

test.each([
  ["--literal-pathspecs, as from Magit", ["--literal-pathspecs"], {}],
  ["--icase-pathspecs", ["--icase-pathspecs"], {}],
  ["git -c", ["-c", "safe.directory=*", "-c", "core.quotePath=true", "-c", "core.pager=less"], {}],
  ["GIT_CONFIG_COUNT", [], { GIT_CONFIG_COUNT: "1", GIT_CONFIG_KEY_0: "safe.directory", GIT_CONFIG_VALUE_0: "*" }],
])("a commit works with %s", (_, flags, env) => {
  const box = hooked((each) => each.write(".gitignore", "*.ipynb\n"));
  box.edit("nb.py", "max(", "min(");
  box.edit("nb.ipynb", "sum(", "len(");
  expect(box.spawn(["git", ...flags, ...COMMIT], { env })).toMatchObject(stopped("nb.py +updated from nb.ipynb"));
  expect(box.spawn(["git", ...flags, ...COMMIT], { env }).status).toBe(0);
  expect(box.git("show", "HEAD:nb.py")).toMatch(/len\([^]*min\(/);
});

test("config from the environment counts as config", () => {
  const box = hooked();
  box.git("rm", "--quiet", "--cached", "nb.ipynb");
  box.git("commit", "--quiet", "--no-verify", "--message", "text only");
  box.write("../ignored", "*.ipynb\n");
  box.edit("nb.py", "max(", "min(");
  expect(box.spawn(["git", "-c", `core.excludesFile=${box.path("../ignored")}`, ...COMMIT]).status).toBe(0);
});

test("a git that lacks a flag is named with its version, and its usage text is not shown", () => {
  const box = hooked();
  const body = `if (process.argv.includes("--version")) console.log("git version 1.8.3");
else if (process.argv.includes("rev-parse")) console.log(".git");
else { console.error("usage: git diff [<options>]\\n  --stat  show a diffstat"); process.exit(129); }`;
  const PATH = `${path.dirname(box.script("git", body))}${path.delimiter}${box.env.PATH}`;
  const result = box.spawn([...NBPAIR, "hook"], { env: { PATH } });
  expect(result).toMatchObject(refused("1\\.8\\.3"));
  expect(result.said).not.toContain("diffstat");
});

test("the advice for a tracked pair in an ignored folder is one that git takes", () => {
  const box = hooked();
  box.commitPair(undefined, "scratch/kept");
  box.write(".gitignore", "scratch/\n");
  box.commitAll();
  box.edit("scratch/kept.py", "max(", "min(");
  box.git("add", "--update");
  follow(box, commit(box));
  expect(commit(box)).toMatchObject(passed);
});

test("the advice for a new twin outside a sparse checkout is one that git takes", () => {
  const box = hooked((each) => each.write("jupytext.toml", 'formats = "notebooks///ipynb,scripts///py:percent"\n'));
  box.git("sparse-checkout", "set", "--cone", "notebooks");
  box.write("notebooks/new.ipynb", box.read("nb.ipynb"));
  box.git("add", "notebooks");
  follow(box, commit(box));
  expect(commit(box)).toMatchObject(passed);
  expect(box.git("show", "HEAD:scripts/new.py")).toContain("max(");
});

test("a commit that changes only the target of a linked twin is judged", () => {
  const box = hooked();
  fs.renameSync(box.path("nb.py"), box.path("source.txt"));
  fs.symlinkSync("source.txt", box.path("nb.py"));
  box.commitAll();
  box.edit("source.txt", "max(", "min(");
  expect(commit(box, "--all")).toMatchObject(stopped("nb.ipynb  updated from nb.py"));
});

test("companion and temporary files are no notebooks", () => {
  const box = hooked();
  const names = ["._nb.ipynb", ".~nb.ipynb", "._nb.py", "nb_nbpair_0a1b2c3d.py"];
  for (const name of names) box.write(name, name.endsWith(".py") ? box.read("nb.py") : "\0\x05\x16\x07");
  expect(box.nbpair("sync")).toMatchObject(passed);
  expect(box.nbpair("hook", ...names)).toMatchObject(passed);
  expect(box.git("status", "--porcelain").trim().split("\n")).toHaveLength(names.length);
});
