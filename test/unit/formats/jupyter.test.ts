import fc from "fast-check";
import { jupyterFormat } from "../../../src/formats/jupyter/jupyter.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { decodeText, encodeNewText } from "../../../src/system/encoding.ts";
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
      "code 1\n    print(1)\n stream stdout\n    1\n    \ncode\nraw\n    x\n    \n",
  );
  expect(asJson(text)).toBe(json);
});

test("an editor that trims the indentation of empty lines changes nothing", () => {
  const json = ipynb([code("a\n\nb\n", "1\n\n2\n")]);
  expect(asJson(write(json).text.replace(/ +$/gm, ""))).toBe(json);
});

const withOutputs = (...outputs) => ({ ...code("x"), execution_count: 1, outputs });
const stream = (text) => ({ name: "stdout", output_type: "stream", text });
const display = (data, metadata = {}) => ({ data, metadata, output_type: "display_data" });
const result = (count) => ({
  ...display({ "text/plain": "7" }),
  execution_count: count,
  output_type: "execute_result",
});
const error = (traceback, ename = "E") => ({ ename, evalue: "v", output_type: "error", traceback });
const RUN = "code 1\n    x\n";

test.each([
  ["a stream with a last line end", withOutputs(stream("a\n")), `${RUN} stream stdout\n    a\n    \n`],
  ["a stream without", withOutputs(stream("a")), `${RUN} stream stdout\n    a\n`],
  [
    "MIME types and output metadata",
    withOutputs(display({ "application/json": [], "image/png": "AA\n" }, { w: 1 })),
    `${RUN} display_data\n   application/json\n    []\n   image/png\n    AA\n    \n  output_metadata\n    {\n     "w": 1\n    }\n`,
  ],
  [
    "a value of line ends",
    withOutputs(display({ "text/plain": "\n\n" })),
    `${RUN} display_data\n   text/plain\n    \n    \n`,
  ],
  ["a result", withOutputs(result(1)), `${RUN} execute_result\n   text/plain\n    7\n`],
  [
    "a result with a count of its own",
    withOutputs(result(null)),
    `${RUN} execute_result\n   text/plain\n    7\n  output_metadata\n    {\n     "nbpair.execution_count": null\n    }\n`,
  ],
  [
    "a traceback",
    withOutputs(error(["\x1b[31ma", "b\n"])),
    `${RUN} error E\n    v\n  traceback\n    \x1b[31ma\n   -\n    b\n    \n`,
  ],
  ["an empty traceback", withOutputs(error([])), `${RUN} error E\n    v\n  traceback\n`],
  [
    "a progress bar",
    withOutputs(stream("1\r2\\r")),
    `${RUN} stream stdout\n    1␍2\\r\n cell_metadata\n    {"nbpair.characters": {"␍": "\\r"}}\n`,
  ],
  ["Windows line ends", raw("a\r\nb"), 'raw\n    a\n    b\n cell_metadata\n    {"nbpair.crlf": true}\n'],
  [
    "a negative count",
    { ...withOutputs(), execution_count: -1 },
    'code\n    x\n cell_metadata\n    {"nbpair.execution_count": -1}\n',
  ],
  [
    "an attachment",
    { ...markdown("m"), attachments: { "a b.png": { "image/png": "AA" } } },
    "markdown\n    m\n attachment a b.png\n   image/png\n    AA\n",
  ],
])("the layout of %s", (_, cell, expected) => {
  const json = ipynb([cell], { minor: 4, metadata: { kernelspec: undefined } });
  expect(write(json).text).toBe(HEAD + expected);
  expect(meaning(asJson(HEAD + expected))).toEqual(meaning(json));
});

test("a tilde also stands between frames", () => {
  const [cell] = read(`${HEAD}${RUN} error E\n    v\n  traceback\n    a\n   ~\n    b\n`).notebook.cells;
  expect(cell.outputs.decode()).toEqual([error(["a", "b"])]);
});

test("stand-ins still hold after the source is edited and an output is removed", () => {
  const { text } = write(ipynb([withOutputs(result(1), stream("1\r2"))]));
  const [cell] = read(text.replace("    x\n execute_result\n   text/plain\n    7\n", '    "\\r"\n')).notebook.cells;
  expect([cell.source, cell.outputs.decode()]).toEqual(['"\\r"', [stream(["1\r", "2"])]]);
});

test("numbers keep their spelling", () => {
  const json = ipynb([code("", undefined, { n: "N" })]).replace('"N"', "1.0");
  expect(asJson(write(json).text)).toBe(json);
});

const PIECES = [
  "a",
  "\n",
  "\n",
  " ",
  "    ",
  "\r",
  "\r\n",
  "\x1b[31m",
  "\0",
  "\ud83d",
  "🌊",
  "\\r",
  "\\",
  "\u2028",
  "\f",
  "\x85",
  "␍",
  "\u{f0000}",
];
const text = fc.string({ unit: fc.constantFrom(...PIECES, "code", " stream", "   -", "   ~"), maxLength: 6 });
const json = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));
const object = fc.dictionary(fc.constantFrom("note", "é", "a b"), json, { maxKeys: 2 });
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

test("any notebook is written with the format's own headings, and no line end but \\n", () => {
  const heading =
    /^(nbformat(_minor)? \d+|code( \d+)?|markdown|raw|notebook_metadata| (stream|error|attachment) \S.*| display_data| execute_result| cell_metadata| {2}output_metadata| {2}traceback| {3}-| {3}\w+\/\w+)$/;
  fc.assert(
    fc.property(notebook, (original) => {
      const { text } = write(original);
      expect([..."\r\f\x85\u2028"].filter((end) => text.includes(end))).toEqual([]);
      const headings = text.split("\n").filter((line) => line !== "" && !line.startsWith("    "));
      expect(headings.filter((line) => !heading.test(line))).toEqual([]);
    }),
    { seed: 3, numRuns: 200 },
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
  [`${HEAD}code\n execute_result 3\n`, /more text on its line/, 4],
  [`${HEAD}code\n cell_metadata\n    {\n    oops}\n`, /not valid JSON/, 6],
  [`${HEAD}notebook_metadata\n    {}\ncode\n`, /stands below/, 5],
])("%j is refused with its line", (text, cause, line) => {
  expect(problemOf(() => read(text))).toMatchObject({ message: expect.stringMatching(cause), line });
});
