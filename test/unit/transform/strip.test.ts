import { strippedBytes } from "../../../src/commands/strip/bytes.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { guard } from "../../../src/transform/guards.ts";
import { stripHidden } from "../../../src/transform/strip-hidden.ts";
import { sparingOutputs, strip } from "../../../src/transform/strip.ts";
import { code, ipynb, KERNEL, markdown, parsed, raw } from "../../support/notebooks.ts";

const strippedText = (text, settings?) => Buffer.from(writeIpynb(strip(parsed(text), settings))).toString();
const stripped = (cells, settings?, metadata?) => JSON.parse(strippedText(ipynb(cells, { metadata }), settings));
const kept = (...args) => stripped(...args).cells.map((cell) => cell.outputs.length);

const RESULT = { data: { "text/plain": ["7"] }, execution_count: 3, metadata: {}, output_type: "execute_result" };
const ERROR = { ename: "KeyError", evalue: "'depth'", output_type: "error", traceback: [] };
const STDERR = { name: "stderr", output_type: "stream", text: ["careful\n"] };
const ran = (count, outputs = [], metadata = {}) => ({ ...code("f()"), execution_count: count, outputs, metadata });

describe("strip", () => {
  test("leaves the file that Jupyter would have saved before any run, ids and all", () => {
    const noisy = ipynb([markdown("Tides"), code("f()", "7\n", { scrolled: true, execution: { a: 1 }, tags: ["t"] })], {
      metadata: { widgets: { state: {} } },
    });
    expect(strippedText(noisy)).toBe(ipynb([markdown("Tides"), code("f()", undefined, { tags: ["t"] })]));
  });

  test("keeps the layout, the spelling of numbers, the line ends and the encoding", async () => {
    const file = (cell) => {
      const text = ipynb([cell], { indent: 2, metadata: { zoom: 12345 } }).replace("12345", "1.0");
      return Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
    };
    expect(Buffer.from(await strippedBytes(file(code("é", "7\n")), strip))).toEqual(file(code("é")));
  });

  test("a cell's wish outranks the notebook's and the option", () => {
    const wishes = [{}, { tags: ["keep_output"] }, { keep_output: true }, { keep_output: false }, { init_cell: true }];
    const cells = wishes.map((metadata) => code("f()", "7\n", metadata));
    expect(kept(cells)).toEqual([0, 1, 1, 0, 1]);
    expect(kept(cells, { strip_init_cells: true })).toEqual([0, 1, 1, 0, 0]);
    expect(kept(cells, { keep_output: true })).toEqual([1, 1, 1, 0, 1]);
    expect(kept(cells, {}, { keep_output: true })).toEqual([1, 1, 1, 0, 1]);
  });

  test("a cell that asks for both is refused", () => {
    expect(() => stripped([code("f()", "7", { tags: ["keep_output"], keep_output: false })])).toThrow(/keep_output/);
  });

  test("a kept output loses its count unless counts are kept", () => {
    const counts = (settings) => {
      const [cell] = stripped([ran(3, [RESULT])], settings).cells;
      return [cell.execution_count, cell.outputs[0].execution_count];
    };
    expect(counts({ keep_output: true })).toEqual([null, null]);
    expect(counts({ keep_output: true, keep_count: true })).toEqual([3, 3]);
  });

  test("keeps outputs by size and by type", () => {
    expect(kept([code("a", "x".repeat(988)), code("b", "x".repeat(989))], { max_size: "1k" })).toEqual([1, 0]);
    const types = (settings) =>
      stripped([ran(1, [RESULT, ERROR, STDERR])], settings).cells[0].outputs.map((output) => output.output_type);
    expect(types({ keep_output_type: ["error", "stream:stdout"] })).toEqual(["error"]);
    expect(types({ keep_output: true, drop_output_type: ["stream:stderr"] })).toEqual(["execute_result", "error"]);
  });

  test("drops empty and tagged cells, and the others keep their ids", () => {
    const cells = [code(" \n"), markdown("Answer", { tags: ["solution"] }), code("f()")];
    const left = stripped(cells, { drop_empty_cells: true, drop_tagged_cells: ["solution"] }).cells;
    expect(left.map(({ id }) => id)).toEqual(["c2"]);
  });

  test("removes extra keys, also those with dots in them, and spares the ones asked for", () => {
    const cell = code("f()", undefined, { "vnd.app.v1": { nuid: 1, title: "t" }, scrolled: true });
    const settings = {
      extra_keys: ["metadata.colab.provenance", "cell.metadata.vnd.app.v1.nuid"],
      keep_metadata_keys: ["cell.metadata.scrolled"],
    };
    const { cells, metadata } = stripped([cell], settings, { colab: { name: "n", provenance: [] } });
    expect(metadata.colab).toEqual({ name: "n" });
    expect(cells[0].metadata).toEqual({ "vnd.app.v1": { title: "t" }, scrolled: true });
    expect(() => stripped([cell], { extra_keys: ["colab"] })).toThrow(/names no metadata/);
  });

  test.each([markdown, raw])("leaves no trace of a run on a code cell that was turned into another kind", (kind) => {
    for (const left of [code("Notes", "7\n"), { ...ran(null, [RESULT]), source: ["Notes"] }]) {
      const text = ipynb([{ ...left, ...kind("Notes") }]);
      expect(strippedText(text)).toBe(ipynb([kind("Notes")]));
      expect(strippedText(text, { keep_output: true })).toBe(text);
    }
  });

  test("removes attachments when asked: all of them, empty ones too, or one by name", () => {
    const [image, SHOWN] = [{ "image/png": "AAAA" }, "![](attachment:a.png) ![](attachment:b.png)"];
    const pasted = (attachments) => ({ ...markdown(SHOWN), attachments });
    const cells = [pasted({ "a.png": image, "b.png": image }), pasted({})];
    const all = { extra_keys: ["cell.attachments"] };
    expect(strippedText(ipynb(cells), all)).toBe(ipynb([markdown(SHOWN), markdown(SHOWN)]));
    expect(strippedText(ipynb(cells), { extra_keys: ["cell.attachments.a.png"] })).toBe(
      ipynb([pasted({ "b.png": image }), pasted({})]),
    );
    for (const settings of [{}, sparingOutputs(all)]) expect(strippedText(ipynb(cells), settings)).toBe(ipynb(cells));
  });

  test("evens out a Python kernel's name, and any language's version", () => {
    const normal = (kernelspec) =>
      stripped([], { normalize_kernel: true }, { kernelspec, language_info: { name: "x", version: "3.1" } }).metadata;
    const r = { display_name: "R 4", language: "R", name: "ir4" };
    expect(normal({ ...KERNEL, name: "mine", display_name: ".venv" }).kernelspec).toEqual(KERNEL);
    expect(normal(r)).toEqual({ kernelspec: r, language_info: { name: "x" } });
  });
});

describe("beside a twin that is not stripped", () => {
  const mine = { ...KERNEL, name: "mine" };
  const given = { kernelspec: mine, colab: { name: "n", provenance: [] }, widgets: {} };
  const settings = { normalize_kernel: true, extra_keys: ["metadata.colab"], drop_empty_cells: true };
  const hidden = (options) => {
    const cells = [code("", "7\n", { hidden: true, scrolled: true })];
    return stripHidden(parsed(ipynb(cells, { metadata: given })), settings, options);
  };

  test.each([
    [{}, { kernelspec: mine }, { hidden: true }],
    [{ notebook_metadata_filter: "-all", cell_metadata_filter: "-all" }, { kernelspec: KERNEL }, {}],
    [{ notebook_metadata_filter: "colab.name" }, { kernelspec: mine, colab: { name: "n" } }, { hidden: true }],
    [{ notebook_metadata_filter: "all", cell_metadata_filter: "all" }, given, { hidden: true, scrolled: true }],
  ])("under the filters %j, what the twin shows stays", (options, ofNotebook, ofCell) => {
    const { metadata, cells } = hidden(options);
    expect([metadata, cells[0].metadata, cells[0].outputs.isEmpty]).toEqual([ofNotebook, ofCell, true]);
  });
});

describe("guards", () => {
  const objections = (cells, settings) => guard(parsed(ipynb(cells)), settings).map(({ kind, cell }) => [kind, cell]);

  test("name each cell with too much output", () => {
    const cells = [code("a", "x"), code("b", "x".repeat(2000))];
    expect(objections(cells, { max_output_size: "1k" })).toEqual([["output-too-large", 2]]);
    expect(() => objections(cells, { max_output_size: "big" })).toThrow(/not a size/);
  });

  test("name an error unless the cell expects it", () => {
    const cells = [ran(1, [ERROR], { tags: ["raises-exception"] }), ran(2, [STDERR]), ran(3, [STDERR, ERROR])];
    expect(objections(cells, { forbid_errors: true })).toEqual([["error-output", 3]]);
    expect(objections(cells, {})).toEqual([]);
  });

  test("let pass the errors that a run lets pass, also of a cell that is skipped since", () => {
    const quarto = { ...ran(1, [ERROR]), source: ["#| error: true\n", "1 / 0"] };
    const skipped = ran(2, [ERROR], { tags: ["raises-exception", "skip-execution"] });
    expect(objections([quarto, skipped], { forbid_errors: true })).toEqual([]);
  });

  test("allow gaps and unrun cells, and name the first step back", () => {
    const run = (...counts) => counts.map((count) => ran(count));
    expect(objections(run(2, null, 5), { require_order: true })).toEqual([]);
    expect(objections(run(1, 5, 3, 2), { require_order: true })).toEqual([["out-of-order", 3]]);
  });
});
