import { PAIR, passed, stopped } from "../support/hooked.ts";
import { code, ipynb } from "../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

/** An edit of the text was synced, and then Jupyter saved a tab that was opened before it. */
function staleTab(edit = (text) => text.replace("'m'", "'cm'")) {
  const box = new Sandbox().commitPair();
  const tab = box.read("nb.ipynb");
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  box.age("nb.py", 60);
  box.write("nb.ipynb", edit(tab));
  return box;
}

test.each([
  ["text", "min("],
  ["ipynb", "max("],
])("a newer notebook that has lost an edit gets a question; --prefer %s answers it", (side, expected) => {
  const box = staleTab();
  const before = box.snapshot(...PAIR);
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.ipynb  has lost an edit", "stale tab"));
  expect(box.snapshot(...PAIR)).toEqual(before);
  expect(box.nbpair("sync", "--prefer", side).status).toBe(0);
  for (const file of PAIR) for (const part of [expected, "'cm'"]) expect(box.read(file)).toContain(part);
  expect(box.nbpair("sync")).toMatchObject(passed);
});

test("if the text has been worked on since, the edit is carried again", () => {
  const box = staleTab();
  box.age("nb.ipynb", 30);
  box.edit("nb.py", "sum(", "len(");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: expect.stringContaining("gets it again") });
  for (const file of PAIR) expect(box.read(file)).toMatch(/'cm'[^]*level = len\([^]*min\(/);
});

test("a tab that is many syncs and a commit old loses none of their edits", () => {
  const box = new Sandbox().commitPair();
  const tab = box.read("nb.ipynb");
  for (let i = 0; i < 15; i++) {
    box.edit("nb.py", "print(level)", `step_${i}()\nprint(level)`);
    box.nbpair("sync");
  }
  box.commitAll();
  const text = box.read("nb.py");
  box.write("nb.ipynb", tab);
  expect(box.nbpair("sync").status).toBe(1);
  box.nbpair("sync", "--prefer", "text");
  expect(box.read("nb.py")).toBe(text);
  expect(box.read("nb.ipynb").match(/step_/g)).toHaveLength(15);
});

test("a line that was added and then reworded in the text survives a tab from before both", () => {
  const box = new Sandbox().commitPair();
  const tab = box.read("nb.ipynb");
  for (const [from, to] of [
    ["print(level)", "print(level)\nfirst()"],
    ["first()", "something_else"],
  ]) {
    box.edit("nb.py", from, to);
    box.nbpair("sync");
  }
  box.write("nb.ipynb", tab);
  box.age("nb.py", 60);
  expect(box.nbpair("sync")).toMatchObject(stopped("has lost an edit"));
});

test.each(["synced", "not synced"])("a stale tab does not take back a pull that was %s", (how) => {
  const box = new Sandbox().commitPair();
  const tab = box.read("nb.ipynb");
  for (const file of PAIR) box.edit(file, "max(", "min(");
  box.commitAll();
  if (how === "synced") box.nbpair("sync");
  box.age("nb.py", 60);
  box.write("nb.ipynb", tab.replace("'m'", "'cm'"));
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.ipynb  has lost an edit"));
  box.nbpair("sync", "--prefer", "text");
  for (const file of PAIR) expect(box.read(file)).toMatch(/'cm'[^]*min\(/);
});

test("rewriting in Jupyter a cell that came from the text is a plain edit", () => {
  const box = new Sandbox().commitPair();
  box.write("nb.py", `${box.read("nb.py")}\n# %%\npass\n`);
  box.nbpair("sync");
  box.edit("nb.ipynb", '"pass"', '"import matplotlib"');
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("nb.py")).toContain("import matplotlib");
});

test("git restore of the text does not erase the notebook's edit", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.ipynb", "max(", "min(");
  box.nbpair("sync");
  box.git("restore", "nb.py");
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.py  has lost an edit"));
});

test("git restore of the whole pair is no question", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  box.git("restore", ".");
  box.edit("nb.py", "max(", "any(");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("nb.ipynb")).toContain("any(");
});

test("editing a line that was just carried over is a plain edit", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "print(level)", "print(level)\nplot(level)");
  box.nbpair("sync");
  box.edit("nb.ipynb", "plot(level)", "plot(level, unit)");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("nb.py")).toContain("plot(level, unit)");
});

describe("when pre-commit drops the hook's writes and brings unstaged changes back", () => {
  function dropped(...args) {
    const box = new Sandbox().commitPair();
    const hook = () => box.spawn([...NBPAIR, "hook", ...args, "nb.py"], { env: { PRE_COMMIT: "1" } });
    box.edit("nb.py", "print(level)", "print(level)\nplot(level)");
    box.nbpair("sync");
    box.edit("nb.py", "plot(level)", "plot(level, unit)");
    box.git("add", "nb.py");
    const unstaged = box.read("nb.ipynb");
    box.git("checkout", "--", ".");
    expect(hook().status).toBe(1);
    box.git("checkout", "--", ".");
    box.write("nb.ipynb", unstaged);
    return { box, hook };
  }

  test("the next try carries the edit", () => {
    const { box, hook } = dropped();
    box.git("add", "nb.ipynb");
    expect(hook()).toMatchObject(stopped("nb.ipynb  updated from nb.py"));
    for (const file of PAIR) expect(box.read(file)).toContain("plot(level, unit)");
  });

  test("a formatter's changes are no edits to ask about", () => {
    const upper = `${process.execPath} -e 'fs.writeSync(1, fs.readFileSync(0, "utf8").replace("plot(", "draw("))'`;
    const { box, hook } = dropped("--pipe", upper);
    box.git("add", "nb.ipynb");
    expect(hook()).toMatchObject(stopped("formatted"));
    for (const file of PAIR) expect(box.read(file)).toContain("draw(level, unit)");
  });
});

test("git restore after a settled conflict does not erase the edit that won", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "print(level)", "print(level)\nwinner()");
  box.edit("nb.ipynb", "print(level)", "print(level)\\nother_idea = 1");
  box.nbpair("sync", "--prefer", "text");
  box.age("nb.py", 60);
  box.git("restore", "nb.ipynb");
  expect(box.nbpair("sync")).toMatchObject(stopped("has lost an edit"));
});

test("git restore does not erase an edit of a line that was itself never staged", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "max(heights)", "max(heights, 1)");
  box.nbpair("sync");
  box.edit("nb.ipynb", "max(heights, 1)", "max(heights, 2)");
  box.nbpair("sync");
  box.git("restore", "nb.py");
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.py  has lost an edit"));
  expect(box.read("nb.ipynb")).toContain("max(heights, 2)");
});

test("deleting the old line after git restore does not erase the line that had replaced it", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.ipynb", "unit = 'm'", "scale = 100");
  box.nbpair("sync");
  box.git("restore", "nb.py");
  box.edit("nb.py", "unit = 'm'\n", "");
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.py  has lost an edit"));
});

test("a commit from before the record is no base once a later one holds the recorded state", () => {
  const box = new Sandbox().commitPair();
  const withoutCell = box.read("nb.ipynb");
  box.write("nb.py", `${box.read("nb.py")}\n# %%\nplot(heights)\nfirst()\n`);
  box.nbpair("sync");
  box.edit("nb.py", "first()", "second = 2");
  box.commitAll();
  box.age("nb.py", 60);
  box.write("nb.ipynb", withoutCell);
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.ipynb  has lost an edit"));
});

test("an edit that repeats that of the branch just left is not taken back", () => {
  const box = new Sandbox().commitPair();
  box.git("switch", "--quiet", "--create", "topic");
  box.edit("nb.ipynb", "max(", "min(");
  box.nbpair("sync");
  box.git("add", "--all");
  box.nbpair("hook");
  box.commitAll();
  box.git("switch", "--quiet", "-");
  box.edit("nb.ipynb", "max(", "min(");
  expect(box.nbpair("sync")).toMatchObject(stopped("either may hold the edit"));
  box.nbpair("sync", "--prefer", "ipynb");
  expect(box.read("nb.py")).toContain("min(");
});

test.each([
  ["its id", 5, "gauge = 1\nplot(gauge)\nsave(gauge)", "gauge = 1\nreport()\ndone()"],
  ["half its lines", 4, "gauge = 1\nplot(gauge)", "gauge = 1\nreport()"],
])("a removed cell that a stale tab brings back edited is known by %s", (_, minor, old, edited) => {
  const withCell = (source) => ipynb([code("load()"), code(source)], { minor });
  const box = new Sandbox().commitPair(withCell(old));
  box.edit("nb.py", `\n# %%\n${old}\n`, "");
  box.nbpair("sync");
  box.age("nb.py", 60);
  box.write("nb.ipynb", withCell(edited));
  const before = box.snapshot(...PAIR);
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.ipynb  has lost an edit"));
  expect(box.snapshot(...PAIR)).toEqual(before);
  expect(box.nbpair("sync", "--prefer", "ipynb").status).toBe(0);
  expect(box.read("nb.py")).toContain(edited);
});

test("a new cell that shares a line with a removed one is a plain edit", () => {
  const box = new Sandbox().commitPair(ipynb([code("load()"), code("plot(gauge)\nshow()")]));
  box.edit("nb.py", "\n# %%\nplot(gauge)\nshow()\n", "");
  box.nbpair("sync");
  box.write("nb.ipynb", ipynb([code("load()"), { ...code("chart(tide)\nshow()"), id: "new" }]));
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.py")).toContain("chart(tide)\nshow()");
});
