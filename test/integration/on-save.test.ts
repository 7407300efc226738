// The run that `nbpair watch` and the Jupyter extension share, called as they call it.
import fs from "node:fs";
import { syncOnSave } from "../../src/pipeline/save/on-save.ts";
import { PAIR } from "../support/hooked.ts";
import { code, ipynb, tides } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

const OUTPUTS = [null, "3\n", "13\n", "7\n"];

const save = (box, files, options = {}) =>
  syncOnSave([files].flat().map(box.path), { cwd: box.root, env: box.env, patience: 60_000, ...options });
const kinds = ({ findings }) => findings.map(({ kind }) => kind);
const modified = (box, file) => fs.statSync(box.path(file)).mtimeMs;

/** Dates a file a little ahead, so that it counts as just written for twice as long. */
const justWritten = (box, file) => box.age(file, -1.4);

/** The first attempt that git does not hold up. */
async function firstLook(box, file) {
  box.age(".git/index", 5);
  return save(box, file, { patience: 0 });
}

function withIgnoredNotebook() {
  const box = new Sandbox();
  box.write(".gitignore", "*.ipynb\n");
  return box.commitPair();
}

describe("a save", () => {
  test("reaches the twin, and the saved file keeps its time", async () => {
    const box = new Sandbox().commitPair();
    box.edit("nb.py", "max(", "min(");
    const time = modified(box, "nb.py");
    expect((await save(box, "nb.py")).pairs).toMatchObject([{ written: [box.path("nb.ipynb")], stop: undefined }]);
    expect(box.read("nb.ipynb")).toContain("min(");
    expect(modified(box, "nb.py")).toBe(time);
  });

  test("of new outputs alone writes nothing", async () => {
    const box = new Sandbox().commitPair();
    box.edit("nb.ipynb", '"13\\n"', '"14\\n"');
    const times = PAIR.map((file) => modified(box, file));
    expect(await save(box, "nb.ipynb")).toMatchObject({ findings: [], postponed: [], pairs: [{ written: [] }] });
    expect(PAIR.map((file) => modified(box, file))).toEqual(times);
  });

  test("that lacks an edit of its twin gets it", async () => {
    const box = new Sandbox().commitPair();
    box.edit("nb.py", "max(", "min(");
    box.edit("nb.ipynb", "'m'", "'ft'");
    await save(box, "nb.ipynb");
    for (const file of PAIR) expect(box.read(file)).toMatch(/'ft'[^]*min\(/);
  });

  test("of a text whose pairing names another format leaves it in its own", async () => {
    const box = new Sandbox().commitPair();
    box.write("jupytext.toml", 'formats = "ipynb,py:light"\n');
    box.edit("nb.py", "max(", "min(");
    const saved = box.read("nb.py");
    await save(box, "nb.py");
    expect(box.read("nb.py")).toBe(saved);
    expect(box.read("nb.ipynb")).toContain("min(");
  });

  test("runs no command that the config names, even if the repository is trusted", async () => {
    const box = new Sandbox().commitPair();
    const tool = box.script("tool", `fs.writeFileSync(${JSON.stringify(box.path("ran"))}, "");`);
    box.write("nbpair.toml", `pipe = [${JSON.stringify(tool)}]\ncheck = [${JSON.stringify(tool)}]\nstrip = true\n`);
    box.edit("nb.py", "max(", "min(");
    expect(kinds(await save(box, "nb.py", { trust: true }))).toEqual(["updated"]);
    expect(box.exists("ran")).toBe(false);
    expect(box.outputs("nb.ipynb")).toEqual(OUTPUTS);
  });

  test("of a module, an excluded notebook or a file that is gone is passed over", async () => {
    const box = new Sandbox().commitPair();
    box.write("nbpair.toml", 'exclude = ["draft.*"]\n');
    box.write("tools.py", "import os\n");
    box.write("draft.ipynb", ipynb(tides()));
    expect(await save(box, ["tools.py", "draft.ipynb", "gone.py"])).toEqual({ findings: [], pairs: [], postponed: [] });
  });

  test("asks when the files never agreed, whichever is newer", async () => {
    const box = new Sandbox();
    box.write("jupytext.toml", PAIRING);
    box.write("nb.ipynb", ipynb(tides()));
    box.write("nb.py", "# %%\nother = 1\n");
    expect(kinds(await save(box, "nb.py"))).toEqual(["no-base"]);
  });

  test("sees the config and the commits of the moment, also after many saves", async () => {
    const box = new Sandbox().commitPair();
    for (let round = 0; round < 30; round++) await save(box, "nb.py");
    box.write("jupytext.toml", 'formats = "ipynb,py:percent,md"\n');
    expect(kinds(await save(box, "nb.py"))).toEqual(["created"]);
    box.commitAll();
    box.git("rm", "--quiet", "nb.md");
    expect(kinds(await save(box, "nb.py"))).toEqual(["left-over"]);
  });
});

describe("a tab that loaded the notebook before the text was edited", () => {
  async function staleSave(from, to) {
    const box = new Sandbox().commitPair();
    const tab = box.read("nb.ipynb");
    box.edit("nb.py", "max(heights)", "min(heights)");
    await save(box, "nb.py");
    box.write("nb.ipynb", tab.replace(from, to));
    const loaded = new Map([[box.path("nb.ipynb"), Buffer.from(tab)]]);
    return { box, loaded, report: await save(box, "nb.ipynb", { loaded }) };
  }

  test("is merged with that edit", async () => {
    const { box } = await staleSave("'m'", "'ft'");
    for (const file of PAIR) expect(box.read(file)).toMatch(/'ft'[^]*min\(/);
  });

  test("is given both versions of a conflict, and its answer settles it", async () => {
    const { box, loaded, report } = await staleSave("max(heights)", "heights[0]");
    const versions = { ours: expect.stringContaining("heights[0]"), theirs: expect.stringContaining("min(") };
    expect(report.pairs).toMatchObject([{ written: [], stop: { kind: "conflict", clashes: [versions] } }]);
    await save(box, "nb.ipynb", { loaded, prefer: "text" });
    for (const file of PAIR) expect(box.read(file)).toContain("min(heights)");
  });

  test("leaves a conflict that later runs see too", async () => {
    const { box } = await staleSave("max(heights)", "heights[0]");
    expect(kinds(await save(box, "nb.ipynb"))).toEqual(["conflict"]);
    expect(box.nbpair("sync")).toMatchObject({ status: 1, said: expect.stringContaining("conflicts with") });
    expect(box.read("nb.py")).toContain("min(heights)");
  });
});

describe("a file that is not whole yet", () => {
  const upTo = (word) => (text) => text.slice(0, text.indexOf(word));

  test.each([
    ["half a notebook", "nb.ipynb", upTo("level"), "error"],
    ["an empty notebook", "nb.ipynb", () => "", "error"],
    ["an empty text", "nb.py", () => "", "emptied"],
    ["a text with an open string", "nb.py", (text) => text.replace("unit = ", 'unit = """'), "left-open"],
    ["a text without its last cells", "nb.py", upTo("# %%\nlevel"), "updated"],
  ])("%s is waited for, and taken as it is once it holds still", async (_, file, cut, kind) => {
    const box = new Sandbox().commitPair();
    box.write(file, cut(box.read(file)));
    justWritten(box, file);
    expect(await firstLook(box, file)).toMatchObject({ findings: [], postponed: [{ file: box.path(file) }] });
    box.age(file, 10);
    expect(kinds(await firstLook(box, file))).toEqual([kind]);
  });

  test("holds up the save of its twin, which is passed again", async () => {
    const box = new Sandbox().commitPair();
    box.edit("nb.py", "max(", "min(");
    box.write("nb.ipynb", "{");
    justWritten(box, "nb.ipynb");
    expect(await firstLook(box, "nb.py")).toMatchObject({ findings: [], postponed: [{ file: box.path("nb.py") }] });
  });

  test("is not complained of while its pair waits for git", async () => {
    const box = withIgnoredNotebook();
    box.write("nb.ipynb", "");
    box.age("nb.ipynb", 10);
    box.write(".git/index.lock", "");
    expect(await firstLook(box, ["nb.ipynb", "nb.py"])).toMatchObject({ findings: [], pairs: [] });
  });

  describe.each([
    ["a moment ago", (box) => justWritten(box, "nb.ipynb")],
    ["long ago, as after a long run or a copy that keeps the time", (box) => box.age("nb.ipynb", 10)],
  ])("and is whole when the run ends, dated %s", (_, date) => {
    test.each([
      ["its twin comes next", ["nb.ipynb", "nb.py"]],
      ["another pair comes next", ["nb.ipynb", "other.py"]],
      ["it is met as a twin", ["nb.py", "other.py"]],
    ])("is synced without a complaint if %s", async (_, files) => {
      const box = withIgnoredNotebook().commitPair(ipynb(tides()), "other");
      const whole = box.read("nb.ipynb").replace("max(", "min(");
      box.write("nb.ipynb", "");
      const progress = {
        show(step) {
          if (!step.startsWith("2/") || box.read("nb.ipynb")) return;
          box.write("nb.ipynb", whole);
          date(box);
        },
      };
      box.age(".git/index", 5);
      expect(kinds(await save(box, files, { progress }))).toEqual(["updated"]);
      expect(box.read("nb.py")).toContain("min(");
    });
  });
});

describe("a twin that has disappeared", () => {
  test.each([
    ["a tracked text", () => new Sandbox().commitPair(), "nb.py", "nb.ipynb"],
    ["a tracked notebook", () => new Sandbox().commitPair(), "nb.ipynb", "nb.py"],
    ["an ignored notebook", withIgnoredNotebook, "nb.ipynb", "nb.py"],
    ["a text outside git", outsideGit, "nb.py", "nb.ipynb"],
  ])("%s is not made again by a save, but by opening", async (_, setUp, gone, other) => {
    const box = setUp();
    fs.rmSync(box.path(gone));
    box.edit(other, "max(", "min(");
    box.age(".", 10);
    expect(kinds(await save(box, other))).toEqual(["left-over"]);
    expect(box.exists(gone)).toBe(false);
    expect(kinds(await save(box, other, { occasion: "opened" }))).toEqual(["created"]);
  });

  function outsideGit() {
    const box = new Sandbox({ git: false });
    box.write("jupytext.toml", PAIRING);
    box.write("nb.ipynb", ipynb(tides()));
    box.nbpair("sync");
    return box;
  }

  test.each(["py", "ipynb"])("is not made beside a .%s that was renamed first", async (ending) => {
    const box = new Sandbox().commitPair();
    box.git("mv", `nb.${ending}`, `waves.${ending}`);
    box.age(".", 10);
    expect(await save(box, `waves.${ending}`)).toMatchObject({ pairs: [{ written: [] }] });
  });
});

describe("what git has checked out", () => {
  function withBranch(box) {
    box.git("switch", "--quiet", "--create", "apart");
    box.edit("nb.py", "max(", "min(");
    box.commitAll();
    box.git("switch", "--quiet", "main");
    box.git("switch", "--quiet", "apart");
    return box;
  }

  test.each([
    ["as it is stored", "false"],
    ["with other line ends", "true"],
  ])("%s is left out of step, until the next save", async (_, autocrlf) => {
    const box = new Sandbox().commitPair();
    box.git("config", "core.autocrlf", autocrlf);
    expect(kinds(await save(withBranch(box), "nb.py"))).toEqual(["committed-apart"]);
    expect(box.git("status", "--porcelain")).toBe("");
    box.edit("nb.py", "'m'", "'ft'");
    await save(box, "nb.py");
    expect(box.read("nb.ipynb")).toMatch(/'ft'[^]*min\(/);
  });

  test("is followed by an ignored notebook", async () => {
    const box = withBranch(withIgnoredNotebook());
    expect(kinds(await save(box, "nb.py"))).toEqual(["updated"]);
    expect(box.read("nb.ipynb")).toContain("min(");
  });

  test("gets no twin that its commit lacks", async () => {
    const box = new Sandbox().commitPair();
    box.write("alone.ipynb", ipynb([code("alone = 1")]));
    box.commitAll();
    expect(kinds(await save(box, "alone.ipynb"))).toEqual(["committed-apart"]);
    expect(box.exists("alone.py")).toBe(false);
  });

  test("is not read while git holds the index", async () => {
    const box = new Sandbox().commitPair();
    box.edit("nb.py", "max(", "min(");
    box.write(".git/index.lock", "");
    const { postponed, pairs } = await firstLook(box, "nb.py");
    expect([pairs, postponed[0].wait.isOver()]).toEqual([[], false]);
    fs.rmSync(box.path(".git/index.lock"));
    expect(postponed[0].wait.isOver()).toBe(true);
  });
});
