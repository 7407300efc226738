import { isEmpty, notebookDiff } from "../../../../src/commands/diff/notebook-diff.ts";
import { renderDiff } from "../../../../src/render/diff-page.ts";
import { display, error, html, notebookOf, ran, stream } from "../../../support/outputs.ts";

const DATABRICKS = "application/vnd.databricks.v1+cell";

/** Whether the text diff and the page each find a change between two saves, numbered 1 and 2. */
async function differs(metadataOf, ignored = {}, outputsOf = () => [stream("stdout", "1\n")]) {
  const [before, after] = [1, 2].map((save) => {
    const [ofCell, ofNotebook] = metadataOf(save);
    return notebookOf([ran("x", outputsOf(save), ofCell)], ofNotebook);
  });
  const { html } = await renderDiff([{ file: "a", name: "a", before, after, ignored }], { root: "." });
  return [!isEmpty(notebookDiff(before, after, ignored)), !html.includes("no changes")];
}

test.each([
  [
    "Jupyter",
    (n) => [
      { execution: { "shell.execute_reply": `${n}` }, scrolled: n > 1 },
      { language_info: { name: "python", version: `3.${n}` } },
    ],
  ],
  ["Databricks", (n) => [{ [DATABRICKS]: { nuid: `${n}`, startTime: n, title: "Load" } }, {}]],
  ["Deepnote", (n) => [{ cell_id: `${n}`, execution_millis: n }, { deepnote_notebook_id: `${n}` }]],
  [
    "Colab",
    (n) => [{ id: `${n}`, outputId: `${n}`, executionInfo: { elapsed: n } }, { colab: { authorship_tag: `${n}` } }],
  ],
  ["papermill", (n) => [{ papermill: { duration: n } }, { papermill: { start_time: `${n}` } }]],
])("what %s notes of a run is no change", async (_, metadataOf) => {
  expect(await differs(metadataOf)).toEqual([false, false]);
});

test.each([
  ["the title of a Databricks cell", (n) => [{ [DATABRICKS]: { nuid: "a", title: `Step ${n}` } }, {}]],
  ["Colab's choice of a GPU", (n) => [{}, { colab: { gpuType: `T${n}` } }]],
])("%s is a change", async (_, metadataOf) => {
  expect(await differs(metadataOf)).toEqual([true, true]);
});

test.each([
  ["the state of widgets", (n) => [{}, { widgets: { value: n } }]],
  ["a value of {eval}", (n) => [{ user_expressions: [{ expression: "x", result: n }] }, {}]],
])("%s counts as an output", async (_, metadataOf) => {
  expect(await differs(metadataOf)).toEqual([true, true]);
  expect(await differs(metadataOf, { ignore_outputs: true })).toEqual([false, false]);
});

const outputsDiffer = (outputsOf) => differs(() => [{}, {}], {}, outputsOf);
const out = (text) => stream("stdout", text);
const err = (text) => stream("stderr", text);
const styled = (id, colour, value) =>
  display({
    "text/html": `<style>#${id}_row0_col0 {color: ${colour}}</style><table id="${id}"><tr><td id="${id}_row0_col0">${value}</table>`,
    "text/plain": `<pandas.io.formats.style.Styler at 0x7f${id.slice(2)}>`,
  });

test.each([
  ["the run count in a traceback", (n) => [error(`Cell In[${n}], line 1`)]],
  ["where streams are cut", (n) => (n === 1 ? [out("a"), err("!"), out("b\n")] : [err("!"), out("ab\n")])],
  ["the ids of a styled table", (n) => [styled(`T_abcd${n}`, "red", 5)]],
  ["an address in memory", (n) => [out(`[<Line2D at 0x7f3a0${n}>]`)]],
  ["the file that a warning names", (n) => [err(`/tmp/ipykernel_${n}/12${n}.py:1: UserWarning`)]],
  [
    "the ids and the date of an SVG",
    (n) => [
      display({ "image/svg+xml": `<svg><dc:date>${n}</dc:date><g id="p12ab${n}" clip-path="url(#p12ab${n})"/></svg>` }),
    ],
  ],
  ["a widget's id", (n) => [display({ "application/vnd.jupyter.widget-view+json": { model_id: `${n}` } })]],
])("%s is no change", async (_, outputsOf) => {
  expect(await outputsDiffer(outputsOf)).toEqual([false, false]);
});

test.each([
  ["a value in a styled table", (n) => [styled("T_abcde", "red", n)]],
  ["a colour in a styled table", (n) => [styled(`T_abcd${n}`, `#00${n}`, 5)]],
  ["a word that is also an id", (n) => [html(`<b id="rate_${n}">rate_${n}</b>`)]],
  ["a number in hexadecimal", (n) => [out(`fault at 0x7f3a0${n}`)]],
  ["the side of a figure on which a line is printed", (n) => (n === 1 ? [out("a"), html("b")] : [html("b"), out("a")])],
])("%s is a change", async (_, outputsOf) => {
  expect(await outputsDiffer(outputsOf)).toEqual([true, true]);
});

test("the ids in the state of widgets are no change, and their values are", async () => {
  const saved = (id, value) => {
    const state = { [id]: { state: { value, layout: `IPY_MODEL_${id}0` } }, [`${id}0`]: { state: {} } };
    return [{}, { widgets: { "application/vnd.jupyter.widget-state+json": { state } } }];
  };
  expect(await differs((n) => saved(`a${n}`, 5))).toEqual([false, false]);
  expect(await differs((n) => saved("a", n))).toEqual([true, true]);
});

test("the text diff shows the words of a styled table", () => {
  const [before, after] = [0.6, 0.3].map((rate) => notebookOf([ran("x", [styled("T_abcde", "red", rate)])]));
  expect(notebookDiff(before, after).cells[0].outputs).toEqual(
    expect.arrayContaining(["-display: 0.6", "+display: 0.3"]),
  );
});
