import { isEmpty, notebookDiff } from "../../../../src/commands/diff/notebook-diff.ts";
import { renderDiff } from "../../../../src/render/diff-page.ts";
import { code } from "../../../support/notebooks.ts";
import { notebookOf } from "../../../support/outputs.ts";

const DATABRICKS = "application/vnd.databricks.v1+cell";

/** Whether the text diff and the page each find a change between two saves, numbered 1 and 2. */
async function differs(metadataOf, ignored = {}) {
  const [before, after] = [1, 2].map((save) => {
    const [ofCell, ofNotebook] = metadataOf(save);
    return notebookOf([code("x", "1\n", ofCell)], ofNotebook);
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
