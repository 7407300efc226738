// FUZZ_RUNS and FUZZ_SEED make a longer or another run.
import fc from "fast-check";
import { INLINE_LAYOUT, printJson } from "../../../src/notebook/json-printer.ts";
import { JsonReader, MAX_DEPTH, parseJson } from "../../../src/notebook/json-reader.ts";
import { Problem } from "../../../src/notebook/problem.ts";
import { readIpynb } from "../../../src/notebook/read-ipynb.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { code, ipynb, markdown, parsed } from "../../support/notebooks.ts";
import { problemOf } from "../../support/problems.ts";

const runs = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 1500) };
const REFUSED = Symbol("refused");

function attempt(read, expectedError) {
  try {
    return read();
  } catch (error) {
    if (error.name !== expectedError.name) throw error;
    return REFUSED;
  }
}

const TOKENS = [
  ...'{}[],:"\\ \n\t\r\0\x1f-+.0e19é/',
  ...["\\u", "\\ud83d", "\\u00e9", '\\"', "\\\\", "\ufeff", "\u00a0", "null", "true", "1e400", "[]", "{}", '""'],
  ...['"__proto__":1,', '"source":null,', '"outputs":7,', '"metadata":[],', '"id":1,', "x".repeat(40)],
];
const splice = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom("", ...TOKENS));
const mutated = (texts) =>
  fc.tuple(texts, fc.array(splice, { maxLength: 3 })).map(([text, splices]) => {
    const characters = [...text];
    for (const [at, length, token] of splices) characters.splice(at % (characters.length + 1), length, token);
    return characters.join("");
  });

const document = fc
  .tuple(fc.jsonValue({ maxDepth: 3, stringUnit: "binary" }), fc.constantFrom(0, 1, "\t"))
  .map(([value, indent]) => JSON.stringify(value, null, indent));
const soup = fc.string({ unit: fc.constantFrom(...TOKENS), maxLength: 8 });
const escapes = fc
  .string({ unit: fc.constantFrom("\\\\", '\\"', "a", "x".repeat(29), "\\", '"'), maxLength: 8 })
  .map((inside) => `["${inside}"]`);
const anyText = fc.oneof(mutated(document), soup, escapes);

test("a number keeps its spelling wherever it stands", () => {
  const number = fc.stringMatching(/^-?(0|[1-9]\d{0,22})(\.\d{1,3})?([eE][+-]?\d{1,3})?$/, { size: "medium" });
  fc.assert(
    fc.property(fc.constantFrom("N", "[N]", '["a",N,"b"]', '{"a":N}'), number, (frame, digits) => {
      const text = frame.replace("N", digits);
      expect(printJson(parseJson(text), INLINE_LAYOUT).replaceAll(" ", "")).toBe(text);
    }),
    runs,
  );
});

test("a value is read up to the limit of nesting and refused beyond it", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  expect(JSON.stringify(parseJson(nested(MAX_DEPTH)))).toBe(nested(MAX_DEPTH));
  expect(problemOf(() => parseJson(nested(MAX_DEPTH + 1))).message).toContain("nested more than");
});

test("the reader accepts just what JSON.parse accepts, with the same value", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      expect(attempt(() => JSON.stringify(parseJson(text)), Problem)).toBe(
        attempt(() => JSON.stringify(JSON.parse(text)), SyntaxError),
      );
    }),
    runs,
  );
});

test("stepping over a value ends where reading it ends", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const [reading, skipping] = [new JsonReader(Buffer.from(text)), new JsonReader(Buffer.from(text))];
      const skipped = attempt(() => skipping.skip().end, Problem);
      if (attempt(() => reading.value(), Problem) !== REFUSED) expect(skipped).toBe(reading.at);
    }),
    runs,
  );
});

describe("an indented notebook", () => {
  const NUMBERS = ["1", "0.5", "1.0", "1e3", "-0", "12345678901234567890", "NaN"];
  const CELLS = [
    markdown("# é\n[1.0, 2.0]", { tags: ["a"], scale: "NUMBER" }),
    code("x = '\\'\ny = {\n  }", "1\n", { nested: { deeper: ["NUMBER"] } }),
    {
      ...code("plot()"),
      outputs: [{ output_type: "display_data", data: { "a/json": { y: "NUMBER" } }, metadata: {} }],
    },
    code(""),
  ];
  /** Gives some lines another indent, so that a cell seems to close too early or too late. */
  const reindented = fc
    .tuple(fc.constantFrom(...NUMBERS), fc.array(fc.tuple(fc.nat(), fc.nat(4)), { maxLength: 12 }))
    .map(([number, changes]) => {
      const lines = ipynb(CELLS).replace('"kernelspec"', '"n": "NUMBER", $&').split("\n");
      for (const [at, indent] of changes)
        lines[at % lines.length] = " ".repeat(indent) + lines[at % lines.length].trim();
      return lines.join("\n").replaceAll('"NUMBER"', number);
    });
  const meaningOf = (text) => {
    const { cells, metadata } = parsed(text);
    const printed = (value) => printJson(value ?? null, INLINE_LAYOUT);
    const spelled = (bytes) => bytes && Buffer.from(bytes).toString().replace(/\n */g, "");
    return [
      printed(metadata),
      ...cells.map(({ origin, outputs, metadata: own, ...rest }) => ({
        ...rest,
        metadata: printed(own),
        outputs: spelled(outputs?.bytes),
        whole: spelled(origin.bytes.subarray(origin.start, origin.end)),
      })),
    ];
  };

  test("reads as it does on one line", () => {
    fc.assert(
      fc.property(reindented, (text) => expect(meaningOf(text)).toEqual(meaningOf(text.replace(/\n */g, "")))),
      { ...runs, numRuns: runs.numRuns / 3 },
    );
  });
});

const SAMPLES = [
  ipynb([markdown("# é\nb", { tags: ["a"] }), code("x = '\\'\ny", "1\n")], { indent: 0 }),
  ipynb([code("", "\x1b[0m")], { minor: 2 }),
  '{"nbformat":3,"worksheets":[{"cells":[{"cell_type":"heading","level":2,"source":["T"]},{"cell_type":"code",' +
    '"input":["1"],"outputs":[{"output_type":"pyout","prompt_number":1,"json":["{}"],"text":["1"]}]}]}]}',
];

test("a notebook that is cut off anywhere is called so", () => {
  const whole = Buffer.from(ipynb([markdown("é", { a: -1.5, b: true }), code("x", "1\n"), code("")]).trimEnd());
  const causes = Array.from({ length: whole.length - 1 }, (_, at) =>
    problemOf(() => readIpynb(whole.subarray(0, at + 1))),
  );
  expect(causes.filter(({ message }) => !message.startsWith("is cut off"))).toEqual([]);
});

test("a damaged notebook is refused, or else takes an edit and reads back with it", () => {
  let accepted = 0;
  fc.assert(
    fc.property(mutated(fc.constantFrom(...SAMPLES)), (text) => {
      const notebook = attempt(() => parsed(text), Problem);
      if (notebook === REFUSED) return;
      accepted++;
      if (notebook.origin) expect(Buffer.from(writeIpynb(notebook)).toString()).toBe(text);
      const cells = notebook.cells.map((cell) => ({ ...cell, source: `${cell.source}\né"` }));
      cells.push({ type: "code", source: "new", metadata: {} });
      const written = readIpynb(writeIpynb({ ...notebook, cells }));
      expect(written.cells.map(({ source }) => source)).toEqual(cells.map(({ source }) => source));
    }),
    runs,
  );
  expect(accepted).toBeGreaterThan(runs.numRuns / 10);
});

test.each([
  ["metadata", (deep) => ipynb([code("", undefined, { deep: "HERE" })]).replace('"HERE"', deep)],
  ["an output", (deep) => ipynb([code("", "HERE")]).replace('"HERE"', deep)],
])("nesting in %s is read up to the limit and refused beyond it", (_, notebookWith) => {
  const nested = (depth) => notebookWith("[".repeat(depth) + "]".repeat(depth));
  const { cells } = parsed(nested(MAX_DEPTH - 10));
  expect(readIpynb(writeIpynb({ cells, metadata: {} })).cells).toHaveLength(1);
  expect(problemOf(() => parsed(nested(1_000_000))).message).toBe(`is nested more than ${MAX_DEPTH} levels deep`);
});
