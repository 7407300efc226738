import fc from "fast-check";
import { jupyterFormat } from "../../../src/formats/jupyter.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { decodeText, encodeNewText } from "../../../src/workspace/encoding.ts";
import { code, ipynb, markdown, parsed, raw } from "../../support/notebooks.ts";
import { problemOf } from "../../support/problems.ts";

const context = { extension: ".jupyter" };
const write = (json) => jupyterFormat.write(parsed(json), context);
const read = (text) => jupyterFormat.read(text, context);
const asJson = (text) => Buffer.from(writeIpynb(read(text).notebook)).toString();
const HEAD = "nbformat 4\nnbformat_minor 4\n";

/** Jupyter takes a list of lines and one string for the same. */
const meaning = (json) =>
  JSON.parse(json, (key, value) => (/^(source|text|text\/.*)$/.test(key) ? [value].flat().join("") : value));

test("cells, counts, streams and metadata are laid out as the format's documentation shows", () => {
  const cells = [markdown("# Tides\n\nHigh.", { tags: ["a"] }), code("print(1)", "1\n"), code(""), raw("x\n")];
  const json = ipynb(cells, { minor: 4 });
  const { text } = write(json);
  expect(text.slice(0, text.indexOf("notebook_metadata"))).toBe(
    `${HEAD}markdown\n    # Tides\n    \n    High.\n cell_metadata\n    {\n     "tags": [\n      "a"\n     ]\n    }\n` +
      "code 1\n    print(1)\n stream stdout\n    1\ncode\nraw\n    x\n    \n",
  );
  expect(asJson(text)).toBe(json);
});

test("an editor that trims the indentation of empty lines changes nothing", () => {
  const json = ipynb([code("a\n\nb\n", "1\n\n2\n")]);
  expect(asJson(write(json).text.replace(/ +$/gm, ""))).toBe(json);
});

test("numbers keep their spelling", () => {
  const json = ipynb([code("", undefined, { n: "N" })]).replace('"N"', "1.0");
  expect(asJson(write(json).text)).toBe(json);
});

const PIECES = ["a", "\n", "\n", " ", "    ", "\r", "\r\n", "\x1b[31m", "\0", "\ud83d", "🌊", "\\r", "\\", "\u2028"];
const text = fc.string({ unit: fc.constantFrom(...PIECES, "code", " stream", "   -", "   escaped"), maxLength: 6 });
const json = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));
const object = fc.dictionary(fc.constantFrom("tags", "é", "a b"), json, { maxKeys: 2 });
const count = fc.option(fc.nat(3));
const bundle = fc.record({ "text/plain": text, "image/png": text, "application/json": json }, { requiredKeys: [] });
const typed = (key, type, fields, optional = {}) =>
  fc.record({ [key]: fc.constant(type), ...fields, ...optional }, { requiredKeys: [key, ...Object.keys(fields)] });
const output = fc.oneof(
  typed("output_type", "stream", { name: fc.constantFrom("stdout", "stderr"), text }),
  typed("output_type", "error", { ename: text, evalue: text, traceback: fc.array(text, { maxLength: 3 }) }),
  typed("output_type", "display_data", { data: bundle, metadata: object }, { transient: object }),
  typed("output_type", "execute_result", { data: bundle, metadata: object, execution_count: count }),
);
const common = { source: text, metadata: object };
const attachments = fc.dictionary(fc.oneof(fc.constant("a b.png"), text), bundle, { maxKeys: 2 });
const cell = fc.oneof(
  typed("cell_type", "code", { ...common, execution_count: count, outputs: fc.array(output, { maxLength: 3 }) }),
  typed("cell_type", "markdown", common, { attachments }),
  typed("cell_type", "raw", common),
);
const notebook = fc
  .tuple(fc.array(cell, { maxLength: 4 }), object, fc.constantFrom(2, 5))
  .map(([cells, metadata, minor]) => ipynb(cells, { metadata, minor }));

test("any notebook comes back whole from a file: outputs, escapes, attachments and ids", () => {
  fc.assert(
    fc.property(notebook, (original) => {
      const saved = decodeText(encodeNewText(write(original).text)).text;
      expect(meaning(asJson(saved))).toEqual(meaning(original));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("the reader and the writer agree on where each cell stands", () => {
  fc.assert(
    fc.property(notebook, (original) => {
      const { text, spans } = write(original);
      expect(read(text).spans).toEqual(spans);
    }),
    { seed: 2, numRuns: 200 },
  );
});

test.each([
  ["code\n    x\n", /expected "nbformat 4"/, 1],
  ["nbformat 3\nnbformat_minor 0\n", /is not 4/, 1],
  [`${HEAD}code\n    x\ny = 1\n`, /found "y = 1"/, 5],
  [`${HEAD}code\n\tx\n`, /expected a cell/, 4],
  [`${HEAD}code one\n`, /no whole number/, 3],
  [`${HEAD}markdown # Title\n`, /more text on its line/, 3],
  [`${HEAD}markdown\n stream stdout\n`, /expected a cell/, 4],
  [`${HEAD}code\n display_data\n    lost\n`, /belongs to nothing/, 4],
  [`${HEAD}code\n cell_metadata\n    {\n    oops}\n`, /not valid JSON/, 6],
  [`${HEAD}notebook_metadata\n    {}\ncode\n`, /stands below/, 5],
])("%j is refused with its line", (text, cause, line) => {
  expect(problemOf(() => read(text))).toMatchObject({ message: expect.stringMatching(cause), line });
});
