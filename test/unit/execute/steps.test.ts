import { stepsOf } from "../../../src/execute/steps.ts";
import { code, ipynb, parsed } from "../../support/notebooks.ts";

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
