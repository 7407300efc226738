// What a run replaces and git does not hold is on disk first.
import fs from "node:fs";
import { code, ipynb, tides } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const NAMES = Array.from({ length: 12 }, (_, at) => `nb${at}`);

/**
 * The run's flushes and replacements, in order. One whose copy no finished flush has served is `unflushed`.
 * `atFlush` is code to run at each flush, which sees the file's `content` and may set `failure`.
 */
function stepsOf(box, args, atFlush = "") {
  const spy = box.script(
    "spy.cjs",
    `const { fsync, renameSync } = fs;
    let onDisk = "";
    fs.fsync = (fd, done) => {
      const content = fs.readFileSync(fd, "utf8");
      let failure;
      ${atFlush};
      const end = (error) => { onDisk += content; fs.writeSync(2, "<flush>"); done(failure ?? error); };
      fsync(fd, (error) => setTimeout(end, 20, error));
    };
    fs.renameSync = (from, to) => {
      const isKept = () => onDisk.includes('"file":"' + require("path").basename(to));
      if (from.endsWith(".tmp") && !to.includes(".git")) fs.writeSync(2, isKept() ? "<replace>" : "<unflushed>");
      renameSync(from, to);
    };`,
  );
  const done = box.spawn([NBPAIR[0], "--require", spy, NBPAIR[1], ...args]);
  return { ...done, steps: done.stderr.match(/(?<=<)\w+(?=>)/g) };
}

/** Pairs whose texts were edited. */
function edited(state, cells = tides(), names = NAMES) {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  for (const name of names) box.write(`${name}.ipynb`, ipynb(cells));
  box.must(...NBPAIR, "sync");
  if (state === "committed") box.commitAll();
  for (const name of names) box.edit(`${name}.py`, "max(", "min(");
  return box;
}

const replacements = NAMES.map(() => "replace");
const copiesOfLastRun = (box) => JSON.parse(box.nbpair("undo", "--list", "--json").stdout).runs[0].files;

test.each([["sync"], ["convert --to ipynb --update *.py"], ["strip"]])(
  "%s replaces no file before its copy is on disk, and the files share flushes",
  (line) => {
    const { steps } = stepsOf(edited("new"), line.split(" "));
    expect(steps.filter((step) => step !== "flush")).toEqual(replacements);
    expect(steps.filter((step) => step === "flush").length).toBeLessThan(NAMES.length / 2);
  },
);

test("so does undo", () => {
  const box = edited("committed");
  box.nbpair("sync");
  const { steps } = stepsOf(box, ["undo"]);
  expect(steps.filter((step) => step === "replace")).toEqual(replacements);
  expect(steps.filter((step) => step === "flush").length).toBeLessThan(NAMES.length / 2);
});

test("what git holds needs no flush", () => {
  expect(stepsOf(edited("committed"), ["sync"]).steps).toEqual(NAMES.map(() => "unflushed"));
});

test("a large file's copy is flushed itself", () => {
  const box = edited("new", [...tides(), code("print(table)", "x".repeat(2 ** 20))], ["nb"]);
  expect(stepsOf(box, ["sync"]).steps).toEqual(["flush", "flush", "replace"]);
});

test.each([
  ["empty", (copy) => fs.truncateSync(copy)],
  ["full of zeros", (copy) => fs.writeFileSync(copy, Buffer.alloc(fs.statSync(copy).size))],
  ["gone", (copy) => fs.rmSync(copy)],
])("undo restores an emptied file whose copy the cut left %s", (_, damage) => {
  const box = edited("new", tides(), ["nb"]);
  const before = box.read("nb.ipynb");
  box.nbpair("sync");
  damage(copiesOfLastRun(box)[0].copy);
  box.write("nb.ipynb", "");
  expect(box.nbpair("undo").status).toBe(0);
  expect(box.read("nb.ipynb")).toBe(before);
});

test("a spare that looks like a line of the journal is none", () => {
  const box = new Sandbox();
  const notebook = { ...JSON.parse(ipynb(tides())), file: "other.txt", pair: ["other.txt"] };
  box.write("nb.ipynb", `\n${JSON.stringify(notebook)}\n`);
  box.must(...NBPAIR, "strip", "nb.ipynb");
  expect(copiesOfLastRun(box).map(({ file }) => file)).toEqual(["nb.ipynb"]);
});

test("a file that is saved while its write waits keeps the save, and is no part of the undo", () => {
  const box = edited("new");
  const saved = box.read("nb3.ipynb").replace("'m'", "'cm'");
  const save = `if (content.includes('"file":"nb3.ipynb"')) fs.writeFileSync("nb3.ipynb", ${JSON.stringify(saved)})`;
  const { said } = stepsOf(box, ["sync"], save);
  expect(said).toContain("nb3.ipynb  changed while");
  expect(box.read("nb3.ipynb")).toBe(saved);
  expect(
    copiesOfLastRun(box)
      .map(({ file }) => file)
      .sort(),
  ).toEqual(
    NAMES.filter((name) => name !== "nb3")
      .map((name) => `${name}.ipynb`)
      .sort(),
  );
});

test("nothing is replaced when the flush fails", () => {
  const box = edited("new", tides(), ["nb"]);
  const failure = 'failure = Object.assign(new Error("full"), { code: "ENOSPC", syscall: "fsync" })';
  const { said, steps } = stepsOf(box, ["sync"], failure);
  expect(said).toContain(
    "nb.ipynb  was left as it is, since its copy for nbpair undo cannot be written: the disk is full",
  );
  expect(steps).toEqual(["flush"]);
});
