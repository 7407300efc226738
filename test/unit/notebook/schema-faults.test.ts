import { schemaWarnings } from "../../../src/notebook/schema-faults.ts";
import { code, ipynb, markdown, parsed, tides } from "../../support/notebooks.ts";

const warnings = (file) => schemaWarnings(parsed(file), "nb.ipynb");
const withOutput = (output) => ({ ...code("x"), outputs: [output] });

test.each([0, 4, 5, 6])("a valid notebook of nbformat 4.%i gets no warning", (minor) => {
  const json = withOutput({ output_type: "display_data", data: { "application/geo+json": { a: 1 } }, metadata: {} });
  expect(warnings(ipynb([...tides(), json], { minor }))).toEqual([]);
});

test.each([
  [{ ...code("x"), id: "c0" }, 'cell 1 has the id "c0" too'],
  [{ ...code("x"), id: undefined }, 'this code cell lacks "id"'],
  [{ ...code("x"), id: "load data" }, 'the id "load data" is not 1 to 64 letters'],
  [{ ...code("x"), outputs: undefined }, 'this code cell lacks "outputs"'],
  [{ ...code("x"), execution_count: "1" }, '"execution_count", which must be a whole number or null'],
  [{ ...markdown("x"), outputs: [] }, 'this markdown cell may not have "outputs"'],
  [markdown("x", { tags: "a" }), '"tags" must be a list'],
  [withOutput({ output_type: "stream", text: "7" }), 'an output of the type stream that lacks "name"'],
  [withOutput({ output_type: "result" }), 'an output of the unknown type "result"'],
  [withOutput({ output_type: "display_data", data: { "text/plain": 7 }, metadata: {} }), '"text/plain", which must be'],
])("the cell %j is named: %s", (cell, cause) => {
  expect(warnings(ipynb([markdown("Top"), cell]))).toMatchObject([
    {
      kind: "invalid-notebook",
      severity: "warning",
      file: "nb.ipynb",
      cell: 2,
      message: expect.stringContaining(cause),
    },
  ]);
});

test("many faults make one warning, which counts them", () => {
  const file = ipynb(tides()).replace('"nbformat_minor": 5', '"nbformat_minor": 4');
  expect(warnings(file)).toMatchObject([{ cell: 1, message: expect.stringMatching(/it is 4, and 3 more cells have/) }]);
});

test("a fault of the notebook itself names no cell", () => {
  const file = ipynb(tides(), { metadata: { kernelspec: { name: "python3" } } });
  expect(warnings(file)).toMatchObject([{ cell: undefined, message: expect.stringContaining('"kernelspec"') }]);
});
