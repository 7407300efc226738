import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { Configs } from "../../../src/config/config.ts";
import { parseFormatSpec, parseFormatSpecs } from "../../../src/formats/spec.ts";
import { namesOf, pathOf } from "../../../src/pairing/notebook-name.ts";
import { configuredTwins, convertedPath, fitsSpec, requireInside, twinsOf } from "../../../src/pairing/twins.ts";
import { Sandbox } from "../../support/sandbox.ts";

const PYTHON = { kernelspec: { name: "python3", language: "python" } };
const TREES = '[formats]\n"notebooks/" = "ipynb"\n"scripts/" = "py:percent"\n';
const ABOVE = '[formats]\n"nb/" = "ipynb"\n"./" = "py:percent"\n';
const formats = (text) => `formats = "${text}"\n`;

let box;
beforeEach(() => {
  box = new Sandbox({ git: false });
  fs.mkdirSync(box.path(".git"));
});

const shown = (file) => path.relative(box.root, file).replaceAll(path.sep, "/");

async function twins(file, metadata) {
  const config = await new Configs({ JUPYTEXT_CEILING_DIRECTORIES: box.home }).for(path.dirname(box.path(file)));
  return configuredTwins(config, box.path(file), metadata);
}
const pairOf = async (file, metadata) => (await twins(file, metadata)).map((twin) => shown(twin.path));

test.each([
  [formats("ipynb,py:percent"), ["a/nb.v2.ipynb", "a/nb.v2.py"]],
  [formats("ipynb,py:hydrogen,.pct.py:percent"), ["nb.ipynb", "nb.py", "nb.pct.py"]],
  [formats("ipynb,scripts//py"), ["a/nb.ipynb", "a/scripts/nb.py"]],
  [formats("ipynb,scripts/test_/py"), ["nb.ipynb", "scripts/test_nb.py"]],
  [formats("colabs//ipynb,python//py"), ["a/colabs/nb.ipynb", "a/python/nb.py"]],
  [formats("../notebooks//ipynb,../scripts//py"), ["a/notebooks/nb.ipynb", "a/scripts/nb.py"]],
  [formats("ipynb,scripts///py"), ["a/b/nb.ipynb", "scripts/a/b/nb.py"]],
  [TREES, ["notebooks/a/b/nb.ipynb", "scripts/a/b/nb.py"]],
  [TREES, ["team/notebooks/nb.ipynb", "team/scripts/nb.py"]],
  [ABOVE, ["nb/a/b.ipynb", "a/b.py"]],
])("under %j, each of %j leads to the others", async (config, files) => {
  box.write("jupytext.toml", config);
  for (const file of files) expect(await pairOf(file)).toEqual(files);
});

test.each([
  [TREES, ["notebooks/a/scripts/nb.ipynb", "scripts/a/scripts/nb.py"]],
  [ABOVE, ["team/nb/b.ipynb", "team/b.py"]],
  [formats("ipynb,../scripts//py"), ["lessons/nb.ipynb", "scripts/nb.py"]],
  [formats("ipynb,..//py"), ["lessons/nb.ipynb", "nb.py"]],
  [formats("../src//py,../books//ipynb"), ["a/src/nb.py", "a/books/nb.ipynb"]],
  [formats("../../x/src//py,../../y/books//ipynb"), ["x/src/nb.py", "y/books/nb.ipynb"]],
  [formats("ipynb,py"), ["nb.IPYNB", "nb.py"]],
  [formats("ipynb,Rmd"), ["nb.ipynb", "nb.rmd"]],
  [formats("ipynb,py"), ["été.ipynb".normalize("NFD"), "été.py".normalize("NFC")]],
  [formats("ipynb,légendes//py"), ["nb.ipynb", "légendes/nb.py".normalize("NFD")]],
])("under %j, the existing files %j find each other", async (config, files) => {
  box.write("jupytext.toml", config);
  for (const file of files) box.write(file, "");
  const composed = (names) => names.map((name) => name.normalize().toLowerCase());
  for (const file of files) {
    const found = await pairOf(file);
    expect(composed(found)).toEqual(composed(files));
    expect(found.map(box.exists)).toEqual([true, true]);
  }
});

test("a script that two notebooks lead to is refused", async () => {
  box.write("jupytext.toml", formats("ipynb,../scripts//py"));
  for (const file of ["a/nb.ipynb", "b/nb.ipynb"]) box.write(file, "");
  await expect(pairOf("scripts/nb.py")).rejects.toThrow(/twin of both/);
});

test.each([
  [TREES, "src/lib.py"],
  [TREES, "scripts/nb.ipynb"],
  [formats("ipynb,py"), "nb.R"],
  [formats("ipynb,py"), ".py"],
  [formats("ipynb,..//py"), "nb.py"],
  [formats("ipynb"), "nb.ipynb"],
  [formats("repo///ipynb,scripts///py"), "a/nb.ipynb"],
  [formats("repo//ipynb,scripts//py"), "nb.ipynb"],
  ["", "nb.ipynb"],
])("under %j, %s is unpaired", async (config, file) => {
  box.write("jupytext.toml", config);
  expect(await pairOf(file)).toEqual([]);
});

test("a config file may stand in the folder that it names", async () => {
  box.write("notebooks/jupytext.toml", TREES);
  expect(await pairOf("notebooks/a/nb.ipynb")).toEqual(["notebooks/a/nb.ipynb", "scripts/a/nb.py"]);
});

test("the first pairing of a list that fits is taken", async () => {
  box.write("jupytext.toml", '[[formats]]\n"n/r/" = "ipynb"\n"r/" = "R"\n[[formats]]\n"n/" = "ipynb"\n"s/" = "py"\n');
  expect(await pairOf("n/r/a.ipynb")).toEqual(["n/r/a.ipynb", "r/a.R"]);
  expect(await pairOf("n/p/a.ipynb")).toEqual(["n/p/a.ipynb", "s/p/a.py"]);
});

test("metadata outranks the config file, and can unpair", async () => {
  box.write("jupytext.toml", formats("ipynb,py"));
  expect(await pairOf("a.ipynb", { jupytext: { formats: "ipynb,R" } })).toEqual(["a.ipynb", "a.R"]);
  expect(await pairOf("a.ipynb", { jupytext_formats: "ipynb,jl" })).toEqual(["a.ipynb", "a.jl"]);
  expect(await pairOf("a.ipynb", { jupytext: { formats: "ipynb" } })).toEqual([]);
  expect(await pairOf("a.ipynb", { jupytext: { formats: "" } })).toEqual(["a.ipynb", "a.py"]);
});

test.each([
  ["n//ipynb,s//py", /fits none/],
  ["ipynb,py:percent,py:hydrogen", /names a\.py twice/],
  [7, /not a string/],
  ["ipynb,auto", /no language/],
])("the pairing %j in a notebook is refused", async (value, cause) => {
  await expect(pairOf("a.ipynb", { jupytext: { formats: value } })).rejects.toThrow(cause);
});

test("auto is the notebook's language, or a script's own", async () => {
  box.write("jupytext.toml", formats("ipynb,auto:percent"));
  expect(await pairOf("a.ipynb", PYTHON)).toEqual(["a.ipynb", "a.py"]);
  expect(await pairOf("a.jl")).toEqual(["a.ipynb", "a.jl"]);
  expect(await pairOf("a.jl", PYTHON)).toEqual([]);
  expect(await pairOf("a.md", {})).toEqual([]);
});

test("a preferred format names a twin that has no name", async () => {
  box.write("jupytext.toml", `${formats("ipynb,py,R:percent")}preferred_jupytext_formats_save = "auto:hydrogen"\n`);
  expect((await twins("a.ipynb")).map(({ spec }) => spec.name)).toEqual([undefined, "hydrogen", "percent"]);
});

test("every twin of any file leads back to the same pair", () => {
  const word = fc.stringMatching(/^[a-cé .[\]$-]{0,4}x$/);
  const specs = [
    "ipynb,py",
    "ipynb,s/t_/.p.py",
    "n///ipynb,s/u///py,r///q//R",
    "n//ipynb,s//_v.py",
    ".///ipynb,s///py",
  ];
  const property = fc.property(
    fc.constantFrom(...specs),
    fc.array(word, { maxLength: 3 }),
    word,
    (text, below, stem) => {
      const parsed = parseFormatSpecs(text);
      const files = parsed.map((spec) => pathOf({ above: box.root, below, stem }, spec));
      for (const file of files) expect(twinsOf(file, parsed).map((twin) => twin.path)).toEqual(files);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("Windows paths are matched without regard to case", () => {
  const [from, to] = parseFormatSpecs("notebooks///ipynb,scripts///py");
  const [name] = namesOf("C:\\work\\Notebooks\\a\\nb.ipynb", from, "trees", "C:\\work");
  expect(pathOf(name, to)).toBe("C:\\work\\scripts\\a\\nb.py");
});

test.each([
  ["a/nb.ipynb", "py:percent", undefined, "a/nb.py"],
  ["a/nb.ipynb", "out//.x.py", undefined, "a/out/nb.x.py"],
  ["nb.pct.py", "ipynb", ".pct.py", "nb.ipynb"],
  ["s/a/nb.py", "n///ipynb", "s///auto", "n/a/nb.ipynb"],
  ["a/nb", "ipynb", undefined, "a/nb.ipynb"],
  ["a/nb.txt", "ipynb", "py:percent", "a/nb.ipynb"],
])("%s to %s from %s is written to %s", (file, to, from, expected) => {
  expect(shown(convertedPath(box.path(file), parseFormatSpec(to), from && parseFormatSpec(from)))).toBe(expected);
});

test("a format selects the files that fit it", () => {
  const fits = (file) => fitsSpec(box.path(file), parseFormatSpec("s//py"));
  expect(["s/a.py", "a.py", "s/a.R"].map(fits)).toEqual([true, false, false]);
});

describe("a twin that metadata names", () => {
  const place = (file) => () => requireInside([{ path: box.path(file) }], box.root);

  test("may be in a folder that does not exist yet", () => expect(place("new/..a/nb.py")).not.toThrow());
  test("may not be outside the repository", () => expect(place("../repo2/nb.py")).toThrow(/outside/));
  test.each([".git/hooks/nb.sh", "sub/.GIT/nb.py"])("may not be %s", (file) => expect(place(file)).toThrow(/\.git$/));
  test("may not be reached through a link that leads out, or round in a loop", () => {
    fs.symlinkSync(box.home, box.path("out"));
    fs.symlinkSync("../missing.py", box.path("nb.py"));
    fs.symlinkSync("loop.py", box.path("loop.py"));
    expect(place("out/nb.py")).toThrow(/outside/);
    expect(place("nb.py")).toThrow(/outside/);
    expect(place("loop.py")).toThrow(/loop/);
  });
});
