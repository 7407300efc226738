// What git, an editor and the record make of a write that is taken back. test/unit/decide has the rules.
import { PAIR, passed, stopped, whileHidden } from "../support/hooked.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

/** Edits of the text were synced while a tab was open. Returns what saves that tab, with an edit of its own. */
function behindTab(box, ...edits) {
  const tab = box.read("nb.ipynb");
  for (const [from, to] of edits) {
    box.edit("nb.py", from, to);
    box.nbpair("sync");
  }
  return () => box.write("nb.ipynb", tab.replace("'m'", "'cm'"));
}

test.each([
  ["text", "min("],
  ["ipynb", "max("],
])("a stale tab gets a question; --prefer %s answers it", (side, expected) => {
  const box = new Sandbox().commitPair();
  behindTab(box, ["max(", "min("])();
  const before = box.snapshot(...PAIR);
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.ipynb  has lost an edit", "stale tab"));
  expect(box.snapshot(...PAIR)).toEqual(before);
  expect(box.nbpair("sync", "--prefer", side).status).toBe(0);
  for (const file of PAIR) for (const part of [expected, "'cm'"]) expect(box.read(file)).toContain(part);
  expect(box.nbpair("sync")).toMatchObject(passed);
});

test("a tab that is older than all the writes that the record can hold loses none of their edits", () => {
  const box = new Sandbox().commitPair();
  behindTab(box, ...Array.from({ length: 10 }, (_, i) => ["print(level)", `step_${i}()\nprint(level)`]))();
  expect(box.nbpair("sync").status).toBe(1);
  box.nbpair("sync", "--prefer", "text");
  for (const file of PAIR) expect(box.read(file).match(/step_/g)).toHaveLength(10);
});

test("a run of the notebook shows that its tab has the write, and a touch does not", () => {
  const box = new Sandbox().commitPair();
  const saveTab = behindTab(box, ["max(", "min("]);
  const written = box.read("nb.ipynb");
  box.age("nb.ipynb", 5);
  box.nbpair("sync");
  saveTab();
  expect(box.nbpair("sync")).toMatchObject(stopped("has lost an edit"));
  box.write("nb.ipynb", written.replace('"13\\n"', '"14\\n"'));
  box.nbpair("sync");
  saveTab();
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
});

test.each(["synced", "not synced"])("a stale tab over a pull that was %s gets the question", (how) => {
  const box = new Sandbox().commitPair();
  const saveTab = behindTab(box);
  box.git("clone", "--quiet", ".", "../mate");
  for (const file of PAIR) box.edit(`../mate/${file}`, "max(", "min(");
  box.git("-C", "../mate", "commit", "--quiet", "--all", "--message", "least");
  box.git("pull", "--quiet", "../mate");
  if (how === "synced") box.nbpair("sync");
  saveTab();
  expect(box.nbpair("sync")).toMatchObject(stopped("has lost an edit", "max\\(", "min\\("));
  box.nbpair("sync", "--prefer", "text");
  for (const file of PAIR) expect(box.read(file)).toMatch(/'cm'[^]*min\(/);
});

test.each([
  ["merge --squash topic", "tracked"],
  ["merge --squash topic", "ignored"],
  ["merge --no-commit --no-ff topic", "ignored"],
  ["checkout topic -- .", "tracked"],
])("a stale editor gets the question after git %s and a commit through the hook, with the notebook %s", (how, kept) => {
  const box = new Sandbox();
  if (kept === "ignored") box.write(".gitignore", "*.ipynb\n");
  const loaded = box.commitPair().read("nb.py");
  box.git("clone", "--quiet", ".", "../mate");
  for (const file of kept === "ignored" ? ["nb.py"] : PAIR) box.edit(`../mate/${file}`, "max(", "min(");
  box.git("-C", "../mate", "commit", "--quiet", "--all", "--message", "least");
  box.git("fetch", "--quiet", "../mate", "main:topic");
  box.git(...how.split(" "));
  expect(box.nbpair("hook").status).toBe(0);
  box.commitAll();
  box.write("nb.py", loaded.replace("'m'", "'cm'"));
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.py  has lost an edit", "max\\(", "min\\("));
});

test.each(PAIR)("an edit that was restored away in both files can be typed again in %s", (file) => {
  const box = new Sandbox().commitPair();
  behindTab(box, ["max(", "min("]);
  box.git("restore", ".");
  box.edit(file, "max(", "min(");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  for (const each of PAIR) expect(box.read(each)).toContain("min(");
});

test.each(["before", "after"])(
  "an edit that is taken back %s a runner hid the twin's does not return unasked",
  (when) => {
    const box = new Sandbox().commitPair();
    behindTab(box, ["max(", "min("]);
    const takeBack = () => box.edit("nb.py", "min(", "max(");
    if (when === "before") takeBack();
    box.git("status");
    whileHidden(box, (runner) => box.spawn([...NBPAIR, "hook"], runner));
    if (when === "after") takeBack();
    box.git("status");
    box.nbpair("sync");
    expect(box.read("nb.py")).toContain("max(");
    box.nbpair("sync", "--prefer", "text");
    expect(box.read("nb.ipynb")).toContain("max(");
  },
);

test("git restore of one file is asked about when another tool wrote the edit to both", () => {
  const box = new Sandbox().commitPair();
  for (const file of PAIR) box.edit(file, "max(", "min(");
  box.nbpair("sync");
  box.git("restore", "nb.ipynb");
  expect(box.nbpair("sync")).toMatchObject(stopped("has lost an edit"));
});

test.each([
  ["no commit", () => {}],
  ["a commit of another file", (box) => box.git("commit", "--quiet", "--allow-empty", "--message", "other")],
])("git restore is asked about when an earlier commit had the edit too, with %s since the sync", (_, meanwhile) => {
  const box = new Sandbox();
  box.env.GIT_COMMITTER_DATE = "2020-01-01T12:00:00Z";
  box.commitPair();
  behindTab(box, ["max(", "min("]);
  box.commitAll();
  box.git("revert", "--no-edit", "HEAD");
  delete box.env.GIT_COMMITTER_DATE;
  box.nbpair("sync");
  box.edit("nb.ipynb", "max(", "min(");
  box.nbpair("sync", "--prefer", "ipynb");
  meanwhile(box);
  box.git("restore", "nb.py");
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.py  has lost an edit"));
});

test("git restore after a settled conflict does not erase the edit that won", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "print(level)", "print(level)\nwinner()");
  box.edit("nb.ipynb", "print(level)", "print(level)\\nother_idea = 1");
  box.nbpair("sync", "--prefer", "text");
  box.git("restore", "nb.ipynb");
  expect(box.nbpair("sync")).toMatchObject(stopped("has lost an edit"));
});

test("a commit from before the record is no base once a later one holds the recorded state", () => {
  const box = new Sandbox().commitPair();
  const saveTab = behindTab(box, ["print(peak)\n", "print(peak)\n\n# %%\nplot(heights)\nfirst()\n"]);
  box.edit("nb.py", "first()", "second = 2");
  box.commitAll();
  saveTab();
  expect(box.nbpair("sync")).toMatchObject(stopped("a cell that one of them deleted"));
});

test("a notebook that is as on the branch just left may be a stale tab", () => {
  const box = new Sandbox().commitPair();
  box.git("switch", "--quiet", "--create", "topic");
  behindTab(box, ["max(", "min("]);
  box.commitAll();
  box.git("switch", "--quiet", "-");
  box.edit("nb.ipynb", "max(", "min(");
  expect(box.nbpair("sync")).toMatchObject(stopped("has lost an edit"));
  expect(box.read("nb.py")).toContain("max(");
});

test("a committed value that was changed back can be typed again while the notebook is edited", () => {
  const box = new Sandbox().commitPair();
  behindTab(box, ["max(", "min("]);
  box.commitAll();
  behindTab(box, ["min(", "max("]);
  box.edit("nb.py", "max(", "min(");
  box.edit("nb.ipynb", "'m'", "'cm'");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  for (const file of PAIR) expect(box.read(file)).toMatch(/'cm'[^]*min\(/);
});
