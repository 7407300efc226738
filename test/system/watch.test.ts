import fs from "node:fs";
import { watch } from "../../src/index.ts";
import { commit, installHook, PAIR, passed, refused } from "../support/hooked.ts";
import { code, ipynb, tides } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";
import { until, watching } from "../support/watching.ts";

const OUTPUTS = [null, "3\n", "13\n", "7\n"];
const snow = ipynb([code("snow = 2")]);
const count = (text, word) => text.split(word).length - 1;

test("it syncs once, says one line for each write, and ends cleanly on Ctrl-C", async () => {
  const box = installHook(new Sandbox().commitPair());
  box.edit("nb.py", "max(", "min(");
  const watcher = await watching(box);
  box.edit("nb.ipynb", "'m'", "'ft'");
  await watcher.holds("nb.py", "'ft'");
  await watcher.settle();
  expect(commit(box, "--all")).toMatchObject(passed);
  expect(await watcher.stop("SIGINT")).toBe(0);
  expect(watcher.said().split("\n")).toEqual([
    "nb.ipynb  updated from nb.py (1 cell edited)",
    "nbpair  Watching this folder (1 pair)",
    "nb.py  updated from nb.ipynb (1 cell edited)",
    "",
  ]);
});

test("with --json, every line is an object", async () => {
  const box = new Sandbox().commitPair();
  const watcher = await watching(box, ["--json"]);
  box.edit("nb.py", "max(", "min(");
  await watcher.holds("nb.ipynb", "min(");
  await watcher.stop("SIGTERM");
  expect(watcher.said().trimEnd().split("\n").map(JSON.parse)).toMatchObject([
    { version: 1, kind: "watching" },
    { version: 1, kind: "updated", severity: "info", file: "nb.ipynb" },
  ]);
});

test("a path that does not exist is wrong usage", () => {
  expect(new Sandbox().nbpair("watch", "nowhere")).toMatchObject(refused("nowhere", "no such file"));
});

test.each([
  ["in place", (box, text) => box.write("nb.py", text)],
  ["by renaming a new file over it", (box, text) => (box.write("nb.py.tmp", text), rename(box, "nb.py.tmp", "nb.py"))],
  ["after moving the old file away", (box, text) => (rename(box, "nb.py", "nb.py~"), box.write("nb.py", text))],
])("of a quick run of saves %s, the last stands in both files", async (_, saveAs) => {
  const box = new Sandbox().commitPair();
  const [text, watcher] = [box.read("nb.py"), await watching(box)];
  for (let round = 1; round <= 40; round++) {
    saveAs(box, text.replace("'m'", `'m${round}'`));
    await new Promise((resume) => setTimeout(resume, round % 25));
  }
  await watcher.holds("nb.ipynb", "'m40'");
  await watcher.settle();
  expect(box.read("nb.py")).toBe(text.replace("'m'", "'m40'"));
  expect(box.outputs("nb.ipynb")).toEqual(OUTPUTS);
  expect(watcher.said()).not.toMatch(/^nb\.py/m);
});

const rename = (box, from, to) => fs.renameSync(box.path(from), box.path(to));

test("a stop is shown once while it lasts, and again when it comes back", async () => {
  const box = new Sandbox().commitPair();
  const whole = box.read("nb.ipynb");
  const watcher = await watching(box);
  const breakIt = (content) => (box.write("nb.ipynb", content), box.age("nb.ipynb", 10), watcher.settle());
  await breakIt("{");
  await watcher.until(() => watcher.said().includes("nb.ipynb"));
  box.edit("nb.py", "max(", "min(");
  await breakIt("{");
  expect(count(watcher.said(), "nb.ipynb:1")).toBe(1);
  box.write("nb.ipynb", whole);
  await watcher.holds("nb.ipynb", "min(");
  await breakIt("{");
  await watcher.until(() => count(watcher.said(), "nb.ipynb:1") === 2);
});

describe("folders", () => {
  test("one that is moved in, and one that is removed and made again, are watched", async () => {
    const box = new Sandbox().commitPair();
    const watcher = await watching(box);
    box.write("../elsewhere/a/b/snow.ipynb", snow);
    rename(box, "../elsewhere", "winter");
    await watcher.holds("winter/a/b/snow.py", "snow = 2");
    fs.rmSync(box.path("winter"), { recursive: true });
    box.write("winter/a/b/hail.ipynb", ipynb([code("hail = 1")]));
    await watcher.holds("winter/a/b/hail.py", "hail = 1");
    rename(box, "winter", "spring");
    await watcher.settle();
    box.edit("spring/a/b/hail.py", "hail = 1", "hail = 9");
    await watcher.holds("spring/a/b/hail.ipynb", "hail = 9");
  });

  test("packages, environments, checkpoints and ignored folders are not", async () => {
    const box = new Sandbox().commitPair();
    box.write(".gitignore", "build/\n");
    box.write("old-env/pyvenv.cfg", "");
    const watcher = await watching(box);
    box.write("new-env/pyvenv.cfg", "");
    const folders = ["node_modules/x", "old-env/lib", "new-env/lib", ".ipynb_checkpoints", "build"];
    for (const folder of folders) box.write(`${folder}/snow.ipynb`, snow);
    await watcher.settle();
    expect(folders.filter((folder) => box.exists(`${folder}/snow.py`))).toEqual([]);
    box.write(".gitignore", "");
    await watcher.holds("build/snow.py", "snow = 2");
  });

  test.each([[[]], [["scripts"]], [["scripts/nb.py"]], [["scripts/*.py"]]])(
    "a twin in an ignored one is watched, given the paths %j",
    async (paths) => {
      const box = new Sandbox();
      box.write(".gitignore", "notebooks/\n");
      box.write("jupytext.toml", 'formats = "notebooks///ipynb,scripts///py:percent"\n');
      const watcher = await watching(box.commitPair(ipynb(tides()), "notebooks/nb"), paths);
      box.edit("notebooks/nb.ipynb", "max(", "min(");
      await watcher.holds("scripts/nb.py", "min(");
    },
  );

  test("a file that was named stands for its pair alone", async () => {
    const box = new Sandbox().commitPair().commitPair(snow, "snow");
    const watcher = await watching(box, ["nb.py"]);
    box.edit("snow.py", "snow = 2", "snow = 3");
    box.edit("nb.ipynb", "max(", "min(");
    await watcher.holds("nb.py", "min(");
    await watcher.stop("SIGINT");
    expect(box.read("snow.ipynb")).toBe(snow);
  });

  test("the target of a link is watched", async () => {
    const box = new Sandbox().commitPair();
    rename(box, "nb.ipynb", "../target.ipynb");
    fs.symlinkSync("../target.ipynb", box.path("nb.ipynb"));
    const watcher = await watching(box);
    box.edit("../target.ipynb", "max(", "min(");
    await watcher.holds("nb.py", "min(");
  });
});

test("a config that is added above the folder, broken and mended is followed", async () => {
  const box = new Sandbox();
  box.write("winter/snow.ipynb", snow);
  box.commitAll();
  const watcher = await watching(box, [], { cwd: "winter" });
  box.write("jupytext.toml", PAIRING);
  await watcher.holds("winter/snow.py", "snow = 2");
  box.write("jupytext.toml", "formats = [");
  await watcher.until(() => watcher.said().includes("jupytext.toml"));
  box.edit("winter/snow.py", "snow = 2", "snow = 3");
  box.write("jupytext.toml", PAIRING);
  await watcher.holds("winter/snow.ipynb", "snow = 3");
  expect(count(watcher.said(), "../jupytext.toml")).toBe(1);
});

test("a pair that is moved under it makes no write, and goes on being synced", async () => {
  const box = new Sandbox().commitPair();
  const watcher = await watching(box);
  expect(box.nbpair("mv", "nb.py", "old/waves.py")).toMatchObject({ status: 0 });
  await watcher.settle();
  expect(watcher.said()).toBe("nbpair  Watching this folder (1 pair)\n");
  box.edit("old/waves.py", "max(", "min(");
  await watcher.holds("old/waves.ipynb", "min(");
});

test("an undo stands until the next save", async () => {
  const box = new Sandbox().commitPair();
  const [text, watcher] = [box.read("nb.py"), await watching(box)];
  box.edit("nb.py", "# %%\nlevel = sum(heights)\nprint(level)\n\n", "");
  await watcher.until(() => watcher.said().includes("1 cell removed"));
  expect(box.nbpair("undo").status).toBe(0);
  await watcher.until(() => watcher.said().includes("since an undo"));
  expect(box.outputs("nb.ipynb")).toEqual(OUTPUTS);
  box.write("nb.py", text.replace("max(", "min("));
  await watcher.holds("nb.ipynb", "min(");
  expect(box.outputs("nb.ipynb")).toEqual(OUTPUTS);
});

test("two watchers on one folder write each edit once", async () => {
  const box = new Sandbox().commitPair();
  const watchers = [await watching(box), await watching(box)];
  for (const [round, file] of [...PAIR, ...PAIR].entries()) {
    box.edit(file, "print(peak", `print(peak, ${round}`);
    for (const each of PAIR) await watchers[0].holds(each, `print(peak, ${round}`);
  }
  await watchers[0].settle();
  for (const watcher of watchers) await watcher.stop("SIGINT");
  expect(count(watchers.map(({ said }) => said()).join(""), "updated from")).toBe(4);
});

describe("the library's watch", () => {
  test("tells of each write until it is closed", async () => {
    const box = new Sandbox().commitPair();
    const heard = [];
    const watcher = await watch([], { cwd: box.root, env: box.env, onFindings: (found) => heard.push(...found) });
    box.edit("nb.py", "max(", "min(");
    await until(() => heard.length === 2).finally(watcher.close);
    expect(watcher.status).toBe(0);
    expect(heard).toMatchObject([{ kind: "watching" }, { kind: "updated", file: box.path("nb.ipynb") }]);
  });

  test("gives a wrong path as its result", async () => {
    const box = new Sandbox();
    const result = await watch(["nowhere"], { cwd: box.root });
    expect(result).toMatchObject({ status: 2, findings: [{ file: box.path("nowhere") }] });
  });
});
