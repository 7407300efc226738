// What a reader finds on paper: the page as Chromium prints it, and the LaTeX as pdflatex sets it.
import { pathToFileURL } from "node:url";
import { useBrowser } from "../support/browser.ts";
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { dataFrame, html, ran } from "../support/outputs.ts";
import { typeset } from "../support/pdflatex.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

const browser = useBrowser();

const numbered = (count, word) => Array.from({ length: count }, (_, i) => word(i));
const COLUMNS = numbered(16, (i) => `measurement_${i}`);
const VALUES = numbered(16, (i) => `-1234${10 + i}.567891`);
const OF_PROSE = numbered(40, (i) => `${7000 + i}.25`);
const PRINTED = numbered(30, (i) => `${9000 + i}.123456789`);
const IN_CODE = numbered(60, (i) => `${300 + i}.5`);
const IN_A_WIDE_BOX = numbered(60, (i) => `word${i}`);
const IN_A_MATRIX = numbered(24, (i) => `${5000 + i}`);

const NOTEBOOK = ipynb([
  ran("frame", [dataFrame(COLUMNS, [["harbour", ...VALUES]])]),
  markdown(`| ${OF_PROSE.map(() => "h").join("|")} |\n|${"-|".repeat(40)}\n| ${OF_PROSE.join("|")} |`),
  markdown(`| a | b |\n|-|-|\n| https://example.org/${"long/".repeat(40)} | lastcell |`),
  ran("difflib", [html(`<table><tr><td nowrap>${"no&nbsp;break&nbsp;".repeat(20)}<td nowrap>afterjoined</table>`)]),
  ran("styled", [html(`<table><tr><td nowrap>${"some words ".repeat(20)}<td nowrap>afternowrap</table>`)]),
  ran("rich", [html(`<pre style="white-space:pre;overflow-x:auto">${"rich ".repeat(60)}lastrich</pre>`)]),
  ran("box", [html(`<div style="height:40px;overflow:auto">${"<p>line</p>".repeat(5)}<p>scrolled</p></div>`)]),
  ran("wide", [html(`<div style="width:2400px">${IN_A_WIDE_BOX.join(" ")}</div>`)]),
  markdown(`$$\\begin{matrix}${IN_A_MATRIX.join(" & ")}\\end{matrix}$$`),
  code(`x=[${IN_CODE.join(",")}]`, `${PRINTED.join(",")}\n`),
  code("folded_code", "folded_output\n", { tags: ["hide-cell"] }),
  markdown(`:::{dropdown} More\ndropped\n:::\n\nSee https://example.org/${"path/".repeat(40)} lastword`),
]);

async function printed(box) {
  box.must(...NBPAIR, "render", "nb.ipynb");
  const page = await browser.newPage();
  await page.goto(pathToFileURL(box.path("nb.html")).href);
  await page.pdf({ path: box.path("nb.pdf"), format: "A4", margin: { left: "1cm", right: "1cm" } });
}

function compiled(box) {
  box.must(...NBPAIR, "render", "nb.ipynb", "-o", "nb.tex");
  const { errors, log } = typeset(box, "nb");
  expect([errors, log.match(/Overfull .*/g)]).toEqual([[], null]);
}

test.each([
  ["printed from Chromium", printed],
  ["compiled by pdflatex", compiled],
])("%s, a notebook has its last columns, its whole numbers and its folds", async (_, makePdf) => {
  const box = new Sandbox({ git: false });
  box.write("nb.ipynb", NOTEBOOK);
  await makePdf(box);
  // pdftotext leaves out what lies beyond the edge of the page.
  const text = box.must("pdftotext", "-layout", "nb.pdf", "-");
  const words = new Set(text.split(/[\s,[\]]+/));
  const wanted = [
    COLUMNS,
    VALUES,
    OF_PROSE,
    PRINTED,
    IN_CODE,
    IN_A_WIDE_BOX,
    IN_A_MATRIX,
    "lastcell",
    "afterjoined",
    "afternowrap",
    "lastrich",
    "scrolled",
    "lastword",
    "folded_code",
    "folded_output",
    "dropped",
  ];
  expect(wanted.flat().filter((word) => !words.has(word))).toEqual([]);
  expect(text).toMatch(new RegExp(`harbour .*${VALUES.at(-1)}`));
});
