// The same command lines, given to nbpair and to real Jupytext, and both tools taking turns on one pair.
import { code, ipynb, markdown, tides } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const VALIDATE =
  "import nbformat, sys\nfor file in sys.argv[1:]: nbformat.validate(nbformat.read(file, nbformat.NO_CONVERT))";
const SCRIPT = "# %% [markdown]\n# # Tides\n\n# %%\nlevel = sum(heights)\nprint(level)\n";

/** Every file, less what differs on purpose: the writer's version, random ids, and notes on a text's layout. */
function filesAfter(tool, commands) {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb([...tides(), code("%time f()", undefined, { tags: ["slow"] }), markdown("End")]));
  box.write("typed.py", SCRIPT);
  const printed = commands.map((args) => box.must(...tool, "--quiet", ...args));
  const files = box.git("ls-files", "--others").trim().split("\n");
  box.must("python", "-c", VALIDATE, ...files.filter((file) => file.endsWith(".ipynb")));
  const withoutVersion = (text) => text.replace(/^.*jupytext_version.*\n/m, "");
  const shown = (file) => {
    // Jupytext makes up this filter for a bare script, and it hides the tags that are added later.
    if (file === "typed.py") return withoutVersion(box.read(file)).replace(/^.*cell_metadata_filter: -all\n/m, "");
    if (!file.endsWith(".ipynb")) return withoutVersion(box.read(file));
    const { cells, metadata } = box.json(file);
    const { formats } = metadata.jupytext ?? {};
    return [
      cells.map((cell) => [cell.cell_type, cell.source, cell.metadata.tags, cell.outputs]),
      formats,
      metadata.kernelspec,
      metadata.extra,
    ];
  };
  return [printed.map(withoutVersion), Object.fromEntries(files.map((file) => [file, shown(file)]))];
}

test.each(
  [
    [["--to", "py", "nb.ipynb"]],
    [["--to", "markdown", "nb.ipynb", "typed.py"]],
    [["--to", "notebook", "typed.py"]],
    [["nb.ipynb", "-o", "page.Rmd"]],
    [["--to", "myst", "-o", "-", "nb.ipynb"]],
    [["--from", "ipynb", "--to", "scripts//auto:light", "nb.ipynb"]],
    [["--update", "-o", "nb.ipynb", "typed.py"]],
    [["--opt", "comment_magics=false", "--opt", "cell_metadata_filter=-all", "--to", "py:percent", "nb.ipynb"]],
    [["--opt", "notebook_metadata_filter=-all", "--to", "md", "nb.ipynb"]],
    [["--update-metadata", '{"extra": [1], "kernelspec": null}', "nb.ipynb"]],
    [["--set-kernel", "python3", "typed.py"]],
    [["--pipe", "sed s/level/mean/", "typed.py"]],
    [["--set-formats", "ipynb,py:percent,md", "nb.ipynb"]],
    [["--set-formats", "ipynb,py:percent", "typed.py"]],
    [
      ["--set-formats", "ipynb,md", "nb.ipynb"],
      ["--sync", "--pipe", "sed s/level/mean/", "nb.md"],
    ],
    [
      ["--test", "--to", "md", "nb.ipynb"],
      ["--test-strict", "--to", "ipynb", "typed.py"],
    ],
  ].map((commands) => [commands]),
)("%j leaves what Jupytext leaves", (commands) => {
  expect(filesAfter(NBPAIR, commands)).toEqual(filesAfter(["jupytext"], commands));
});

test.each(["ipynb,py", "notebook,py:light,markdown", "py,ipynb,myst", "ipynb,.pct.py:percent,Rmd"])(
  "a pair that Jupytext set to %s is in step",
  (formats) => {
    const box = new Sandbox();
    box.write("nb.ipynb", ipynb(tides(), { metadata: { language_info: { file_extension: ".py", name: "python" } } }));
    box.must("jupytext", "--set-formats", formats, "nb.ipynb");
    expect(box.nbpair("check")).toMatchObject({ status: 0, said: "" });
  },
);

test("teammates with either tool take turns on one pair", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.write("nb.ipynb", ipynb(tides()));
  const turns = [
    [["jupytext"], "nb.ipynb", "'m'", "'cm'"],
    [NBPAIR, "nb.py", "max(", "min("],
    [["jupytext"], "nb.py", "sum(", "len("],
    [NBPAIR, "nb.ipynb", "min(", "any("],
  ];
  for (const [tool, file, from, to] of turns) {
    box.edit(file, from, to);
    box.must(...tool, "--sync", file);
    for (const each of ["nb.py", "nb.ipynb"]) expect(box.read(each)).toContain(to);
    box.commitAll();
    box.must(...NBPAIR, "check");
    box.must("jupytext", "--sync", "nb.py");
    expect(box.git("diff", "--stat", "nb.py")).toBe("");
    box.must("python", "-c", VALIDATE, "nb.ipynb");
  }
});
