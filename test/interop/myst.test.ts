// Seeded pages, beside what MyST's own parser makes of them. SEED and RUNS choose others.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { textLines } from "../../src/formats/lines.ts";
import { structureOf } from "../../src/formats/myst/blocks.ts";
import { textOf } from "../support/random-notebooks.ts";

const CELL = "```{code-cell}\nx = 1\n```";
const BLOCKS = [
  ...["", "", "", "text", "text", CELL, CELL, CELL, "+++", "# Title", "% remark", "(label)=", "---", "==="],
  ...[":::", ":::", ":::", "::::", ":::{note}", "::: {note}", "::::{tip} Title", ":::name", "::: a `b`"],
  ...["- item", "- item", "1. first", "2. second", "-", "- - deep", "- :::{note}", "> quote", "> :::", "> - item"],
  ...["```", "```sh", "````{note}", "````", "~~~", "``` a `b`", "<div>", "<!--", "-->", "<img>", "<!-- note -->"],
];
const INDENTS = ["", "", "", " ", "  ", "  ", "   ", "    ", "\t"];
const LINES = BLOCKS.flatMap((block) => INDENTS.map((indent) => block.replace(/^(?=.)/gm, indent)));

test("cells stand where MyST's parser finds them, among colon fences, lists and quotes", () => {
  const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 3000) };
  const pages = fc.sample(textOf(LINES, 10), settings).map((body) => `Top\n\n${body}\n${CELL}\n`);
  const script = fileURLToPath(new URL("myst_peer.py", import.meta.url));
  const input = pages.map((page) => `${JSON.stringify(page)}\n`).join("");
  const answers = execFileSync("python", [script], { input, encoding: "utf8", maxBuffer: 2 ** 30 }).split("\n");
  const differences = pages.flatMap((page, i) => {
    const { blocks } = structureOf(textLines(page), 0);
    const ours = blocks.filter(({ kind }) => ["code", "raw", "break"].includes(kind)).map(({ start }) => start);
    return JSON.stringify(ours) === JSON.stringify(JSON.parse(answers[i])) ? [] : { page, ours, theirs: answers[i] };
  });
  expect(differences.sort((a, b) => a.page.length - b.page.length).slice(0, 8)).toEqual([]);
});
