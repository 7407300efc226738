import fs from "node:fs";
import { commit, follow, hooked, PAIR, passed, refused, stopped } from "../support/hooked.ts";
import { ipynb, tides } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";
import { watching } from "../support/watching.ts";

/** libuv's UV_FS_O_EXLOCK. */
const SHARED_WITH_NOBODY = 0x10000000;

function behind() {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "max(", "min(");
  return box;
}

test("a file that stays open gets a sentence, and the next run writes it", () => {
  const box = behind();
  const before = box.snapshot(...PAIR);
  const held = fs.openSync(box.path("nb.ipynb"), "r");
  const done = box.nbpair("sync");
  fs.closeSync(held);
  expect(done).toMatchObject(refused("nb.ipynb  cannot be written: another program holds it", "Close that program"));
  expect(box.snapshot(...PAIR)).toEqual(before);
  expect(box.git("status", "--porcelain")).toBe(" M nb.py\n");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.ipynb")).toContain("min(");
});

test("a file that is open for a moment is waited for", () => {
  const box = behind();
  const scanner = box.script(
    "scanner.cjs",
    `const { renameSync } = fs;
    const held = [1, 2, 3].map(() => fs.openSync("nb.ipynb", "r"));
    fs.renameSync = (...names) => {
      try { renameSync(...names); } catch (error) { fs.closeSync(held.pop()); fs.writeSync(2, "refused "); throw error; }
    };`,
  );
  const done = box.spawn([NBPAIR[0], "--require", scanner, NBPAIR[1], "sync"]);
  expect(done).toMatchObject({ status: 0, stderr: "refused ".repeat(3) });
  expect(box.read("nb.ipynb")).toContain("min(");
});

test.each(["aux.md", "con/nb.md", "nb:1.md"])("%s is not created", (name) => {
  const box = new Sandbox({ git: false });
  box.write("nb.ipynb", ipynb(tides()));
  expect(box.nbpair("convert", "--to", "md", "-o", `./${name}`, "nb.ipynb")).toMatchObject(
    refused("Windows does not allow the name"),
  );
  expect(fs.readdirSync(box.root)).toEqual(["nb.ipynb"]);
});

test("a path of more than 260 characters", () => {
  const box = new Sandbox({ git: false });
  const stem = `${"a folder with a long name/".repeat(12)}nb`;
  box.write("jupytext.toml", PAIRING);
  box.write(`${stem}.ipynb`, ipynb(tides()));
  box.must(...NBPAIR, "sync");
  box.edit(`${stem}.py`, "max(", "min(");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read(`${stem}.ipynb`)).toContain("min(");
});

test("a pair that is named with backslashes, in another case, is the same pair", () => {
  const box = behind();
  const shouted = box
    .path("nb.py")
    .toUpperCase()
    .replace(/^./, (drive) => drive.toLowerCase());
  expect(box.nbpair("sync", shouted, ".\\nb.ipynb")).toMatchObject({ status: 0, stderr: "" });
  expect(box.git("status", "--porcelain")).toBe(" M nb.ipynb\n M nb.py\n");
  expect(fs.readdirSync(box.root)).toEqual(expect.arrayContaining(PAIR));
});

test("the disk's blindness to case counts, though git is told otherwise", () => {
  const box = hooked();
  box.git("config", "core.ignorecase", "false");
  fs.renameSync(box.path("nb.ipynb"), box.path("NB.ipynb"));
  box.edit("nb.py", "max(", "min(");
  const first = commit(box, "--all");
  expect(first).toMatchObject(stopped("git add nb.ipynb"));
  follow(box, first);
  expect(commit(box, "--all")).toMatchObject(passed);
});

test("mv changes the case of a pair, and says how git can follow", () => {
  const box = hooked();
  follow(box, box.nbpair("mv", "nb.py", "NB.py"));
  expect(commit(box)).toMatchObject(passed);
  expect(box.git("ls-files")).toBe("NB.ipynb\nNB.py\njupytext.toml\n");
});

test("mv moves nothing to a reserved name, or when one file is locked", () => {
  const box = new Sandbox().commitPair();
  expect(box.nbpair("mv", "nb.py", "aux.py")).toMatchObject(refused("Windows does not allow the name"));
  const held = fs.openSync(box.path("nb.py"), fs.constants.O_RDONLY | SHARED_WITH_NOBODY);
  const done = box.nbpair("mv", "nb.ipynb", "tides.ipynb");
  fs.closeSync(held);
  expect(done).toMatchObject(refused("another program holds it"));
  expect(box.git("status", "--porcelain")).toBe("");
});

test("the watcher follows a save in place, and one by a rename", async () => {
  const box = hooked();
  const watcher = await watching(box);
  box.edit("nb.py", "max(", "min(");
  await watcher.holds("nb.ipynb", "min(");
  await watcher.settle();
  box.write("nb.ipynb.tmp", box.read("nb.ipynb").replace("'m'", "'ft'"));
  fs.renameSync(box.path("nb.ipynb.tmp"), box.path("nb.ipynb"));
  await watcher.holds("nb.py", "'ft'");
  expect(commit(box, "--all")).toMatchObject(passed);
});

// Wine goes on reporting a renamed folder under its old name, so no save in one is tried.
test("the watcher keeps no folder from being renamed or removed", async () => {
  const box = new Sandbox().commitPair(ipynb(tides()), "wet days/a/b/rain");
  const watcher = await watching(box);
  box.edit("wet days/a/b/rain.py", "max(", "min(");
  await watcher.holds("wet days/a/b/rain.ipynb", "min(");
  await watcher.settle();
  box.write("../elsewhere/a/b/snow.ipynb", ipynb(tides()));
  fs.renameSync(box.path("../elsewhere"), box.path("winter"));
  await watcher.holds("winter/a/b/snow.py", "max(");
  await watcher.settle();
  fs.renameSync(box.path("wet days"), box.path("spring"));
  await watcher.settle();
  fs.rmSync(box.path("winter"), { recursive: true });
  expect(["winter", "spring"].filter(box.exists)).toEqual(["spring"]);
});
