import fs from "node:fs";
import { PAIR, passed, refused, stopped } from "../support/hooked.ts";
import { code, ipynb, markdown, tides, withEdit } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

describe.each(["in git", "outside git"])("%s", (where) => {
  function synced(cells = tides(), pairing = PAIRING) {
    const box = new Sandbox({ git: where === "in git" });
    box.write("jupytext.toml", pairing);
    box.write("nb.ipynb", ipynb(cells));
    expect(box.nbpair("sync").status).toBe(0);
    return box;
  }

  test("edits of both sides are merged, and a second run changes nothing", () => {
    const box = synced();
    const expected = box.snapshot(...PAIR).map((text) => withEdit(text, "max(", "min(").replace("'m'", "'cm'"));
    box.edit("nb.py", "max(", "min(");
    box.edit("nb.ipynb", "'m'", "'cm'");
    expect(box.nbpair("sync").said).toBe(
      "nb.ipynb  updated from nb.py (1 cell edited)\nnb.py     updated from nb.ipynb (1 cell edited)\n",
    );
    expect(box.snapshot(...PAIR)).toEqual(expected);
    expect(box.nbpair("sync")).toMatchObject(passed);
  });

  test("a conflict writes nothing, and --prefer settles only that place", () => {
    const box = synced();
    box.edit("nb.py", "max(", "min(");
    box.edit("nb.ipynb", "max(", "any(");
    box.edit("nb.ipynb", "'m'", "'cm'");
    const before = box.snapshot(...PAIR);
    expect(box.nbpair("sync")).toMatchObject(
      stopped("nb.ipynb:cell 4", "any\\(heights", "min\\(heights", "--prefer text nb.py"),
    );
    expect(box.snapshot(...PAIR)).toEqual(before);
    expect(box.nbpair("sync", "--prefer", "text").status).toBe(0);
    for (const file of PAIR) expect(box.read(file)).toMatch(/'cm'[^]*min\(/);
  });

  test("an edit of the same size and time is seen", () => {
    const box = synced();
    const { atime, mtimeMs } = fs.statSync(box.path("nb.py"));
    box.edit("nb.py", "max(", "min(");
    fs.utimesSync(box.path("nb.py"), atime, mtimeMs / 1000);
    box.nbpair("sync");
    expect(box.read("nb.ipynb")).toContain("min(");
  });

  test("three twins merge, and two texts that conflict are told apart by extension", () => {
    const box = synced(tides(), 'formats = "ipynb,py:percent,md"\n');
    box.edit("nb.ipynb", "'m'", "'cm'");
    box.edit("nb.py", "max(", "min(");
    box.edit("nb.md", "max(", "any(");
    expect(box.nbpair("sync", "--prefer", "text")).toMatchObject(stopped("--prefer md nb.md"));
    expect(box.nbpair("sync", "--prefer", "md").status).toBe(0);
    for (const file of [...PAIR, "nb.md"]) expect(box.read(file)).toMatch(/'cm'[^]*any\(/);
  });

  test("the preferred file settles a line that all three edited", () => {
    const box = synced(tides(), 'formats = "ipynb,py:percent,md"\n');
    for (const [file, name] of [
      ["nb.ipynb", "min("],
      ["nb.py", "any("],
      ["nb.md", "all("],
    ])
      box.edit(file, "max(", name);
    expect(box.nbpair("sync", "--prefer", "ipynb").status).toBe(0);
    for (const file of [...PAIR, "nb.md"]) expect(box.read(file)).toContain("min(");
  });

  test("metadata merges too", () => {
    const box = synced();
    box.edit("nb.py", "# %%\nlevel", '# %% tags=["slow"]\nlevel');
    box.edit("nb.ipynb", '"display_name": "Python 3"', '"display_name": "Tides"');
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.json("nb.ipynb").cells[2].metadata).toEqual({ tags: ["slow"] });
    expect(box.read("nb.py")).toContain("display_name: Tides");
  });

  test("a twin that holds outputs gets new ones, and does not bring old ones back", () => {
    const box = synced(tides(), 'formats = "ipynb,jupyter"\n');
    box.edit("nb.ipynb", '"13\\n"', '"14\\n"');
    box.edit("nb.jupyter", "max(", "min(");
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.outputs("nb.ipynb")[2]).toBe("14\n");
    expect(box.read("nb.jupyter")).toMatch(/14\n[^]*min\(/);
  });
});

test("two texts pair without a notebook", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", 'formats = "py:percent,md"\n');
  box.write("nb.py", "# %% [markdown]\n# Notes\n\n# %%\nx = 1\n");
  box.nbpair("sync");
  box.edit("nb.py", "x = 1", "x = 2");
  box.edit("nb.md", "Notes", "More notes");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.py")).toBe("# %% [markdown]\n# More notes\n\n# %%\nx = 2\n");
  expect(box.read("nb.md")).toContain("x = 2");
  expect(box.nbpair("sync")).toMatchObject(passed);
});

test("with no base sync asks, Jupytext's --sync takes the newer file, and undo brings the other back", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.write("nb.ipynb", ipynb([code("x = 1")]));
  box.write("nb.py", "# %%\nx = 2\n");
  box.age("nb.py", 60);
  expect(box.nbpair("sync")).toMatchObject(stopped("no state is known", "--strategy timestamp"));
  expect(box.nbpair("--sync", "nb.py")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("it is the newer file"),
  });
  expect(box.read("nb.py")).toBe("# %%\nx = 1\n");
  box.nbpair("undo", "nb.ipynb");
  expect(box.read("nb.py")).toBe("# %%\nx = 2\n");
});

test("a plain module in a twin's place is neither trusted nor overwritten", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.write("nb.ipynb", ipynb(tides()));
  box.write("nb.py", "import os\n");
  const before = box.snapshot(...PAIR);
  for (const file of PAIR) expect(box.nbpair("sync", file)).toMatchObject(refused("nb.py  stands where the twin"));
  expect(box.snapshot(...PAIR)).toEqual(before);
});

test.each([
  ["nb.py", ""],
  ["nb.py", "# %%\n"],
  ["nb.ipynb", ipynb([])],
])("%s emptied to %j is never synced", (file, content) => {
  const box = new Sandbox().commitPair();
  box.write(file, content);
  const before = box.snapshot(...PAIR);
  for (const strategy of ["auto", "timestamp", "text", "ipynb"]) {
    expect(box.nbpair("sync", "--strategy", strategy)).toMatchObject(stopped(`${file}  is empty`));
  }
  expect(box.snapshot(...PAIR)).toEqual(before);
});

test("only a named file that is unpaired gets a warning", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  box.write("film.ts", Buffer.from([0x47, 0, 0xff, 0xfe, 1]));
  expect(box.nbpair("sync")).toMatchObject(passed);
  expect(box.nbpair("sync", "nb.ipynb")).toMatchObject({ status: 0, stderr: expect.stringContaining("not a paired") });
  expect(box.nbpair("sync", "nope.ipynb")).toMatchObject(refused("nope.ipynb  cannot be read: there is no such file"));
});

test("a script with no header is paired by its notebook's metadata", () => {
  const box = new Sandbox();
  box.write("nb.py", "# %%\nx = 1\n");
  box.nbpair("pair", "--formats", "ipynb,py:percent", "--opt", "notebook_metadata_filter=-all", "nb.py");
  expect(box.read("nb.py")).toBe("# %%\nx = 1\n");
  box.edit("nb.py", "x = 1", "x = 2");
  expect(box.nbpair("sync", "nb.py").status).toBe(0);
  expect(box.sources("nb.ipynb")).toEqual(["x = 2"]);
});

test("pairing a script with no header adds one, and keeps the rest as typed", () => {
  const box = new Sandbox();
  box.write("nb.py", "#!/usr/bin/env python\n#%% Load\nx = 1\n#%%\ny = 2\n");
  expect(box.nbpair("pair", "--formats", "ipynb,py", "nb.py").status).toBe(0);
  expect(box.read("nb.py")).toMatch(
    /^#!.*\n# ---\n[^]*formats: ipynb,py:percent\n[^]*\n#%% Load\nx = 1\n#%%\ny = 2\n$/,
  );
  expect(box.nbpair("pair", "--formats", "ipynb,py", "nb.py")).toMatchObject(passed);
});

test("a format added in a header gets its file in the same run", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  box.nbpair("pair", "--formats", "ipynb,py:percent", "nb.ipynb");
  box.edit("nb.py", "formats: ipynb,py:percent", "formats: ipynb,py:percent,md");
  expect(box.nbpair("sync").said).toContain("nb.md");
  expect(box.nbpair("sync")).toMatchObject(passed);
});

test("a twin that a new pairing left behind is no longer synced", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  box.nbpair("pair", "--formats", "ipynb,md", "nb.ipynb");
  box.nbpair("pair", "--formats", "ipynb,py:percent", "nb.ipynb");
  expect(box.nbpair("sync")).toMatchObject(passed);
});

test("a twin is rewritten once when its pairing names another format", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", 'formats = "ipynb,py:light"\n');
  box.commitPair().write("jupytext.toml", PAIRING);
  box.edit("nb.py", "max(", "min(");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.py")).toContain("# %%\npeak = min(");
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
  expect(box.nbpair("sync")).toMatchObject(passed);
});

test("a comment that reads as a shell command is warned of, once", () => {
  const box = new Sandbox().commitPair(ipynb([markdown("Notes"), code("x = 1"), code("y = 1")]));
  box.edit("nb.py", "x = 1", "# rm old rows\nx = 1");
  const line = box.read("nb.py").split("\n").indexOf("# rm old rows") + 1;
  expect(box.nbpair("sync").stderr).toContain(`nb.py:${line}  warning`);
  box.edit("nb.py", "y = 1", "y = 2");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
});

test.each([true, false])("touch_text = %s", (touches) => {
  const box = new Sandbox();
  box.write("nbpair.toml", `${PAIRING}touch_text = ${touches}\n`);
  box.commitPair().edit("nb.py", "max(", "min(");
  box.age("nb.py", 3600);
  box.nbpair("sync");
  const [notebook, text] = PAIR.map((file) => fs.statSync(box.path(file)).mtimeMs);
  expect(text >= notebook).toBe(touches);
});

test("two conflicting twins of one extension are told apart by suffix", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", 'formats = "ipynb,.pct.py:percent,.lgt.py:light"\n');
  box.commitPair();
  box.edit("nb.pct.py", "max(", "min(");
  box.edit("nb.lgt.py", "max(", "any(");
  expect(box.nbpair("sync").said).toContain("--prefer lgt.py nb.lgt.py");
  expect(box.nbpair("sync", "--prefer", "lgt.py", "nb.lgt.py").status).toBe(0);
  expect(box.read("nb.pct.py")).toContain("any(");
});

test("a twin that only gets its format back is said to be reformatted", () => {
  const box = new Sandbox().commitPair();
  box.nbpair("convert", "--to", "py:light", "nb.ipynb");
  expect(box.nbpair("sync").said).toBe("nb.py  reformatted\n");
});

test("a run over many pairs, for which V8 is tuned, still loads its formatter and prints no complaint", () => {
  const box = new Sandbox().commitPair();
  const names = Array.from({ length: 20 }, (_, i) => `copy${i}`);
  for (const name of names) box.write(`${name}.ipynb`, box.read("nb.ipynb"));
  expect(box.nbpair("sync", "--fmt")).toMatchObject({ status: 0, stderr: "" });
  for (const name of names) expect(box.read(`${name}.py`)).toContain('unit = "m"');
});

test.each([
  ["carriage returns", (text) => text.replaceAll("\n", "\r")],
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["a code page", (text) => Buffer.from(`# coding: latin1\n${text}# é\n`, "latin1")],
  ["over a megabyte", (text) => text + "y = 2\n".repeat(200_000)],
])("a lone script with %s gets a notebook if it has a marker, and only then", (_, spelled) => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.write("marked.py", spelled("# %%\nx = 1\n"));
  box.write("plain.py", spelled("x = 1\n"));
  expect(box.nbpair("sync").status).toBe(0);
  expect(["marked.ipynb", "plain.ipynb"].map(box.exists)).toEqual([true, false]);
});

describe("a notebook that is saved without the pairing that its twin names", () => {
  test.each([
    ["ipynb,py:percent", "nb.py"],
    ["ipynb,scripts//py:percent", "scripts/nb.py"],
  ])("%s gets it back, with a warning", (formats, text) => {
    const box = new Sandbox();
    box.write("nb.ipynb", ipynb(tides()));
    box.nbpair("pair", "--formats", formats, "nb.ipynb");
    box.write("nb.ipynb", ipynb(tides()).replace("max(", "min("));
    expect(box.nbpair("sync", "nb.ipynb")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("nbpair unpair"),
    });
    expect(box.read(text)).toMatch(/formats: ipynb[^]*min\(/);
    expect(box.json("nb.ipynb").metadata.jupytext.formats).toBe(formats);
  });
});

test.each(["strip", "fmt"])("%s works on each file by itself where no base says which is ahead", (command) => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.write("nb.ipynb", ipynb([code("low=1"), code("print(low)", "1")]));
  box.age("nb.ipynb", 60);
  box.write("nb.py", "# %%\nlow=1\n");
  expect(box.nbpair(command)).toMatchObject({ status: 0, stderr: expect.stringContaining("no state is known") });
  expect(box.sources("nb.ipynb")).toEqual([command === "fmt" ? "low = 1" : "low=1", "print(low)"]);
  expect(box.outputs("nb.ipynb")[1]).toBe(command === "fmt" ? "1" : null);
  expect(box.read("nb.py")).not.toContain("print");
});
