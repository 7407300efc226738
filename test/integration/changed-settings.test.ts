// A change of format options is no edit. SEED and RUNS choose other and more pairs for the seeded test.
import fc from "fast-check";
import { passed } from "../support/hooked.ts";
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { notebookFiles } from "../support/random-notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

const TAGGED = ipynb([markdown("# Tides"), code("%time load()", "ok\n", { tags: ["slow"], owner: "harbour" })]);

function committed(options = "", notebook = TAGGED) {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING + options);
  return box.commitPair(notebook);
}

function inFreshClone(box) {
  box.commitAll();
  box.git("clone", "--quiet", ".", "../clone");
  box.root = box.path("../clone");
}

describe.each([
  ["where the pair was synced", () => {}],
  ["in a fresh clone", inFreshClone],
])("%s", (_, move) => {
  function changed(from, to) {
    const box = committed(from);
    box.write("jupytext.toml", PAIRING + to);
    move(box);
    return box;
  }

  test.each([
    ["a wider cell filter", 'cell_metadata_filter = "-all"', 'cell_metadata_filter = "tags,-all"', /tags=\["slow"\]\n/],
    ["a narrower cell filter", "", 'cell_metadata_filter = "-owner"', /# %% tags=\["slow"\]\n/],
    ["a narrower header filter", "", 'notebook_metadata_filter = "-all"', /^# %% \[markdown\]/],
    ["a wider header filter", 'notebook_metadata_filter = "-kernelspec"', "", /kernelspec/],
    ["comment_magics", "", "comment_magics = false", /\n%time load/],
  ])("%s changes the text and not the notebook", (_, from, to, expected) => {
    const box = changed(from, to);
    expect(box.nbpair("check").status).toBe(1);
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.read("nb.py")).toMatch(expected);
    expect(box.read("nb.ipynb")).toBe(TAGGED);
    expect(box.nbpair("sync")).toMatchObject(passed);
  });

  test("edits of both files arrive, and so does the change", () => {
    const box = changed('cell_metadata_filter = "-all"', "comment_magics = false");
    box.edit("nb.py", "# Tides", "# Spring tides");
    box.edit("nb.ipynb", "load()", "load(2)");
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.read("nb.ipynb")).toBe(TAGGED.replace("# Tides", "# Spring tides").replace("load()", "load(2)"));
    expect(box.read("nb.py")).toMatch(/Spring[^]*slow.*\n%time load\(2\)/);
  });

  test("a tag that is deleted under the same settings is an edit", () => {
    const box = committed();
    box.edit("nb.py", ' tags=["slow"]', "");
    move(box);
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.json("nb.ipynb").cells[1].metadata).toEqual({ owner: "harbour" });
  });
});

test("prose goes into triple quotes with cell_markers, and comes out again without it", () => {
  const box = committed();
  const before = box.read("nb.py");
  box.write("jupytext.toml", `${PAIRING}cell_markers = '"""'`);
  box.nbpair("sync");
  expect(box.read("nb.py")).toContain('"""\n# Tides\n"""');
  box.write("jupytext.toml", PAIRING);
  box.nbpair("sync");
  expect(box.read("nb.py")).toBe(before);
});

test("a text that git restores is read under the config that it was committed with", () => {
  const box = committed('cell_metadata_filter = "-all"');
  box.write("jupytext.toml", PAIRING);
  box.nbpair("sync");
  box.git("restore", "nb.py");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.ipynb")).toBe(TAGGED);
  expect(box.read("nb.py")).toContain("slow");
});

describe("where git ignores the notebook", () => {
  function ignoring(options) {
    const box = new Sandbox();
    box.write(".gitignore", "*.ipynb\n");
    box.write("jupytext.toml", PAIRING + options);
    return box.commitPair(TAGGED);
  }

  test("a fresh clone makes it under the config that the text was committed with", () => {
    const box = ignoring("");
    box.write("jupytext.toml", `${PAIRING}comment_magics = false`);
    inFreshClone(box);
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.sources("nb.ipynb")[1]).toBe("%time load()");
    expect(box.read("nb.py")).toContain("\n%time load()");
    expect(box.nbpair("sync")).toMatchObject(passed);
  });

  test("a commit of the config with an edit loses neither the edit nor a tag", () => {
    const box = ignoring('cell_metadata_filter = "-all"');
    box.write("jupytext.toml", PAIRING);
    box.edit("nb.py", "# Tides", "# Spring tides");
    for (const status of [1, 0]) {
      box.git("add", "--all");
      expect(box.nbpair("hook").status).toBe(status);
    }
    box.commitAll();
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.read("nb.ipynb")).toBe(TAGGED.replace("# Tides", "# Spring tides"));
    expect(box.read("nb.py")).toMatch(/Spring[^]*slow/);
  });
});

test("a branch with other settings changes no notebook, there and back", () => {
  const box = committed('cell_metadata_filter = "-all"');
  box.git("switch", "--quiet", "--create", "tags");
  box.write("jupytext.toml", `${PAIRING}comment_magics = false`);
  box.nbpair("sync");
  box.commitAll();
  for (const branch of ["main", "tags"]) {
    box.git("switch", "--quiet", branch);
    expect(box.nbpair("sync")).toMatchObject(passed);
  }
});

test("a filter that is typed into the header takes nothing from the notebook", () => {
  const box = committed('cell_metadata_filter = "-all"');
  box.edit("nb.py", "#   jupytext:\n", "#   jupytext:\n#     cell_metadata_filter: tags,-all\n");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.json("nb.ipynb").cells).toEqual(JSON.parse(TAGGED).cells);
  expect(box.read("nb.py")).toContain('# %% tags=["slow"]\n');
});

test("with no notebook to keep it, a filter takes nothing out of a text", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", 'formats = "py:percent,md"\n');
  box.write("nb.py", '# %% tags=["slow"]\nload()\n');
  box.nbpair("sync");
  box.write("jupytext.toml", 'formats = "py:percent,md"\ncell_metadata_filter = "-all"\n');
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.py")).toContain("slow");
});

test("converting again obeys a narrower filter, and keeps the layout", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", TAGGED);
  box.nbpair("convert", "--to", "py:percent", "nb.ipynb");
  box.edit("nb.py", "# %% [markdown]", "#%% [markdown]");
  box.write("jupytext.toml", 'notebook_metadata_filter = "-all"\ncell_metadata_filter = "-owner"\n');
  box.nbpair("convert", "--to", "py:percent", "nb.ipynb");
  expect(box.read("nb.py")).toBe('#%% [markdown]\n# # Tides\n\n# %% tags=["slow"]\n# %time load()\n');
});

test("a tag that is added to the notebook of a bare script reaches the script", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.write("nb.py", "# %%\nload()\n");
  box.nbpair("sync");
  box.edit("nb.ipynb", '"metadata": {}', '"metadata": {"tags": ["slow"]}');
  box.nbpair("sync");
  expect(box.read("nb.py")).toBe('# %% tags=["slow"]\nload()\n');
});

describe("for any pair in step and any change of format options", () => {
  const VALUES = {
    cell_metadata_filter: ["-all", "all", "tags,-all", "-tags,scrolled", "deep.a,-all", "-title,-name"],
    notebook_metadata_filter: ["-all", "all", "extra.a,-kernelspec", "-jupytext.text_representation"],
    root_level_metadata_filter: ["-extra", "-all"],
    root_level_metadata_as_raw_cell: [true, false],
    hide_notebook_metadata: [true, false],
    comment_magics: [true, false],
    cell_markers: ['"""', "region,endregion", "{{{,}}}"],
    custom_cell_magics: ["mine"],
    custom_language_magics: ["mine"],
    split_at_heading: [true, false],
    doxygen_equation_markers: [true, false],
  };
  const FORMATS = ["py:percent", "py:light", "py:hydrogen", "py:nomarker", "py:sphinx", "md", "md:myst", "Rmd", "qmd"];
  const option = fc
    .constantFrom(...Object.keys(VALUES))
    .chain((key) => fc.tuple(fc.constant(key), fc.constantFrom(...VALUES[key])));
  const options = fc.array(option, { maxLength: 3 }).map(Object.fromEntries);
  const pairs = fc.sample(
    fc.record({ notebook: notebookFiles(), format: fc.constantFrom(...FORMATS), from: options, to: options }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200), unbiased: true },
  );

  const configure = (box, i, format, values) =>
    box.write(`${i}/jupytext.json`, JSON.stringify({ formats: `ipynb,${format}`, ...values }));
  const inConfig = (box, i, { format, to }) => configure(box, i, format, to);
  function inNotebook(box, i, { to }) {
    const notebook = box.json(`${i}/nb.ipynb`);
    box.write(`${i}/nb.ipynb`, JSON.stringify({ ...notebook, metadata: { ...notebook.metadata, jupytext: to } }));
  }

  test.each([
    ["the config", inConfig, () => {}],
    ["the config of a fresh clone", inConfig, inFreshClone],
    ["the notebook", inNotebook, () => {}],
  ])("in %s, a sync leaves the notebook as it was", (_, change, move) => {
    const box = new Sandbox();
    const findingsOf = (command) => JSON.parse(box.nbpair(command, "--json").stdout).findings;
    const withPair = (finding) => JSON.stringify({ ...finding, ...pairs[parseInt(finding.file)] });
    pairs.forEach(({ notebook, format, from }, i) => {
      configure(box, i, format, from);
      box.write(`${i}/nb.ipynb`, notebook);
    });
    box.nbpair("sync");
    // A few of these notebooks give a text that cannot be read, and so no pair in step.
    const apart = new Set(findingsOf("check").map(({ file }) => parseInt(file)));
    expect(apart.size).toBeLessThan(pairs.length / 20);
    for (const i of apart) configure(box, i, "ipynb", { formats: "" });
    box.commitAll();

    pairs.forEach((pair, i) => apart.has(i) || change(box, i, pair));
    move(box);
    const before = pairs.map((_, i) => box.read(`${i}/nb.ipynb`));
    const stops = findingsOf("sync").filter(({ severity }) => severity === "attention" || severity === "error");
    const second = findingsOf("sync");
    const changed = pairs.flatMap((_, i) => (box.read(`${i}/nb.ipynb`) === before[i] ? [] : { file: `${i}` }));
    expect([...stops, ...second, ...changed].map(withPair)).toEqual([]);
  });
});
