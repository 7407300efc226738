import fs from "node:fs";
import path from "node:path";
import { commit, hooked, passed } from "../support/hooked.ts";
import { Sandbox } from "../support/sandbox.ts";

const UPPER_CASE = 'fs.writeSync(1, fs.readFileSync(0, "utf8").replace("max(", "MAX("));';

test.each([".venv/Scripts", "node_modules/.bin"])("a .cmd shim in %s is a pipe", (folder) => {
  const box = new Sandbox().commitPair();
  box.write(".venv/pyvenv.cfg", "");
  box.write(`${folder}/shout`, "#!/bin/sh\nexit 1\n");
  box.write(`${folder}/shout.cmd`, `@"${process.execPath}" "${box.script("shout.cjs", UPPER_CASE)}" %*\r\n`);
  expect(box.nbpair("sync", "--pipe", "shout", "nb.py")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("nb.ipynb")).toContain("MAX(");
});

test("a git.exe in the repository is not started", () => {
  const box = new Sandbox().commitPair();
  fs.copyFileSync(path.join(process.env.SystemRoot, "System32", "hostname.exe"), box.path("git.exe"));
  box.edit("nb.py", "max(", "min(");
  box.edit("nb.ipynb", "'m'", "'cm'");
  fs.rmSync(box.path(".git/nbpair"), { recursive: true });
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("nb.py")).toContain("'cm'");
});

test("the drivers and the filter that init sets start from a path with a space", () => {
  const box = hooked();
  expect(box.nbpair("init", "--git-drivers", "--strip-filter").status).toBe(0);
  box.edit("nb.ipynb", "max(", "min(");
  box.nbpair("sync");
  expect(box.git("diff", "nb.ipynb")).toMatch(/^\+.*min\(/m);
  expect(commit(box, "--all")).toMatchObject(passed);
  expect(box.git("show", "HEAD:nb.ipynb")).not.toContain("output_type");
});
