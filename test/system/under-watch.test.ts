// Real git commands beside a running watcher.
import fs from "node:fs";
import { PAIR } from "../support/hooked.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";
import { watching } from "../support/watching.ts";

const OUTPUTS = [null, "3\n", "13\n", "7\n"];

describe.each([
  ["tracked", ""],
  ["ignored", "*.ipynb\n"],
])("with the notebook %s", (tracking, ignored) => {
  /** The branch `upstream` has an edit of the first code cell, which main lacks. */
  function diverged() {
    const box = new Sandbox();
    box.write(".gitignore", ignored);
    box.commitPair().git("switch", "--quiet", "--create", "upstream");
    commitEdit(box, "[2, 7, 4]", "[2, 7, 5]");
    box.git("switch", "--quiet", "main");
    box.must(...NBPAIR, "sync");
    return box;
  }

  function commitEdit(box, from, to) {
    box.edit("nb.py", from, to);
    box.must(...NBPAIR, "sync");
    box.commitAll();
  }

  /** A commit on main with a new cell, which has run. */
  function commitCell(box) {
    const notebook = box.json("nb.ipynb");
    const outputs = [{ name: "stdout", output_type: "stream", text: ["2\n"] }];
    notebook.cells.splice(3, 0, { ...notebook.cells[2], id: "low", source: ["low = 2"], outputs });
    box.write("nb.ipynb", `${JSON.stringify(notebook, null, 1)}\n`);
    box.must(...NBPAIR, "sync");
    box.commitAll();
  }

  /** Both files hold these, and the watcher has had nothing to complain of and has not written the text. */
  async function expectInStep(box, watcher, ...parts) {
    for (const part of parts) await watcher.holds("nb.ipynb", part);
    await watcher.settle();
    for (const part of parts) expect(box.read("nb.py")).toContain(part);
    expect(box.nbpair("check", "nb.py")).toMatchObject({ status: 0 });
    expect(watcher.said().replace(/^(nbpair {2}Wa|nb\.ipynb {2}updated).*\n/gm, "")).toBe("");
  }

  test("a rebase that stops on its way keeps the outputs of the cells that it takes away meanwhile", async () => {
    const box = diverged();
    commitCell(box);
    const watcher = await watching(box);
    box.env.GIT_SEQUENCE_EDITOR = box.script(
      "editor",
      "const f = process.argv[2]; fs.writeFileSync(f, `break\\n${fs.readFileSync(f)}`);",
    );
    box.git("rebase", "--interactive", "upstream");
    await watcher.settle();
    expect(box.read("nb.py")).not.toContain("low = 2");
    box.git("rebase", "--continue");
    await expectInStep(box, watcher, "[2, 7, 5]", "low = 2");
    expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "2\n", "7\n"]);
    expect(box.git("status", "--porcelain")).toBe("");
  });

  test("a rebase of many commits, half of them out of step, runs through", async () => {
    const box = diverged();
    for (let step = 0; step < 8; step++) {
      box.edit("nb.py", "print(peak", `print(peak, ${step}`);
      if (step % 2) box.must(...NBPAIR, "sync");
      box.commitAll();
    }
    const watcher = await watching(box);
    box.git("rebase", "--exec", "sleep 0.2", "upstream");
    await expectInStep(box, watcher, "[2, 7, 5]", "print(peak, 7, 6, 5");
    expect(box.git("status", "--porcelain")).toBe("");
  });

  test("a conflict of a rebase is resolved in the text alone", async () => {
    const box = diverged();
    commitEdit(box, "[2, 7, 4]", "[2, 7, 9]");
    const watcher = await watching(box);
    expect(box.spawn(["git", "rebase", "upstream"]).status).toBe(1);
    await watcher.until(() => watcher.said().includes("conflict markers"));
    box.write("nb.py", box.read("nb.py").replace(/<{7}[^]*>{7}.*/, "heights = [2, 7, 5, 9]"));
    await watcher.holds("nb.ipynb", "[2, 7, 5, 9]");
    box.git("add", "--all");
    box.git("-c", "core.editor=true", "rebase", "--continue");
    await watcher.settle();
    expect(box.outputs("nb.ipynb")).toEqual(OUTPUTS);
    expect(box.git("status", "--porcelain")).toBe("");
  });

  test("a stash takes an edit from both files, and its pop brings it back", async () => {
    const box = diverged();
    const watcher = await watching(box);
    box.edit("nb.py", "max(", "min(");
    await watcher.holds("nb.ipynb", "min(");
    box.git("stash");
    await expectInStep(box, watcher, "max(");
    expect(box.git("status", "--porcelain")).toBe("");
    box.git("merge", "--quiet", "upstream");
    box.git("stash", "pop");
    await expectInStep(box, watcher, "[2, 7, 5]", "min(");
    expect(box.outputs("nb.ipynb")).toEqual(OUTPUTS);
  });

  test.each(["--rebase", "--no-rebase", "--ff-only"])(
    "pull %s --autostash keeps an edit of the notebook",
    async (how) => {
      const box = diverged();
      if (how !== "--ff-only") commitEdit(box, "sum(", "len(");
      const watcher = await watching(box);
      box.edit("nb.ipynb", "max(", "min(");
      await watcher.holds("nb.py", "min(");
      box.git("pull", "--quiet", "--no-edit", "--autostash", how, ".", "upstream");
      await watcher.holds("nb.ipynb", "[2, 7, 5]");
      await watcher.settle();
      for (const file of PAIR) expect(box.read(file)).toMatch(/\[2, 7, 5\][^]*min\(/);
      expect(box.outputs("nb.ipynb")).toEqual(OUTPUTS);
      expect(watcher.said().match(/^(?!nbpair {2}Wa|nb\.ipynb {2}updated).+/gm)).toEqual([
        "nb.py  updated from nb.ipynb (1 cell edited)",
      ]);
    },
  );

  test("a branch with a folder of its own comes and goes, and leaves nothing behind that git sees", async () => {
    const box = diverged();
    box.git("switch", "--quiet", "--create", "winter");
    box.commitPair(box.read("nb.ipynb"), "winter/snow");
    const watcher = await watching(box);
    for (const branch of ["main", "winter", "upstream", "main"]) box.git("switch", "--quiet", branch);
    await watcher.settle();
    expect(box.git("status", "--porcelain")).toBe("");
    expect(fs.existsSync(box.path("winter"))).toBe(tracking === "ignored");
    box.git("switch", "--quiet", "winter");
    box.edit("winter/snow.py", "max(", "min(");
    await watcher.holds("winter/snow.ipynb", "min(");
  });
});
