import fs from "node:fs";
import { KernelSandbox, notebookFor } from "../support/kernels.ts";
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { glued, ran } from "../support/outputs.ts";
import { wordsOf } from "../support/rendering.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

/** `files` are in the folder `book`. A list stands for a notebook's cells. */
function book(pages, files, box = new Sandbox()) {
  const [root, ...chapters] = pages;
  box.write("book/_toc.yml", `root: ${root}\nchapters:\n${chapters.map((page) => `- file: ${page}\n`).join("")}`);
  for (const [file, content] of Object.entries(files))
    box.write(`book/${file}`, Array.isArray(content) ? ipynb(content) : content);
  return box;
}

const render = (box, ...args) => box.nbpair("render", "book", "-o", "site", ...args);
const textOf = (box, page) => /<main>(.*)<nav class="nb-turn"/s.exec(box.read(`site/${page}.html`))[1];
const linksOf = (html) =>
  [...html.matchAll(/<a [^>]*?href="([^"]*)"[^>]*>(.*?)<\/a>/g)].map(([, href, words]) => [wordsOf(words), href]);

test("every kind of reference reaches a page in another folder, and one that comes later", () => {
  const references = [
    "{ref}`theory` {eq}`height` {numref}`waves` {doc}`../part/model` {doc}`/part/model`",
    "[](../part/model.ipynb) [](#theory) [there](../part/model.ipynb#theory) {glue:text}`peak:.1f`",
  ];
  const model =
    "# The model\n\n(theory)=\n## Theory\n\n$$h$$ (height)\n\n```{table} Waves\n:name: waves\n| a |\n|-|\n```";
  const box = book(["front/intro", "part/model"], {
    "front/intro.md": `# Intro\n\n$$a$$ (first)\n\n${references.join("\n")}\n`,
    "part/model.ipynb": [markdown(model), ran("", [glued("peak", { "text/plain": "2.34" })])],
  });
  expect(render(box)).toMatchObject({ status: 0, stderr: "" });
  const page = "../part/model.html";
  expect(linksOf(textOf(box, "front/intro"))).toEqual([
    ["Theory", `${page}#theory`],
    ["(2)", `${page}#height`],
    ["Table 1", `${page}#waves`],
    ["The model", page],
    ["The model", page],
    ["The model", page],
    ["Theory", `${page}#theory`],
    ["there", `${page}#theory`],
  ]);
  expect(wordsOf(textOf(box, "front/intro"))).toMatch(/ 2\.3$/);
});

test("the pages follow one another, index.html lists them, and a second run writes nothing", () => {
  const box = book(["c", "a", "b"], { "a.md": "# Ebb", "b.md": "# Flood", "c.md": "# Start" });
  render(box);
  const turns = /<nav class="nb-turn".*?<\/nav>/s.exec(box.read("site/a.html"))[0];
  expect(linksOf(turns).map(([, href]) => href)).toEqual(["c.html", "b.html"]);
  expect(linksOf(box.read("site/index.html")).map(([words]) => words)).toEqual(["Start", "Ebb", "Flood"]);
  box.age("site/a.html", 100);
  const { mtimeMs } = fs.statSync(box.path("site/a.html"));
  render(box);
  expect(fs.statSync(box.path("site/a.html")).mtimeMs).toBe(mtimeMs);
});

test("a plain page keeps its examples as prose, and a paired script has its notebook's outputs", () => {
  const box = book(["use", "nb.py"], { "use.md": "```python\nexample()\n```\n", "nb.ipynb": [code("x", "printed")] });
  box.write("jupytext.toml", PAIRING);
  box.nbpair("sync");
  expect(render(box)).toMatchObject({ status: 0, stderr: "" });
  expect(textOf(box, "use")).not.toContain("nb-input");
  expect(wordsOf(textOf(box, "nb"))).toBe("x printed");
});

test("a missing page, a damaged one and one that is not listed are named, and the rest is drawn", () => {
  const box = book(["intro", "gone", "bad", "../../outside"], {
    "intro.md": "{doc}`draft`",
    "bad.ipynb": "{",
    "draft.ipynb": [],
  });
  box.write("../outside.md", "# Private");
  const { status, stdout } = render(box, "--json");
  expect(
    JSON.parse(stdout)
      .findings.map(({ file, severity }) => `${file} ${severity}`)
      .sort(),
  ).toEqual([
    "book/_toc.yml error",
    "book/_toc.yml error",
    "book/bad.ipynb error",
    "book/draft.ipynb warning",
    "book/intro.md warning",
    "site/index.html info",
  ]);
  expect([status, fs.readdirSync(box.path("site")).sort()]).toEqual([
    2,
    [".nbpair-site.json", "index.html", "intro.html"],
  ]);
});

test("--execute runs the pages, and their downloads and the table of executions show it", () => {
  const js = (source) => notebookFor("js", "javascript", [source]);
  const files = {
    "intro.md": "{nb-download}`good.ipynb`\n\n```{nb-exec-table}\n```",
    "good.ipynb": js("print(6 * 7)"),
    "bad.ipynb": js("throw Error('no')"),
  };
  const box = book(["intro", "good", "bad"], files, new KernelSandbox());
  expect(render(box, "--execute", "force").status).toBe(1);
  const intro = textOf(box, "intro");
  expect(wordsOf(intro)).toContain("good executed 1 of 1 0 bad failed 0 of 1 0");
  const download = JSON.parse(atob(/base64,([^"]*)" download="good.ipynb"/.exec(intro)[1]));
  expect(download.cells[0].outputs).toMatchObject([{ text: ["42\n"] }]);
  expect(box.read("book/good.ipynb")).toBe(files["good.ipynb"]);
});

test("a book is not drawn into one HTML file", () => {
  const box = book(["intro"], { "intro.md": "# Intro" });
  expect(box.nbpair("render", "book", "-o", "book.html")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Name a folder"),
  });
});

const warningsOf = (box, ...args) =>
  JSON.parse(render(box, "--json", ...args).stdout).findings.flatMap(({ severity, file, message }) =>
    severity === "info" ? [] : `${file} ${message}`,
  );
const filesOfSite = (box, site = "site") =>
  fs
    .readdirSync(box.path(site), { recursive: true })
    .filter((name) => !name.startsWith("."))
    .sort();

describe("a book that is built again", () => {
  const files = {
    "intro.md": "# Intro",
    "old/draft.md": "[data](rain.csv)",
    "old/rain.csv": "4",
    "noted.md": "# Noted",
  };
  function withdrawn(site = "site") {
    const box = book(["intro", "old/draft", "noted"], files);
    box.nbpair("render", "book", "-o", site);
    box.write("book/_config.yml", "only_build_toc_files: true");
    return book(["intro"], {}, box);
  }

  test("loses the pages and copies that were withdrawn, and no file of its author's", () => {
    const box = withdrawn();
    box.write("site/kept.html", box.read("site/intro.html"));
    box.edit("site/noted.html", "<main>", "<main>My note");
    expect(warningsOf(box)).toEqual([expect.stringMatching(/^site\/noted.html .* was edited/)]);
    expect(filesOfSite(box)).toEqual(["index.html", "intro.html", "kept.html", "noted.html"]);
    expect(warningsOf(box)).toEqual([]);
  });

  test("in its own folder keeps its sources and its data", () => {
    const box = withdrawn("book");
    expect(box.nbpair("render", "book")).toMatchObject({ status: 0, stdout: expect.stringContaining("removed") });
    expect(filesOfSite(box, "book/old")).toEqual(["draft.md", "rain.csv"]);
  });

  test.each([
    ["is damaged", () => "{"],
    ["names a file outside the site", (list) => list.replace('"old/rain.csv"', '"../book/old/rain.csv"')],
  ])("removes nothing by a list that %s", (_, changed) => {
    const box = withdrawn();
    box.write("site/.nbpair-site.json", changed(box.read("site/.nbpair-site.json")));
    expect(render(box).status).toBe(0);
    expect(["book/old/rain.csv", "site/old/rain.csv"].map(box.exists)).toEqual([true, true]);
  });
});

describe("a file that a page links to", () => {
  test.each([[[]], [["--trust"]]])("is copied and kept current, with %j", (flags) => {
    const prose = '[a](../data/rain%20fall.csv#row=2) <a href="/data/b.csv">b</a> [c](../index.html)';
    const box = book(["part/intro"], {
      "part/intro.md": prose,
      "data/rain fall.csv": "4",
      "data/b.csv": "",
      "data/c.csv": "",
    });
    expect(warningsOf(box, ...flags)).toEqual([]);
    expect(linksOf(textOf(box, "part/intro")).map(([, href]) => href)).toEqual([
      "../data/rain%20fall.csv#row=2",
      "../data/b.csv",
      "../index.html",
    ]);
    box.write("book/data/rain fall.csv", "5");
    render(box, ...flags);
    expect([filesOfSite(box, "site/data"), box.read("site/data/rain fall.csv")]).toEqual([
      ["b.csv", "rain fall.csv"],
      "5",
    ]);
  });

  test("is named and not copied if it is missing, hidden, outside, a folder or an unlisted page", () => {
    const links = ["gone.csv", ".env", ".keys/a.txt", "to-env.txt", "../notes.txt", "to-notes.txt", "data", "draft.md"];
    const intro = links.map((link) => `[x](${link})`).join(" ");
    const others = { ".env": "", ".keys/a.txt": "", "../notes.txt": "", "data/a.csv": "", "draft.md": "" };
    const box = book(["intro"], { "intro.md": intro, "_config.yml": "exclude_patterns: [draft.*]", ...others });
    fs.symlinkSync(".env", box.path("book/to-env.txt"));
    fs.symlinkSync("../notes.txt", box.path("book/to-notes.txt"));
    expect(warningsOf(box).map((warning) => /"(.*)"/.exec(warning)[1])).toEqual(links);
    expect(filesOfSite(box)).toEqual(["index.html", "intro.html"]);
  });

  test("does not replace a file of the author's", () => {
    const box = book(["intro"], { "intro.md": "[a](a.csv)", "a.csv": "new" });
    box.write("site/a.csv", "mine");
    expect(render(box)).toMatchObject({ status: 2, stderr: expect.stringContaining("is in the way") });
    expect(box.read("site/a.csv")).toBe("mine");
  });
});

test("a label that is used twice, an unknown term and a dead link to a place are named", () => {
  const box = book(["a", "b"], {
    "a.md": "(tide)=\n# A\n\nx[^1] {term}`ebb` {term}`neap` [y](b.md#nowhere) [z](b.md#own)\n\n[^1]: note",
    "b.md": '(tide)=\n# B\n\n<a id="own"></a>x[^1]\n\n[^1]: note\n\n```{glossary}\nebb\n  Falling\n```',
  });
  expect(warningsOf(box)).toEqual([
    'book/a.md uses the term "neap", which no glossary has',
    'book/a.md links to "b.md#nowhere", but nothing has that name',
    'book/b.md uses the label "tide" again; its first use is in a.md',
  ]);
});

test("a card leads to its page, its label or its address", () => {
  const card = (title, link, type) => `:::{grid-item-card} ${title}\n:link: ${link}\n:link-type: ${type}\nWords\n:::\n`;
  const cards = [
    card("One", "b", "doc"),
    card("Two", "tide", "ref"),
    card("Three", "https://example.org", "url"),
    card("", "b", "doc"),
  ];
  const box = book(["a", "b"], { "a.md": cards.join("\n"), "b.md": "# Waves\n\n(tide)=\n## Tide" });
  expect(warningsOf(box)).toEqual([]);
  expect(linksOf(textOf(box, "a"))).toEqual([
    ["One", "b.html"],
    ["Two", "b.html#tide"],
    ["Three", "https://example.org"],
    ["Waves", "b.html"],
  ]);
});

test("every page that is not listed is named, but not what is included, excluded or no page", () => {
  const unlisted = { "draft.md": "# Draft", "old.rst": "Old", "script.py": "# %%\n1" };
  const others = { "part.md": "Part", "README.md": "", "module.py": "x = 1", "notes/a.md": "" };
  const intro = "```{include} part.md\n```";
  const box = book(["intro"], {
    "intro.md": intro,
    "_config.yml": "exclude_patterns: [notes]",
    ...unlisted,
    ...others,
  });
  expect(warningsOf(box).map((warning) => warning.split(" ")[0])).toEqual(
    Object.keys(unlisted).map((name) => `book/${name}`),
  );
});
