// Two runs at once.
import { execFile, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import { promisify } from "node:util";
import { passed } from "../support/hooked.ts";
import { code, ipynb } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const locksIn = (box) => fs.readdirSync(box.path(".git/nbpair/records")).filter((name) => name.endsWith(".lock"));

test("each pair is written by one of them, and neither has a complaint", async () => {
  const box = new Sandbox();
  const names = Array.from({ length: 60 }, (_, i) => `n${i}`);
  box.write("jupytext.toml", PAIRING);
  for (const name of names) box.write(`${name}.ipynb`, ipynb([code("step = 0")]));
  box.nbpair("sync");
  const start = () => promisify(execFile)(NBPAIR[0], [NBPAIR[1], "sync"], { cwd: box.root, env: box.env });
  for (const step of [1, 2]) {
    for (const name of names) box.edit(`${name}.py`, `step = ${step - 1}`, `step = ${step}`);
    const said = (await Promise.all([start(), start()])).map(({ stdout, stderr }) => stdout + stderr).join("");
    expect(
      said
        .trim()
        .split("\n")
        .map((line) => line.split(" ")[0])
        .sort(),
    ).toEqual(names.map((name) => `${name}.ipynb`).sort());
  }
});

test("the lock of a run that was killed holds nobody up", () => {
  const box = new Sandbox().commitPair();
  const lock = `.git/nbpair/records/${createHash("sha1").update("nb.ipynb").digest("hex")}.lock`;
  const owner = `${spawnSync(process.execPath, ["-e", "0"]).pid} ${os.hostname()}`;
  box.write(lock, owner);
  expect(box.nbpair("sync")).toMatchObject(passed);
  expect(locksIn(box)).toEqual([]);
});

test("each lock names its own run, and none is left", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  for (const name of ["a", "b", "c"]) box.write(`${name}.ipynb`, ipynb([code("step = 0")]));
  const spy = box.script(
    "spy.cjs",
    `const { unlinkSync } = fs;
    fs.unlinkSync = (file) => {
      if (/[0-9a-f]{40}.lock$/.test(file)) console.error(parseInt(fs.readFileSync(file, "utf8")) === process.pid);
      unlinkSync(file);
    };`,
  );
  expect(box.spawn([NBPAIR[0], "--require", spy, NBPAIR[1], "sync"]).stderr).toBe("true\ntrue\ntrue\n");
  expect(locksIn(box)).toEqual([]);
});
