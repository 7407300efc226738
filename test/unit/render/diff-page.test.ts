import { renderDiff } from "../../../src/render/diff-page.ts";
import { code, markdown } from "../../support/notebooks.ts";
import { dataFrame, display, notebookOf, picture, ran } from "../../support/outputs.ts";
import { wordsOf } from "../../support/rendering.ts";

async function diff(before, after) {
  const [old, now] = [before, after].map((cells) => cells && notebookOf(cells));
  const { html } = await renderDiff([{ file: "nb.ipynb", name: "nb.ipynb", before: old, after: now }], { root: "." });
  const body = html.slice(html.indexOf("<body>"));
  return {
    body,
    words: wordsOf(body),
    summary: [...body.split("</header>")[0].matchAll(/nb-badge[^>]*>([^<]*)/g)].map(([, text]) => text),
  };
}

const withId = (id, cell) => ({ id, ...cell });
const [a, b, c] = ["alpha = 1", "beta = [2]", "gamma()"].map((source, i) => withId(`id${i}`, code(source)));

test.each([
  ["an edit", [a, b], [a, withId("id1", code("beta = [3]"))], ["1 cell changed"]],
  ["an added cell", [a], [a, b], ["1 cell added"]],
  ["a removed cell", [a, b], [b], ["1 cell removed"]],
  ["a move", [a, b, c], [b, c, a], ["1 cell moved"]],
  ["a new tag", [a], [{ ...a, metadata: { tags: ["x"] } }], ["1 cell changed"]],
  ["a new output", [code("x", "1")], [code("x", "2")], ["1 cell changed"]],
  ["a new execution count", [code("x", "1")], [{ ...code("x", "1"), execution_count: 9 }], ["no changes"]],
  ["a scrolled output", [a], [{ ...a, metadata: { scrolled: true, collapsed: false } }], ["no changes"]],
  ["a new file", undefined, [a], ["new file"]],
  ["a deleted file", [a], undefined, ["deleted"]],
])("%s is summed up", async (_, before, after, summary) => {
  expect((await diff(before, after)).summary).toEqual(summary);
});

test("changed words are marked, and unchanged cells are folded", async () => {
  const { body } = await diff([a, c, b], [a, c, withId("id1", code("beta = [3]"))]);
  expect(body.match(/<mark>.*?<\/mark>/g).map(wordsOf)).toEqual(["2", "3"]);
  expect(wordsOf(/<details.*<\/details>/s.exec(body)[0])).toBe("2 unchanged cells alpha = 1 gamma()");
});

test("only the cells of a table that differ are marked", async () => {
  const table = (value) => [ran("t", [dataFrame(["x", "y"], [["r", 1, value]])])];
  const { body } = await diff(table(5), table(6));
  expect(body.match(/<td data-changed>\d/g)).toEqual(["<td data-changed>5", "<td data-changed>6"]);
});

test("a changed image is shown before and after", async () => {
  const [old, now] = [picture(2, 2), picture(3, 3)];
  const { body } = await diff([ran("plot()", [display(old)])], [ran("plot()", [display(now)])]);
  expect(body.match(/(?<=base64,)[^"]*/g)).toEqual([old["image/png"], now["image/png"]]);
});

test("a change cannot hide behind a tag, a comment or an unseen character", async () => {
  const hidden = (printed) => code("x", printed, { tags: ["remove-cell"] });
  const { words } = await diff([hidden("old"), markdown("a")], [hidden("new"), markdown("a<!-- note -->\u202e")]);
  expect(words).toMatch(/old.*new.*<!-- note -->\[U\+202E\]/);
});

test("with no file, the page says so", async () => {
  expect((await renderDiff([], { root: "." })).html).toContain("No notebook has changed.");
});
