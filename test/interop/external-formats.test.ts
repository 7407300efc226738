// Pandoc Markdown and marimo, beside what Jupytext makes of the same files with the same programs.
import { marimo } from "../../src/formats/external/marimo.ts";
import { pandoc } from "../../src/formats/external/pandoc.ts";
import { runProgram } from "../../src/system/run-program.ts";
import { code, ipynb, markdown, parsed, raw } from "../support/notebooks.ts";
import { problemOf } from "../support/problems.ts";
import { Sandbox } from "../support/sandbox.ts";

const MD = { extension: ".md", runProgram };
const PY = { extension: ".py", runProgram };
const inputs = ({ cells }) => cells.map(({ type, source, metadata }) => ({ type, source, metadata }));

const NOTEBOOK = ipynb(
  [
    raw("---\ntitle: Tides\n---"),
    markdown("# Marées\n\n* high\n* low $x^2$"),
    code("%matplotlib inline\nheights = [2, 7]\nif heights:\n\tprint('```')", "```\n", { tags: ["a", "b c"] }),
    code("sum(heights)", "9\n", { collapsed: true, slideshow: { slide_type: "slide" } }),
  ],
  { metadata: { language_info: { name: "python" } } },
);

test.each([
  ["md:pandoc", pandoc, MD],
  ["py:marimo", marimo, PY],
])("%s is written and read as Jupytext does it", (spec, format, context) => {
  const box = new Sandbox({ git: false });
  const file = `text${context.extension}`;
  box.write("nb.ipynb", NOTEBOOK);
  box.must("jupytext", "--to", spec, "--output", file, "nb.ipynb");
  const { text } = format.write(parsed(NOTEBOOK), context);
  expect(text).toBe(box.read(file).replace(/^ +jupytext_version: .*\n/m, ""));
  expect(format.recognises(text, context)).toBe(true);

  box.write(file, text);
  box.must("jupytext", "--to", "ipynb", "--output", "back.ipynb", file);
  expect(inputs(format.read(text, context).notebook)).toEqual(inputs(parsed(box.read("back.ipynb"))));
});

test("pandoc leaves an image as a link, whether or not its file exists", () => {
  const box = new Sandbox({ git: false });
  box.write("private.png", "not for the notebook");
  const source = `![a](missing.png) ![b](${box.path("private.png").replaceAll("\\", "/")})`;
  const [cell] = pandoc.read(`::: {.cell .markdown}\n${source}\n:::\n`, MD).notebook.cells;
  expect(cell.source).toBe(source);
  expect(cell.attachments).toBeUndefined();
});

test("pandoc's outputs are passed over, and only ids that stand in the text are kept", () => {
  const output = "::: {.output .display_data}\n![](plot.png)\n:::";
  const text = `::: {#one .cell .code}\n\`\`\` python\n1\n\`\`\`\n\n${output}\n:::\n\n::: {.cell .markdown}\nb\n:::\n`;
  const { cells } = pandoc.read(text, MD).notebook;
  expect(cells.map(({ id, source }) => [id, source])).toEqual([
    ["one", "1"],
    [undefined, "b"],
  ]);
});

test("a marimo app is not run, and keeps its settings and dependencies", () => {
  const box = new Sandbox({ git: false });
  const header = '# /// script\n# dependencies = ["marimo"]\n# ///\n';
  const cell = `@app.cell\ndef load():\n    open(${JSON.stringify(box.path("ran"))}, "w")\n`;
  const { notebook } = marimo.read(`${header}import marimo\n\napp = marimo.App(width="medium")\n\n${cell}`, PY);
  const { text } = marimo.write(notebook, PY);
  expect(box.exists("ran")).toBe(false);
  for (const part of [header, 'width="medium"', cell]) expect(text).toContain(part);
});

test("a script that is no marimo app is refused in one line", () => {
  expect(problemOf(() => marimo.read("x = 1\n", PY)).message).toMatch(/^marimo failed.*not a marimo notebook\.$/);
});
