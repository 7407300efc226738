import fs from "node:fs";
import { commit, follow, installHook, PAIR, passed, refused } from "../support/hooked.ts";
import { ipynb, tides } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const TREES = 'formats = "notebooks///ipynb,scripts///py:percent"\n';
const listing = (box) =>
  fs
    .readdirSync(box.root, { recursive: true })
    .filter((name) => /^(?!\.git).*\.(ipynb|py|md)$/.test(name))
    .sort();

function paired(config, name = "nb") {
  const box = new Sandbox();
  box.write("jupytext.toml", config);
  return box.commitPair(ipynb(tides()), name);
}

test.each([
  ["the notebook", PAIRING, "nb", ["nb.ipynb", "waves.ipynb"], ["waves.ipynb", "waves.py"]],
  ["the text, into a new folder", PAIRING, "nb", ["nb.py", "a b/"], ["a b/nb.ipynb", "a b/nb.py"]],
  ["into a folder that exists", PAIRING, "old/nb", ["old/nb.py", "."], PAIR],
  ["three files", 'formats = "ipynb,.pct.py:percent,md"\n', "nb", ["nb.md", "w.md"], ["w.ipynb", "w.md", "w.pct.py"]],
  ["two trees", TREES, "notebooks/nb", ["scripts/nb.py", "scripts/x/w.py"], ["notebooks/x/w.ipynb", "scripts/x/w.py"]],
])("%s: all files move, and the advised command stages a commit that passes", (_, config, name, args, after) => {
  const box = installHook(paired(config, name));
  const before = box.snapshot(...listing(box));
  const result = box.nbpair("mv", ...args);
  expect(result.status).toBe(0);
  expect(listing(box)).toEqual(after);
  expect(box.snapshot(...after)).toEqual(before);
  expect(box.git("diff", "--cached", "--name-only")).toBe("");
  follow(box, result);
  expect(commit(box)).toMatchObject(passed);
  expect(box.git("status", "--porcelain")).toBe("");
});

test("an ignored notebook moves too, and git is not told of it", () => {
  const box = new Sandbox();
  box.write(".gitignore", "*.ipynb\n");
  const result = box.commitPair().nbpair("mv", "nb.py", "waves.py");
  expect(listing(box)).toEqual(["waves.ipynb", "waves.py"]);
  expect(result.said).toContain("git add nb.py waves.py\n");
});

test("a pairing in the metadata holds in any folder", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  box.nbpair("pair", "--formats", "ipynb,md", "nb.ipynb");
  expect(box.nbpair("mv", "nb.md", "a/waves.md")).toMatchObject({ status: 0, stderr: "" });
  expect(listing(box)).toEqual(["a/waves.ipynb", "a/waves.md"]);
});

test("the record moves along, so that edits of both files still merge", () => {
  const box = new Sandbox({ git: false });
  box.write("jupytext.toml", PAIRING);
  box.write("nb.ipynb", ipynb(tides()));
  box.nbpair("sync");
  box.edit("nb.py", "max(", "min(");
  box.edit("nb.ipynb", "'m'", "'ft'");
  box.nbpair("mv", "nb.py", "waves.py");
  // A pair under the old name would otherwise take the record for its own.
  box.write("nb.py", "# %%\nother = 1\n");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  for (const file of ["waves.py", "waves.ipynb"]) expect(box.read(file)).toMatch(/'ft'[^]*min\(/);
});

test("the config of the new folder says where the twin goes", () => {
  const box = paired(PAIRING);
  box.write("book/jupytext.toml", TREES);
  expect(box.nbpair("mv", "nb.ipynb", "book/notebooks/")).toMatchObject({ status: 0, stderr: "" });
  expect(listing(box)).toEqual(["book/notebooks/nb.ipynb", "book/scripts/nb.py"]);
});

test("a folder that pairs nothing gets both files, with a warning", () => {
  const box = paired(PAIRING);
  const result = box.nbpair("mv", "nb.ipynb", "../nb.ipynb");
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("no longer paired") });
  expect(PAIR.filter((file) => box.exists(`../${file}`))).toEqual(PAIR);
  follow(box, result);
});

test("a link still leads to its file", () => {
  const box = paired(PAIRING);
  box.write("store/content", box.read("nb.ipynb"));
  fs.rmSync(box.path("nb.ipynb"));
  fs.symlinkSync("store/content", box.path("nb.ipynb"));
  expect(box.nbpair("mv", "nb.py", "a/b/").status).toBe(0);
  expect(fs.readlinkSync(box.path("a/b/nb.ipynb"))).toBe("../../store/content");
});

test("when the second file cannot be moved, the first goes back", () => {
  const box = paired(TREES, "notebooks/nb");
  box.write("scripts/x", "a file where the folder belongs");
  expect(box.nbpair("mv", "notebooks/nb.ipynb", "notebooks/x/")).toMatchObject(refused("nb.py", "cannot be moved"));
  expect(listing(box)).toEqual(["notebooks/nb.ipynb", "scripts/nb.py"]);
});

describe("nothing moves", () => {
  test.each([
    ["a twin's new name is taken", ["nb.ipynb", "tools.ipynb"], "tools.py.*exists already"],
    ["a broken link has the new name", ["nb.ipynb", "link.ipynb"], "link.ipynb.*exists already"],
    ["the ending changes", ["nb.ipynb", "waves.py"], "is no place for nb.ipynb"],
    ["the new name has no ending", ["nb.ipynb", "waves"], "is no place for nb.ipynb"],
    ["it is there already", ["nb.py", "."], "there already"],
    ["the file is a plain module", ["tools.py", "other.py"], "not a paired notebook"],
    ["the file does not exist", ["gone.py", "other.py"], "no such file"],
    ["a folder is to go into itself", [".", "other"], "into itself"],
    ["the new name is left out", ["nb.py"], "Usage"],
  ])("when %s", (_, args, message) => {
    const box = paired(PAIRING);
    box.write("tools.py", "import os\n");
    fs.symlinkSync("nowhere", box.path("link.ipynb"));
    const before = listing(box);
    expect(box.nbpair("mv", ...args)).toMatchObject(refused(message));
    expect(listing(box)).toEqual(before);
  });

  test("when the missing twin's new name is taken", () => {
    const box = paired(PAIRING);
    fs.renameSync(box.path("nb.py"), box.path("waves.py"));
    box.write("waves.py", "import os\n");
    expect(box.nbpair("mv", "nb.ipynb", "waves.ipynb")).toMatchObject(refused("waves.py", "exists already"));
  });

  test("when the new path lies outside the pairing's trees", () => {
    const box = paired(TREES, "notebooks/nb");
    expect(box.nbpair("mv", "scripts/nb.py", "other/nb.py")).toMatchObject(refused("is no place for nb.py"));
  });
});

describe("a folder", () => {
  test("moves with all that is in it, and its twins in another tree follow", () => {
    const box = installHook(paired(TREES, "notebooks/old/nb"));
    box.write("notebooks/old/data.csv", "1\n");
    box.commitAll();
    const result = box.nbpair("mv", "notebooks/old", "notebooks/new");
    expect(listing(box)).toEqual(["notebooks/new/nb.ipynb", "scripts/new/nb.py"]);
    expect([box.exists("notebooks/new/data.csv"), box.exists("scripts/old")]).toEqual([true, false]);
    follow(box, result);
    expect(commit(box)).toMatchObject(passed);
    expect(box.git("status", "--porcelain")).toBe("");
  });

  test("keeps its pairs' records", () => {
    const box = paired(PAIRING, "old/nb");
    box.edit("old/nb.py", "max(", "min(");
    box.nbpair("sync");
    box.edit("old/nb.ipynb", "min(", "abs(");
    box.must(...NBPAIR, "mv", "old", "new");
    expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
    expect(box.read("new/nb.py")).toContain("abs(");
  });
});

test("undo takes a move back, and finds a write from before a move under the new name", () => {
  const box = paired(PAIRING);
  const before = box.read("nb.ipynb");
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  box.must(...NBPAIR, "mv", "nb.py", "a/waves.py");
  box.must(...NBPAIR, "undo");
  expect(listing(box)).toEqual(PAIR);

  box.must(...NBPAIR, "mv", "nb.py", "waves.py");
  const { runs } = JSON.parse(box.must(...NBPAIR, "undo", "waves.py", "--list", "--json"));
  box.must(...NBPAIR, "undo", "waves.py", "--run", runs.find(({ files }) => files.some(({ copy }) => copy)).id);
  expect([listing(box), box.read("waves.ipynb")]).toEqual([["waves.ipynb", "waves.py"], before]);
});

test("a move that was killed halfway is finished by the next run, which makes no second pair", () => {
  const box = paired(PAIRING);
  const kill = box.script(
    "kill.cjs",
    `const { renameSync } = fs;
    fs.renameSync = (from, to) => (renameSync(from, to), to.includes("waves") && process.kill(process.pid, "SIGKILL"));`,
  );
  box.spawn([NBPAIR[0], "--require", kill, NBPAIR[1], "mv", "nb.py", "waves.py"]);
  expect(listing(box)).toEqual(["nb.py", "waves.ipynb"]);
  expect(box.nbpair("sync").status).toBe(0);
  expect([listing(box), box.outputs("waves.ipynb")[3]]).toEqual([["waves.ipynb", "waves.py"], "7\n"]);
});
