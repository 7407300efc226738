import { notebookSettings, unhonouredSettings } from "../../../src/execute/notebook-settings.ts";
import { code, ipynb, parsed } from "../../support/notebooks.ts";

test.each([
  [{ execution: { allow_errors: true, timeout: 90 } }, { allow_errors: true, timeout: 90 }],
  [{ execution: { timeout: null } }, { timeout: 0 }],
  [{ execution: { timeout: 90 }, mystnb: { execution_timeout: 5 } }, { timeout: 5 }],
])("a notebook with %j is run with %j", (metadata, expected) => {
  expect(notebookSettings(metadata)).toEqual(expected);
});

test("a setting of the wrong type is named", () => {
  expect(() => notebookSettings({ execution: { timeout: "long" } })).toThrow("execution.timeout must be a number");
});

test("settings about execution that have no effect are named", () => {
  const mystnb = { execution_cache_path: "x", execution_timeout: 3, execution_show_tb: true, merge_streams: true };
  const cells = [code("1", undefined, { mystnb: { execution_raise_on_error: false } })];
  const notebook = parsed(ipynb(cells, { metadata: { mystnb, execution: { timeout: 1, cwd: "a" } } }));
  expect(unhonouredSettings(notebook, "/nb").map(({ cell, message }) => [cell, message.split(/[ ,]/)[1]])).toEqual([
    [undefined, "execution.cwd"],
    [undefined, "mystnb.execution_cache_path"],
    [1, "mystnb.execution_raise_on_error"],
  ]);
});
