import { stepsOf } from "../../../src/execute/steps.ts";
import { code, ipynb, parsed, raw } from "../../support/notebooks.ts";

const stepOf = (metadata, settings = {}) =>
  stepsOf(parsed(ipynb([code("1", undefined, metadata)])), "/nb", settings)[0];

test.each([
  [{}, {}, { mayFail: false, timeout: 30 }],
  [{}, { allow_errors: true, timeout: 5 }, { mayFail: true, timeout: 5 }],
  [{ mystnb: { execution_allow_errors: false } }, { allow_errors: true }, { mayFail: false }],
  [{ mystnb: { execution_timeout: -1 } }, { timeout: 5 }, { timeout: 0 }],
  [{ tags: ["raises-exception"] }, {}, { mayFail: true }],
])("a cell with %j under %j is run with %j", (metadata, settings, expected) => {
  expect(stepOf(metadata, settings)).toMatchObject(expected);
});

const front = (options) => raw(`---\nexecute:\n  ${options}\n---`);

test.each([
  { when: "eval is false", cells: [code("#| label: slow\n#| eval: false\n1"), code("2")], run: [[1, false]] },
  { when: "eval is false in another comment", cells: [code("//| eval: false\n1")], run: [] },
  { when: "an R Markdown chunk has eval=FALSE", cells: [code("1", undefined, { eval: false })], run: [] },
  { when: "a Quarto chunk has it", cells: [code("1", undefined, { chunk_attributes: ", eval=FALSE" })], run: [] },
  { when: "the option stands below code", cells: [code("1\n#| eval: false")], run: [[0, false]] },
  { when: "error is true", cells: [code("#| error: true\n1")], run: [[0, true]] },
  {
    when: "a cell overrules the front matter",
    cells: [front("eval: false"), code("1"), code("#| eval: true\n2")],
    run: [[2, false]],
  },
  { when: "the front matter allows errors", cells: [front("error: true"), code("1")], run: [[1, true]] },
])("the cells that run, and whether they may fail, when $when", ({ cells, run }) => {
  const steps = stepsOf(parsed(ipynb(cells)), "/nb", {});
  expect(steps).toMatchObject(run.map(([index, mayFail]) => ({ index, mayFail })));
});
