import fs from "node:fs";
import { COMMON_OPTIONS, readArguments } from "../../src/commands/arguments.ts";
import { flag } from "../../src/commands/command.ts";
import { helpFor } from "../../src/commands/help.ts";
import { COMMANDS } from "../../src/commands/table.ts";
import { PAIR, passed, refused, stopped } from "../support/hooked.ts";
import { ipynb, tides } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

test.each([...COMMANDS.keys()])("the help on %s starts with examples that it accepts", async (name) => {
  const { command } = await COMMANDS.get(name).load();
  expect(helpFor(command)).toMatch(new RegExp(`^Usage: nbpair ${name}.*\\n\\nExamples:\\n  nbpair ${name}`));
  for (const [example] of command.examples) {
    const read = () => readArguments(example.split(" ").slice(1), { ...COMMON_OPTIONS, ...command.options }, "");
    expect(read).not.toThrow();
  }
});

test("the help fits one screen, and leads to the commands' flags and to Jupytext's", () => {
  const box = new Sandbox({ git: false });
  const lines = box.nbpair("--help").stdout.trimEnd().split("\n");
  expect(lines.length).toBeLessThanOrEqual(24);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
  expect(box.nbpair("help", "sync")).toEqual(box.nbpair("sync", "--help"));
  expect(box.nbpair("help", "jupytext")).toMatchObject({ status: 0, stdout: expect.stringContaining("--set-formats") });
  expect(box.nbpair("help", "snyc")).toMatchObject(refused("Did you mean sync"));
});

test("a flag may be shortened to any start that is its alone", () => {
  const options = { verbose: flag(""), verify: flag("") };
  expect(readArguments(["--veri"], options, "").values).toEqual({ verify: true });
  expect(() => readArguments(["--ver"], options, "")).toThrow("--ver may stand for --verbose or --verify");
});

test.each([
  [["snyc"], "Did you mean sync"],
  [["sync", "--stratgy", "text"], "Did you mean --strategy"],
  [["sync", "--strategy", "txt"], "Did you mean text"],
  [["sync", "--prefer", "mine"], "no value for --prefer"],
  [["sync", "--formats", "ipynb,py:precent"], "percent"],
  [["sync", "--update-metadata", "{"], "--update-metadata"],
  [["convert", "nb.ipynb"], "neither --to nor --output"],
  [["convert", "--to", "md", "-o", "out.py", "nb.ipynb"], "does not end in .md"],
  [["pair", "nb.ipynb"], "--formats"],
  [["--to", "md", "--opt", "coment_magics=false", "nb.ipynb"], "comment_magics"],
  [["--pre-commit", "--to", "md"], "nbpair hook"],
  [["nb.ipynb"], "nothing to do"],
])("%j is refused, and changes nothing", (args, hint) => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  box.commitAll();
  expect(box.nbpair(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(hint) });
  expect(box.git("status", "--porcelain")).toBe("");
});

test("status names each pair's state, as a table and as JSON", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.write(".gitignore", "ignored.ipynb\n");
  for (const name of ["ahead", "both", "clash", "ignored", "same"]) box.write(`${name}.ipynb`, ipynb(tides()));
  box.nbpair("sync");
  box.commitAll();
  for (const name of ["ahead", "both", "clash"]) box.edit(`${name}.py`, "max(", "min(");
  box.edit("both.ipynb", "sum(", "len(");
  box.edit("clash.ipynb", "max(", "any(");
  box.write("new.ipynb", ipynb(tides()));
  const before = box.git("diff");
  expect(
    box
      .nbpair("status")
      .stdout.split("\n")
      .map((line) => line.split(/ {2,}/)),
  ).toEqual([
    ["Notebook", "Twins", "State"],
    ["ahead.ipynb", "ahead.py", "ahead.py is ahead, 1 stale cell"],
    ["both.ipynb", "both.py", "edits to merge, 1 stale cell"],
    ["clash.ipynb", "clash.py", "conflict"],
    ["ignored.ipynb (ignored)", "ignored.py", "in step"],
    ["new.ipynb (untracked)", "new.py (missing)", "twin missing"],
    ["same.ipynb", "same.py", "in step"],
    [""],
  ]);
  expect(JSON.parse(box.nbpair("status", "--json", "a*.py").stdout).pairs).toEqual([
    {
      state: "ahead",
      stale: [4],
      files: [
        { file: "ahead.ipynb", git: "tracked", state: "behind" },
        { file: "ahead.py", git: "tracked", state: "current" },
      ],
    },
  ]);
  expect(box.git("diff")).toBe(before);
});

test("check shows what sync would change, and writes nothing at all", () => {
  const box = new Sandbox().commitPair();
  fs.rmSync(box.path(".git/nbpair"), { recursive: true });
  expect(box.nbpair("check")).toMatchObject(passed);
  box.edit("nb.py", "max(", "min(");
  const before = box.snapshot(...PAIR);
  expect(box.nbpair("check")).toMatchObject(
    stopped("nb.ipynb  would be updated from nb.py", "-peak = max", "\\+peak = min"),
  );
  expect(JSON.parse(box.nbpair("check", "--json").stdout).findings).toMatchObject([
    { kind: "out-of-step", file: "nb.ipynb" },
  ]);
  expect([box.snapshot(...PAIR), box.exists(".git/nbpair")]).toEqual([before, false]);
});

test("unpair takes back exactly what pair wrote", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  box.nbpair("pair", "--formats", "ipynb,md", "nb.ipynb");
  expect(box.read("nb.md")).toContain("formats: ipynb,md");
  expect(box.nbpair("unpair", "nb.md")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("nb.ipynb")).toBe(ipynb(tides()));
  expect(box.read("nb.md")).not.toContain("formats");
});

test("unpair says when the config still pairs the notebook", () => {
  expect(new Sandbox().commitPair().nbpair("unpair", "nb.ipynb").stderr).toContain("still paired, by jupytext.toml");
});

test("excluded files are left alone, even when they are named", () => {
  const box = new Sandbox();
  box.write("nbpair.toml", `${PAIRING}exclude = ["drafts/"]\n`);
  box.write("drafts/nb.ipynb", ipynb(tides()));
  box.git("add", "--all");
  expect(box.nbpair("hook", "drafts/nb.ipynb")).toMatchObject(passed);
  expect(box.exists("drafts/nb.py")).toBe(false);
});

test("a broken config is named once, however many files it governs", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", "formats = \n");
  for (const name of ["a", "b", "c/d"]) box.write(`${name}.ipynb`, ipynb(tides()));
  const done = box.nbpair("sync");
  expect([done.status, done.said.match(/^jupytext.toml/gm)]).toEqual([2, ["jupytext.toml"]]);
  expect(box.nbpair("sync", "--warn-only").status).toBe(0);
});

test("pair refuses a twin outside the repository, and unpair removes such a pairing", () => {
  const box = new Sandbox();
  const formats = "ipynb,../out//py:percent";
  box.write("nb.ipynb", ipynb(tides()));
  expect(box.nbpair("pair", "--formats", formats, "nb.ipynb")).toMatchObject(refused("would pair", "outside"));
  expect(box.exists("../out")).toBe(false);

  box.write("nb.ipynb", ipynb(tides(), { metadata: { jupytext: { formats } } }));
  expect(box.nbpair("sync")).toMatchObject(refused("nbpair unpair"));
  expect(box.nbpair("unpair", "nb.ipynb").status).toBe(0);
  expect(box.nbpair("sync")).toMatchObject(passed);
  expect(box.exists("../out")).toBe(false);
});

test("pair does not take a plain module for the notebook's twin", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  box.write("nb.py", "import os\n");
  const before = box.snapshot(...PAIR);
  expect(box.nbpair("pair", "--formats", "ipynb,py:percent", "nb.ipynb")).toMatchObject(refused("shows no sign"));
  expect(box.nbpair("pair", "--formats", "ipynb,md", "nb.py")).toMatchObject(refused("fits none", "Add its own"));
  expect(box.snapshot(...PAIR)).toEqual(before);
});

test("advice repeats a pairing that only the command line gave", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  box.nbpair("sync", "--formats", "ipynb,md");
  box.edit("nb.md", "max(", "min(");
  expect(box.nbpair("check", "--formats", "ipynb,md")).toMatchObject(stopped("with the same options"));
  box.edit("nb.ipynb", "max(", "any(");
  const advised = /nbpair (sync .*)/.exec(box.nbpair("hook", "--formats", "ipynb,md", "nb.md").said)[1];
  expect(box.nbpair(...advised.split(" ")).status).toBe(0);
  expect(box.read("nb.ipynb")).toContain("min(");
});
