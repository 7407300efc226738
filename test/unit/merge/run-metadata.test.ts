import { mergeNotebooks } from "../../../src/merge/merge.ts";
import { typedCellMetadata, typedNotebookMetadata } from "../../../src/notebook/run-metadata.ts";
import { code, ipynb, parsed } from "../../support/notebooks.ts";

const CELL = "application/vnd.databricks.v1+cell";
const merge = (...files) => mergeNotebooks(...files.map(parsed), "markers");

describe.each([
  [
    "Deepnote",
    (n) => ({ execution_millis: n, source_hash: `${n}`, cell_id: `${n}` }),
    (n) => ({ deepnote_notebook_id: `${n}` }),
  ],
  [
    "Databricks",
    (n) => ({ [CELL]: { nuid: `${n}`, startTime: n, finishTime: n, cellMetadata: { rowLimit: n } } }),
    (n) => ({ "application/vnd.databricks.v1+notebook": { notebookOrigID: n } }),
  ],
  [
    "Colab",
    (n) => ({ id: `${n}`, outputId: `${n}`, executionInfo: { elapsed: n } }),
    (n) => ({ colab: { provenance: [{ timestamp: n }] } }),
  ],
  ["papermill", (n) => ({ papermill: { duration: n } }), (n) => ({ papermill: { end_time: `${n}` } })],
  ["Kaggle", (n) => ({ _uuid: `${n}`, _cell_guid: `${n}` }), (n) => ({ kaggle: { dockerImageVersionId: n } })],
  [
    "PyCharm and VS Code",
    (n) => ({ pycharm: { is_executing: n > 1 }, ExecuteTime: { end_time: `${n}` } }),
    (n) => ({ vscode: { interpreter: { hash: `${n}` } } }),
  ],
])("what %s notes about a run", (_, ofCell, ofNotebook) => {
  const saved = (n, ...sources) =>
    ipynb(
      sources.map((source) => code(source, `${n}`, ofCell(n))),
      { metadata: ofNotebook(n) },
    );

  test("is not typed", () => {
    expect(typedCellMetadata({ ...ofCell(1), tags: ["a"] })).toEqual({ tags: ["a"] });
    expect(typedNotebookMetadata({ ...ofNotebook(1), title: "Tides" })).toEqual({ title: "Tides" });
  });

  test("does not conflict, and goes with the outputs that are kept", () => {
    const { conflicts, notebook } = merge(
      saved(1, "a = 1", "b = 1"),
      saved(2, "a = 2", "b = 1"),
      saved(3, "a = 1", "b = 3"),
    );
    expect(conflicts).toEqual([]);
    expect(notebook.cells.map(({ metadata }) => metadata)).toEqual([ofCell(2), ofCell(3)]);
  });

  test("does not conflict with its removal, or with the cell's", () => {
    for (const ours of [ipynb([code("a"), code("b")]), saved(2, "a")]) {
      expect(merge(saved(1, "a", "b"), ours, saved(3, "a", "b")).conflicts).toEqual([]);
    }
  });
});

test("a title beside Databricks' timings is still an edit", () => {
  const file = (title) => ipynb([code("x", "", { [CELL]: { title, nuid: title } })]);
  expect(merge(file("a"), file("b"), file("c")).conflicts.map(({ what }) => what)).toEqual([`metadata.${CELL}.title`]);
});
