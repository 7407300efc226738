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
  expect([status, fs.readdirSync(box.path("site")).sort()]).toEqual([2, ["index.html", "intro.html"]]);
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
