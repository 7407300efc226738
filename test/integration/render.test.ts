import fs from "node:fs";
import { createRequire } from "node:module";
import { KernelSandbox, notebookFor } from "../support/kernels.ts";
import { code, ipynb, markdown, tides } from "../support/notebooks.ts";
import { display, html, picture, png, ran, stream } from "../support/outputs.ts";
import { wordsOf } from "../support/rendering.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

function repository(files, options?) {
  const box = new Sandbox(options);
  for (const [file, content] of Object.entries(files))
    box.write(file, Array.isArray(content) ? ipynb(content) : content);
  return box;
}

const mainOf = (page) => /<main>.*<\/main>/s.exec(page)[0];
const words = (box, file) => wordsOf(mainOf(box.read(file)));
const links = (box, file) => [...mainOf(box.read(file)).matchAll(/href="([^"]*)"/g)].map(([, href]) => href);
const pagesIn = (box, folder) =>
  fs
    .readdirSync(box.path(folder), { recursive: true })
    .filter((file) => file.endsWith(".html"))
    .map((file) => file.replaceAll("\\", "/"))
    .sort();

const SCRIPT = "# %% [markdown]\n# Edited\n\n# %%\nprint(1)\n";
const MYST = "---\njupytext:\n  text_representation:\n    format_name: myst\n---\n\n% aside\nShown\n";

test("a notebook gets a page beside it, and a second run writes nothing", () => {
  const box = repository({ "a/nb.ipynb": tides() }, { git: false });
  expect(box.nbpair("render", "a/nb.ipynb")).toMatchObject({ status: 0, said: expect.stringContaining("a/nb.html") });
  expect(words(box, "a/nb.html")).toContain("print(level) 13");
  box.age("a/nb.html", 100);
  const { mtimeMs } = fs.statSync(box.path("a/nb.html"));
  expect(box.nbpair("render", "a/nb.ipynb").status).toBe(0);
  expect(fs.statSync(box.path("a/nb.html")).mtimeMs).toBe(mtimeMs);
});

test("a text notebook shows its own cells with its twin's outputs, and neither file changes", () => {
  const notebook = [markdown("Old"), code("print(1)", "printed\n")];
  const box = repository({ "jupytext.toml": PAIRING, "nb.ipynb": notebook, "nb.py": SCRIPT });
  const before = box.snapshot("nb.ipynb", "nb.py");
  const { stdout, stderr } = box.nbpair("render", "nb.py", "-o", "-");
  expect(stderr).toContain("out of step");
  expect(stdout).toMatch(/^<!doctype html>.*<\/html>\n$/s);
  expect(wordsOf(mainOf(stdout))).toBe("Edited print(1) printed");
  expect([box.snapshot("nb.ipynb", "nb.py"), box.exists("nb.html")]).toEqual([before, false]);
});

test("an edit of the text that has not been synced is on the notebook's page", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "# Tides", "# Waves");
  expect(box.nbpair("render", "nb.ipynb").said).not.toContain("out of step");
  expect(words(box, "nb.html")).toMatch(/^Waves.*print\(level\) 13/);
});

test("a MyST file's comments are left out", () => {
  const box = repository({ "nb.md": MYST });
  box.nbpair("render", "nb.md");
  expect(words(box, "nb.html")).toBe("Shown");
});

describe("a folder", () => {
  test("gets a page for each pair and an index, and links lead to pages", () => {
    const box = repository({
      "jupytext.toml": PAIRING,
      "book/intro.ipynb": [
        markdown("# <Intro>\n[a](part/a%20%231.py#top) {doc}`part/b` [d](../d.csv) [e](none.ipynb)"),
      ],
      "book/part/a #1.ipynb": [markdown("# First")],
      "book/part/a #1.py": "# %% [markdown]\n# # First\n",
      "book/part/b.ipynb": [code("1")],
      "book/module.py": "x = 1\n",
      "book/README.md": "# Read me\n",
      "d.csv": "",
    });
    expect(box.nbpair("render", "book", "-o", "out/site").status).toBe(0);
    expect(pagesIn(box, "out/site")).toEqual(["index.html", "intro.html", "part/a #1.html", "part/b.html"]);
    expect(links(box, "out/site/index.html")).toEqual(["intro.html", "part/a%20%231.html", "part/b.html"]);
    expect(links(box, "out/site/intro.html")).toEqual([
      "part/a%20%231.html#top",
      "part/b.html",
      "../../d.csv",
      "none.ipynb",
    ]);
  });

  test("loses no page to another of the same name", () => {
    const box = repository({ "index.ipynb": [markdown("Home")], "nb.ipynb": tides(), "nb.py": SCRIPT });
    expect(box.nbpair("render", ".").status).toBe(0);
    expect(pagesIn(box, ".")).toEqual(["index.html", "nb.html", "nb.py.html", "notebooks.html"]);
    expect(words(box, "index.html")).toBe("Home");
  });

  test("is rendered although one notebook is damaged", () => {
    const box = repository({ "bad.ipynb": "{", "good.ipynb": tides() });
    expect(box.nbpair("render", ".")).toMatchObject({ status: 2, said: expect.stringContaining("bad.ipynb") });
    expect(links(box, "index.html")).toEqual(["good.html"]);
  });

  test("that is reached through a symbolic link keeps its images and links", () => {
    const box = repository({
      "real/a.ipynb": [markdown("![](p.png) [b](b.ipynb)")],
      "real/b.ipynb": tides(),
      "real/p.png": png(1, 1),
    });
    fs.symlinkSync(box.root, box.path("../link"), "junction");
    expect(box.nbpair("render", "../link/real", "-o", "site").status).toBe(0);
    expect([links(box, "site/a.html"), box.read("site/a.html").includes("data:image/png")]).toEqual([["b.html"], true]);
  });

  test("without notebooks is pointed out", () => {
    expect(repository({ "a.py": "x = 1\n" }).nbpair("render", ".").said).toContain("no notebook");
  });
});

describe("other files", () => {
  test("a page that nbpair did not make is replaced only if it is named, and can be had back", () => {
    const box = repository({ "nb.ipynb": tides(), "nb.html": "mine" });
    expect(box.nbpair("render", "nb.ipynb")).toMatchObject({ status: 2, said: expect.stringContaining("-o") });
    expect(box.read("nb.html")).toBe("mine");
    expect(box.nbpair("render", "nb.ipynb", "-o", "nb.html").status).toBe(0);
    expect(words(box, "nb.html")).toContain("Tides");
    box.nbpair("undo");
    expect(box.read("nb.html")).toBe("mine");
  });

  test("nbpair's own page is replaced", () => {
    const box = repository({ "nb.ipynb": [markdown("Old")] });
    box.nbpair("render", "nb.ipynb");
    box.edit("nb.ipynb", "Old", "New");
    box.nbpair("render", "nb.ipynb");
    expect(words(box, "nb.html")).toBe("New");
  });

  test.each([
    [[], "needs a notebook"],
    [["a.ipynb", "-o", "a.ipynb"], "name of a notebook"],
    [["a.ipynb", "b.ipynb", "-o", "c.html"], "Name a folder"],
    [["a.ipynb", "b.ipynb", "-o", "-"], "Name a folder"],
    [["a.ipynb", "--to", "latex", "-o", "-"], "images"],
    [["none.ipynb"], "no such file"],
  ])("render %j is refused, and writes nothing", (args, cause) => {
    const box = repository({ "a.ipynb": [ran("", [display(picture(1, 1))])], "b.ipynb": tides() });
    box.commitAll();
    expect(box.nbpair("render", ...args)).toMatchObject({ status: 2, said: expect.stringContaining(cause) });
    expect(box.git("status", "--porcelain")).toBe("");
  });
});

test("LaTeX is written with its images", () => {
  const box = repository({ "nb.ipynb": [ran("plot()", [display(picture(2, 2))])] });
  expect(box.nbpair("render", "nb.ipynb", "-o", "out/my paper.tex").status).toBe(0);
  const [, image] = /\\nbimage\[\]\{(my_paper_files.*?)\}/.exec(box.read("out/my paper.tex"));
  expect(box.bytes(`out/${image}`)).toEqual(png(2, 2));
});

test("options outrank the config file, and --stderr error fails with the cell", () => {
  const outputs = [stream("stdout", "a\n"), stream("stderr", "careful\n"), stream("stdout", "b\n"), html("rich")];
  const config = '[render]\noutput_stderr = "remove"\n';
  const box = repository({ "nbpair.toml": config, "nb.ipynb": [markdown("M"), ran("", outputs)] });
  expect([box.nbpair("render", "nb.ipynb").status, words(box, "nb.html")]).toEqual([0, "M a b rich"]);
  const options = ["--stderr", "error", "--merge-streams", "--mime-priority", "text/plain", "--json"];
  const { status, stdout } = box.nbpair("render", "nb.ipynb", ...options);
  expect([status, words(box, "nb.html")]).toEqual([1, "M a b careful <HTML>"]);
  expect(JSON.parse(stdout)).toMatchObject({
    findings: [{ kind: "stderr", file: "nb.ipynb", cell: 2 }, { kind: "rendered" }],
    pages: [{ file: "nb.ipynb", page: "nb.html" }],
  });
});

test("--trust keeps a notebook's script", () => {
  const box = repository({ "nb.ipynb": [ran("", [html("<script>run()</script>")])] });
  const pages = [[], ["--trust"]].map((more) => box.nbpair("render", "nb.ipynb", "-o", "-", ...more).stdout);
  expect(pages.map((page) => page.includes("<script>run()"))).toEqual([false, true]);
});

test("a value is pasted from the twin of another text notebook", () => {
  const value = display({ "text/plain": "42" }, { scrapbook: { name: "n" } });
  const box = repository({
    "jupytext.toml": PAIRING,
    "data.ipynb": [ran("print(1)", [value])],
    "data.py": "# %%\nprint(1)\n",
    "docs/nb.ipynb": [markdown("{glue}`../data.py::n`")],
  });
  box.nbpair("render", "docs/nb.ipynb");
  expect(words(box, "docs/nb.html")).toBe("42");
});

test("a plugin is loaded from the config file's folder, and a broken one is named", () => {
  const box = repository({
    "nbpair.toml": '[render]\nplugins = ["tools/point.mjs"]\n',
    "tools/point.mjs": 'export default { mime: "application/x-point+json", html: ({ data }) => `x is ${data.x}` };',
    "docs/nb.ipynb": [ran("", [display({ "application/x-point+json": { x: 3 } })])],
  });
  box.sharesProcess = false;
  box.nbpair("render", "docs/nb.ipynb");
  expect(words(box, "docs/nb.html")).toBe("x is 3");
  box.write("tools/point.mjs", "export default 1;");
  expect(box.nbpair("render", "docs/nb.ipynb")).toMatchObject({
    status: 2,
    said: expect.stringContaining("point.mjs"),
  });
});

test("the hook runs nothing that only rendering needs", () => {
  const box = new Sandbox().commitPair();
  box.sharesProcess = false;
  const { code: bundled } = createRequire(import.meta.url)("../../bin/current-bundle.cjs").bundle();
  // A word from each of: the page, Markdown, highlighting and the sanitiser.
  const signs = ["nb-cell", "linkify", "prism-", "stripIgnoreTag"];
  const runBy = (command, ...args) => {
    const folder = box.path(`../coverage-${command}`);
    box.spawn([...NBPAIR, command, ...args], { env: { NODE_V8_COVERAGE: folder } });
    const scripts = fs.readdirSync(folder).flatMap((name) => JSON.parse(box.read(`${folder}/${name}`)).result);
    // V8 lists a range after those that hold it.
    const ranges = scripts.find(({ url }) => url.endsWith("bundle")).functions.flatMap((each) => each.ranges);
    const hasRun = ({ index }) =>
      ranges.findLast((each) => each.startOffset <= index && index < each.endOffset).count > 0;
    return signs.filter((sign) => [...bundled.matchAll(sign)].some(hasRun));
  };
  box.edit("nb.py", "# Tides", "# <b>Waves</b>");
  box.git("add", "nb.py");
  expect([runBy("hook"), box.sources("nb.ipynb")[0]]).toEqual([[], "# <b>Waves</b>"]);
  expect(runBy("render", "nb.py")).toEqual(signs);
});

describe("stale outputs", () => {
  const stale = (source, printed) => ({ ...code(source, printed), execution_count: null });

  test.each(["out.html", "out.tex"])("are marked in %s, also where they are embedded, with a warning", (out) => {
    const cells = [code("a = 1", ""), stale("#| label: sum\nprint(a + 1)", "old\n"), markdown("![](#sum)")];
    const box = repository({ "nb.ipynb": cells });
    const { findings } = JSON.parse(box.nbpair("render", "nb.ipynb", "-o", out, "--json").stdout);
    expect(findings[0]).toMatchObject({ kind: "stale", severity: "warning", file: "nb.ipynb", cell: 2 });
    expect(box.read(out).match(/Stale: these outputs/g)).toHaveLength(2);
  });

  test("are those of a twin's edit that no sync has seen, also where the pair is in conflict", () => {
    const box = new Sandbox().commitPair();
    const staleCells = () =>
      JSON.parse(box.nbpair("render", "nb.py", "--json").stdout).findings.flatMap(({ kind, cell }) =>
        kind === "stale" ? cell : [],
      );
    box.edit("nb.py", "max(", "min(");
    expect(staleCells()).toEqual([4]);
    box.edit("nb.ipynb", "max(", "sum(");
    expect(staleCells()).toEqual([4]);
  });

  test("are made anew by --execute auto", () => {
    const box = new KernelSandbox();
    box.write("nb.ipynb", notebookFor("js", "javascript", [code("a = 6", ""), stale("print(a * 7)", "old\n")]));
    expect(box.nbpair("render", "nb.ipynb", "--execute", "auto")).toMatchObject({ status: 0, stderr: "" });
    expect(words(box, "nb.html")).toBe("a = 6 print(a * 7) 42");
  });
});

test("a cell with :load: shows the file's code, from beside the text", () => {
  const loading = (name) => `\`\`\`{code-cell}\n:load: ${name}\n\`\`\`\n`;
  const box = repository({
    "jupytext.toml": 'formats = "notebooks///ipynb,pages///md:myst"\n',
    "pages/nb.md": `${MYST}\n${loading("fit.py")}\n${loading("gone.py")}`,
    "pages/fit.py": "fit(levels)\n",
  });
  box.must(...NBPAIR, "sync", "pages/nb.md");
  expect(box.nbpair("render", "notebooks/nb.ipynb").stderr).toContain('"gone.py"');
  expect(words(box, "notebooks/nb.html")).toBe("Shown fit(levels) Not included: gone.py");
});

test("only a link that leads nowhere gets a warning", () => {
  const alive =
    '[a](#Step-1:-Load) <a href="#In-HTML">b</a> [c](#own) [d](#) [e](data.csv) [f](b.html) [g](mailto:a@b.c)';
  const dead = '[h](#nowhere) <a href="gone.csv">i</a>';
  const cells = ["# Step 1: Load", '<h2>In HTML</h2><a name="own"></a>', alive, dead].map((source) => markdown(source));
  const box = repository({ "in/a.ipynb": cells, "in/b.ipynb": [], "in/data.csv": "" });
  const { stderr } = box.nbpair("render", "in", "-o", "site");
  expect(stderr.match(/cell \d.*?".*"/g)).toEqual([
    'cell 4  warning: links to "#nowhere"',
    'cell 4  warning: links to "gone.csv"',
  ]);
});
