// `nbpair jupyter`, asked as the VS Code extension asks it. test/vscode has it behind the real editor.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createInterface } from "node:readline";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

function resident(box) {
  const child = spawn(NBPAIR[0], [NBPAIR[1], "jupyter"], { cwd: box.root, env: box.env });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  box.residents.push({ stop: () => (child.stdin.end(), once(child, "exit")) });
  return async (action, file, details = {}) => {
    // A tab waits for a git that has only just written its index.
    if (box.exists(".git/index")) box.age(".git/index", 10);
    child.stdin.write(`${JSON.stringify({ action, file: box.path(file), ...details })}\n`);
    return JSON.parse((await lines.next()).value);
  };
}

/** A tab on the file, in which the user has typed. */
async function typedIn(box, ask, file, from, to) {
  const view = file.endsWith(".ipynb") ? "notebook" : "text";
  const loaded = box.read(file).replaceAll("\r\n", "\n");
  const { base } = await ask("loaded", file, { view, notebook: loaded });
  return { view, base, notebook: loaded.replace(from, to) };
}

function overwrite(box, ask, file, tab) {
  const replaced = box.exists(file) ? box.bytes(file).toString("base64") : undefined;
  box.write(file, tab.notebook);
  return ask("overwrote", file, { ...tab, replaced });
}

describe.each(["nb.py", "nb.ipynb"])("a save of %s that overwrote another version", (file) => {
  test("keeps the edits of both, also those that no sync has seen", async () => {
    const box = new Sandbox().commitPair();
    const ask = resident(box);
    const tab = await typedIn(box, ask, file, "sum(", "len(");
    box.edit(file, "max(", "min(");
    expect(await overwrite(box, ask, file, tab)).toMatchObject({ isAgreed: true, base: expect.any(String) });
    for (const each of ["nb.py", "nb.ipynb"]) expect(box.read(each)).toMatch(/level = len\([^]*peak = min\(/);
    expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
  });

  test("leaves an edit of the same line in the twin, as a conflict that the next save does not settle", async () => {
    const box = new Sandbox().commitPair();
    const ask = resident(box);
    const tab = await typedIn(box, ask, file, "max(", "len(");
    box.edit(file, "max(", "min(");
    const { question, base } = await overwrite(box, ask, file, tab);
    expect(question.kind).toBe("files");
    const notebook = tab.notebook.replace("sum(", "any(");
    box.write(file, notebook);
    expect((await ask("saved", file, { ...tab, notebook, base })).question.kind).toBe("files");
    expect(box.read(file)).toContain("peak = len(");
    expect(box.read(file === "nb.py" ? "nb.ipynb" : "nb.py")).toContain("peak = min(");
  });

  test.each([
    ["differs", (box) => (box.edit("nb.py", "max(", "min("), box.nbpair("sync"))],
    ["is the same", (box) => box.write("notes.txt", "")],
    ["is missing", (box) => box.git("rm", "--quiet", "nb.py", "nb.ipynb")],
  ])("is taken back on another branch, where the pair %s", async (_, change) => {
    const box = new Sandbox().commitPair();
    const ask = resident(box);
    const tab = await typedIn(box, ask, file, "sum(", "len(");
    box.git("switch", "--quiet", "--create", "other");
    change(box);
    box.commitAll();
    const answer = await overwrite(box, ask, file, tab);
    expect(answer).toMatchObject({ isHeld: true, question: { choices: expect.any(Array) } });
    expect(answer.base).toBeUndefined();
    expect(box.git("status", "--porcelain")).toBe("");
  });
});

test("a text tab follows by lines, whatever its line ends, and is asked about a line that both changed", async () => {
  const box = new Sandbox().commitPair();
  box.write("nb.py", box.read("nb.py").replaceAll("\n", "\r\n"));
  const ask = resident(box);
  const tab = await typedIn(box, ask, "nb.py", "max(heights)", 'max("""');
  box.edit("nb.ipynb", "max(", "min(");
  box.edit("nb.ipynb", "sum(", "len(");
  expect(await ask("look", "nb.py", tab)).toMatchObject({ isBehind: true });
  const { notebook, base, question } = await ask("follow", "nb.py", tab);
  expect(notebook).toBe(tab.notebook.replace("sum(", "len("));
  expect(question.places[0].versions.map(({ text }) => text)).toEqual(['peak = max("""', "peak = min(heights)"]);

  const chosen = { ...tab, notebook, base, question: question.id, choice: "Take the other" };
  expect(await ask("choose", "nb.py", { ...chosen, question: "earlier" })).toMatchObject({ isOutdated: true });
  const taken = await ask("choose", "nb.py", chosen);
  expect(taken.notebook).toBe(box.read("nb.py").replaceAll("\r\n", "\n"));
  expect(taken.question).toBeUndefined();
});

test("a text tab's work from another branch goes into a copy, and the tab shows this branch's", async () => {
  const box = new Sandbox().commitPair();
  const ask = resident(box);
  const tab = await typedIn(box, ask, "nb.py", "sum(", "len(");
  box.git("switch", "--quiet", "--create", "other");
  box.commitAll();
  const { question } = await ask("follow", "nb.py", tab);
  const { notebook } = await ask("choose", "nb.py", { ...tab, question: question.id, choice: "Put it in a copy" });
  expect([notebook, box.read("nb.py.unsaved")]).toEqual([box.read("nb.py"), tab.notebook]);
});

test("a pair is held for a save until the next request", async () => {
  const box = new Sandbox().commitPair();
  const ask = resident(box);
  const locks = () => fs.readdirSync(box.path(".git"), { recursive: true }).filter((name) => name.endsWith(".lock"));
  for (const file of ["nb.ipynb", "nb.py"]) await ask("hold", file);
  expect(locks()).toHaveLength(1);
  expect(await ask("saved", "nb.ipynb")).toMatchObject({ isAgreed: true });
  expect(locks()).toEqual([]);
});

test("of the files that were written, modules and installed packages are passed over", async () => {
  const box = new Sandbox().commitPair();
  const others = ["module.py", "loose.md", "node_modules/a/nb.py", "env/lib/nb.py", "gone.py"];
  box.write("module.py", "import os\n");
  box.write("loose.md", "---\nkernelspec:\n  name: python3\n---\n\n```{code-cell}\n1\n```\n");
  box.write("env/pyvenv.cfg", "");
  for (const file of others.slice(2, 4)) box.write(file, box.read("nb.py"));
  expect(await resident(box)("find", "nb.py", { files: ["nb.py", "nb.ipynb", ...others].map(box.path) })).toEqual({
    pairs: [["nb.ipynb", "nb.py"].map(box.path)],
    textNotebooks: [box.path("loose.md")],
  });
});

test("a line of the script is found in the notebook and back, also beside an unsaved cell", async () => {
  const box = new Sandbox().commitPair();
  const ask = resident(box);
  const line = box.read("nb.py").split("\n").indexOf("print(level)");
  const notebook = box.read("nb.py").replace("# %%\nlevel", "# %%\nimport os\n\n# %%\nlevel");
  expect((await ask("twin", "nb.py", { notebook, line: line + 3 })).twin).toMatchObject({ cell: 2, line: 1 });
  expect((await ask("twin", "nb.ipynb", { cell: 2, line: 1 })).twin).toEqual({ file: box.path("nb.py"), line });
});

test("a damaged notebook is for the editor to move", async () => {
  const box = new Sandbox();
  box.write("nb.ipynb", "{");
  expect(await resident(box)("plan-move", "nb.ipynb", { to: box.path("old.ipynb") })).toEqual({});
});

test("the twins in another tree follow a folder that the editor moves, and an edit that was under way arrives", async () => {
  const box = new Sandbox();
  box.write("jupytext.toml", 'formats = "notebooks///ipynb,scripts///py:percent"\n');
  box.commitPair(undefined, "notebooks/old/nb");
  box.edit("scripts/old/nb.py", "max(", "min(");
  const ask = resident(box);
  const { moves, relocation } = await ask("plan-move", "notebooks/old", { to: box.path("notebooks/new") });
  expect(moves).toEqual([{ from: box.path("scripts/old/nb.py"), to: box.path("scripts/new/nb.py") }]);
  for (const tree of ["notebooks", "scripts"]) fs.renameSync(box.path(`${tree}/old`), box.path(`${tree}/new`));
  expect(await ask("moved", "notebooks/old", { relocation })).toEqual({});
  expect(await ask("saved", "scripts/new/nb.py")).toMatchObject({ isAgreed: true });
  expect(box.read("notebooks/new/nb.ipynb")).toContain("min(");
});
