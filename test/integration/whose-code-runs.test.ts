import fs from "node:fs";
import path from "node:path";
import { Context } from "../../src/pipeline/context.ts";
import { sync } from "../../src/commands/sync/sync.ts";
import { code, ipynb } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const NOTES = "::: {.cell .markdown}\nLow water\n:::\n";

/** A program that leaves the file `ran` beside the repository. */
function commitProgram(box, file) {
  box.write(file, `#!/bin/sh\n: > '${box.path("../ran")}'\nexit 1\n`);
  fs.chmodSync(box.path(file), 0o755);
}

/** A branch that brings a text in Pandoc's format, and a pandoc to read it with. */
function offering(folder) {
  const box = new Sandbox();
  box.write("jupytext.toml", 'formats = "ipynb,md:pandoc"\n');
  box.commitAll();
  box.write(".venv/pyvenv.cfg", "");
  commitProgram(box, `${folder}/pandoc`);
  box.write("notes.md", NOTES);
  box.commitAll();
  return box;
}

describe.each([[["diff", "HEAD~"]], [["status"]], [["show", "notes.md"]]])("nbpair %j", (args) => {
  test.each(["node_modules/.bin", ".venv/bin"])("starts a program in %s only with --trust", (folder) => {
    const box = offering(folder);
    box.nbpair(...args);
    expect(box.exists("../ran")).toBe(false);
    box.nbpair(...args, "--trust");
    expect(box.exists("../ran")).toBe(true);
  });

  test("passes over a folder of the repository that is on PATH, and says what to do", () => {
    const box = offering("node_modules/.bin");
    const tools = path.join(box.home, "tools");
    fs.mkdirSync(tools);
    fs.symlinkSync(box.must("sh", "-c", "command -v git").trim(), path.join(tools, "git"));
    const env = { PATH: [box.path("node_modules/.bin"), tools].join(path.delimiter) };
    expect(box.spawn([...NBPAIR, ...args], { env }).stderr).toContain("add --trust");
    expect(box.exists("../ran")).toBe(false);
  });
});

test("the diff page loads the config's plugins only with --trust", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb([code("depth = 1")]));
  box.commitAll();
  box.write("nbpair.toml", '[render]\nplugins = ["dot.mjs"]\n');
  box.write(
    "dot.mjs",
    'import fs from "node:fs";\nfs.writeFileSync("../ran", "");\nexport default { mime: "x/dot", html: () => "dot" };\n',
  );
  box.edit("nb.ipynb", "depth = 1", "depth = 2");
  expect(box.nbpair("diff", "--html").stderr).toContain("were not loaded");
  expect(box.exists("../ran")).toBe(false);
  expect(box.nbpair("diff", "--html", "--trust")).toMatchObject({ status: 0, stderr: "" });
  expect(box.exists("../ran")).toBe(true);
});

test.each([false, true])("a sync whose context has trust = %s, and the config's commands", async (trust) => {
  const box = new Sandbox();
  commitProgram(box, "lint");
  box.write("nbpair.toml", `${PAIRING}check = [${JSON.stringify(box.path("lint"))}]\n`);
  box.write("nb.ipynb", ipynb([code("depth = 1")]));
  const context = new Context({ cwd: box.root, env: box.env, trust });
  await context.afresh((later) => sync([], {}, later));
  await context.close();
  expect(box.read("nb.py")).toContain("depth = 1");
  expect(box.exists("../ran")).toBe(trust);
});
