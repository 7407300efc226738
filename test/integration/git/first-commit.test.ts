import { commit, follow, installHook, passed, stopped } from "../../support/hooked.ts";
import { code, ipynb, tides } from "../../support/notebooks.ts";
import { IS_WINDOWS, NBPAIR, PAIRING, Sandbox } from "../../support/sandbox.ts";

test("a new notebook gets its twin, and the advice leads to a commit", () => {
  const box = installHook(new Sandbox());
  box.write("jupytext.toml", PAIRING);
  box.write("nb.ipynb", ipynb(tides()));
  box.git("add", "--all");
  const index = box.git("ls-files", "--stage");
  const first = commit(box);
  expect(first).toMatchObject(stopped("nb.py  created from nb.ipynb", "git add nb.py"));
  expect(box.git("ls-files", "--stage")).toBe(index);
  expect(commit(box)).toMatchObject(stopped("nb.py  is a twin that git does not track"));
  follow(box, first);
  expect(commit(box)).toMatchObject(passed);
});

test("two new files that differ are shown, since a checkout's timestamps mean nothing", () => {
  const box = installHook(new Sandbox());
  box.write("jupytext.toml", PAIRING);
  box.write("nb.ipynb", ipynb([code("x = 1", "1\n")]));
  box.write("nb.py", "# %%\nx = 2\n");
  box.git("add", "--all");
  expect(commit(box)).toMatchObject(stopped("no state is known", "--prefer text", "--prefer ipynb"));
  expect(box.nbpair("sync", "--prefer", "text", "nb.py").status).toBe(0);
  expect(commit(box, "--all")).toMatchObject(passed);
  expect([box.sources("nb.ipynb"), box.outputs("nb.ipynb")]).toEqual([["x = 2"], ["1\n"]]);
});

const NAMES_OF_UNIX = IS_WINDOWS ? [] : ["a*b?[c]", ":colon", "line\nbreak", "tab\tesc\x1b"];

test.each(["-rf", "it's $HOME (1)", "été/naïve", ...NAMES_OF_UNIX])("the git add line for %j can be pasted", (name) => {
  const box = installHook(new Sandbox());
  box.write("jupytext.toml", PAIRING);
  box.write(`${name}.ipynb`, ipynb(tides()));
  box.git("add", "--all");
  const first = commit(box);
  expect(first.said).not.toContain("\x1b");
  follow(box, first);
  expect(commit(box)).toMatchObject(passed);
  box.edit(`${name}.py`, "max(", "min(");
  follow(box, commit(box, "--all"));
  expect(commit(box, "--all")).toMatchObject(passed);
  expect(box.git("status", "--porcelain")).toBe("");
});

test("a repository with SHA-256 object names", () => {
  const box = new Sandbox({ git: false });
  box.git("init", "--quiet", "--object-format=sha256");
  installHook(box.commitPair()).edit("nb.py", "max(", "min(");
  expect(commit(box, "--all")).toMatchObject(stopped("updated from nb.py"));
  expect(commit(box, "--all")).toMatchObject(passed);
});

test.each([
  ["new", (box) => box.git("update-ref", "-d", "HEAD"), "nb"],
  ["renamed", (box) => ["ipynb", "py"].forEach((end) => box.git("mv", `nb.${end}`, `to.${end}`)), "to"],
])("in a staged pair that is %s, a cell that was added and then edited in both files conflicts", (_, stage, name) => {
  const box = new Sandbox().commitPair();
  stage(box);
  box.write(`${name}.py`, `${box.read(`${name}.py`)}\n# %%\nplot(depth)\n`);
  box.must(...NBPAIR, "sync");
  box.edit(`${name}.py`, "plot(depth)", "plot(depth, 1)");
  box.edit(`${name}.ipynb`, "plot(depth)", "plot(depth, 2)");
  expect(JSON.parse(box.nbpair("sync", "--json").stdout).findings).toMatchObject([{ kind: "conflict" }]);
});
