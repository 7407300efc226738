// Every notebook that is written from valid ones, whatever was typed, is valid by nbformat. SEED and RUNS choose others.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { allFormats, Problem, writeIpynb } from "../../src/formats/index.ts";
import { mergeNotebooks } from "../../src/merge/merge.ts";
import { patched } from "../../src/notebook/json.ts";
import { attempt } from "../../src/notebook/problem.ts";
import { schemaWarnings } from "../../src/notebook/schema-faults.ts";
import { agrees, applyText, notebookFromText, parseText } from "../../src/twin/text-form.ts";
import { edited, everydayCells, everydayEdit, fileOf } from "../support/everyday-edits.ts";
import { mutated } from "../support/mutations.ts";
import { code, ipynb, markdown, parsed, raw } from "../support/notebooks.ts";

const numRuns = Number(process.env.RUNS ?? 100);
const sample = (...parts) => fc.sample(fc.tuple(...parts), { seed: Number(process.env.SEED ?? 1), numRuns });

// `nbformat.validate` would mend missing and repeated ids before it looks.
const VALIDATE = `
import json, sys
from nbformat.validator import iter_validate
for line in sys.stdin:
    notebook = json.loads(json.loads(line))
    ids = [repr(cell["id"]) for cell in notebook["cells"] if "id" in cell]
    faults = [error.message for error in iter_validate(notebook)] + ["repeated id"] * (len(ids) - len(set(ids)))
    print(json.dumps(faults))
`;

function faultsIn(files) {
  const input = files.map((file) => `${JSON.stringify(file)}\n`).join("");
  const lines = execFileSync("python", ["-X", "utf8", "-c", VALIDATE], { input, encoding: "utf8", maxBuffer: 2 ** 30 })
    .trim()
    .split("\n");
  expect(lines).toHaveLength(files.length);
  return files.flatMap((file, i) => JSON.parse(lines[i]).map((fault) => ({ fault, file })));
}

const bytesOf = (notebook) => new TextDecoder().decode(writeIpynb(notebook));

/** Each of `makers` gives a file or is refused with a sentence. */
function expectValid(makers) {
  const files = makers.map(attempt).filter((result) => !(result instanceof Problem));
  expect(files.length).toBeGreaterThan(makers.length / 10);
  expect(faultsIn(files).slice(0, 1)).toEqual([]);
}

const loose = fc.constantFrom(
  "a",
  "a,b",
  "",
  "true",
  "auto",
  1,
  3.5,
  true,
  null,
  [],
  ["a", "a"],
  ["a", 1],
  [["a"]],
  {},
  { a: 1 },
);
const mapping = (keys, value = loose) => fc.dictionary(fc.constantFrom(...keys), value, { maxKeys: 2 });
const cellMetadata = mapping(["tags", "name", "format", "collapsed", "scrolled", "jupyter", "execution", "other"]);
const notebookMetadata = mapping(
  ["kernelspec", "language_info", "title", "authors", "orig_nbformat", "other"],
  fc.oneof(loose, mapping(["name", "display_name", "language", "codemirror_mode", "mimetype", "file_extension"])),
);
const minors = fc.constantFrom(0, 4, 5, 5);
const SHOW_ALL = { notebook_metadata_filter: "all", cell_metadata_filter: "all" };

test("nbformat finds the faults that it is asked about", () => {
  const file = fileOf([{ type: "code", source: "", metadata: { tags: "a" } }]);
  expect(faultsIn([file])).toHaveLength(1);
});

describe.each(allFormats().filter(({ name }) => name !== "pandoc" && name !== "marimo"))("from $name", (format) => {
  const dialect = { format, context: { extension: format.extensions[0], options: SHOW_ALL } };

  test("with any options and header, and the notebook is then in step", () => {
    const cases = sample(everydayCells, everydayEdit, cellMetadata, notebookMetadata, minors);
    expectValid(
      cases.flatMap(([cells, edit, options, header, minor]) => {
        const after = parsed(fileOf(edited(cells, edit), minor));
        const typed = after.cells.map((cell, i) =>
          i === edit.at % cells.length ? { ...cell, metadata: options } : cell,
        );
        const { text } = format.write(
          { ...after, cells: typed, metadata: { ...after.metadata, ...header } },
          dialect.context,
        );
        return [notebookFromText, (twin) => applyText(parsed(fileOf(cells, minor)), twin)].map((make) => () => {
          const twin = parseText(text, dialect);
          const file = bytesOf(make(twin));
          assert.ok(
            agrees(parsed(file), twin),
            `${JSON.stringify(parsed(file).metadata)} is not in step with\n${text}`,
          );
          return file;
        });
      }),
    );
  });

  test("with any damage", () => {
    const file = fileOf(
      ["markdown", "code"].map((type) => ({ type, source: "x", name: type, metadata: { tags: ["a"], name: "n" } })),
    );
    const texts = sample(mutated(format.write(parsed(file), dialect.context).text));
    const read = (text) => parseText(text.replace(/\r\n?/g, "\n"), dialect);
    expectValid(
      texts.flatMap(([text]) => [
        () => bytesOf(notebookFromText(read(text))),
        () => bytesOf(applyText(parsed(file), read(text))),
      ]),
    );
  });
});

test("with any update of the metadata", () => {
  expectValid(
    sample(everydayCells, notebookMetadata).map(([cells, update]) => () => {
      const notebook = parsed(fileOf(cells));
      return bytesOf({ ...notebook, metadata: patched(notebook.metadata, update) });
    }),
  );
});

test("from any merge, across versions of nbformat and types of cell", () => {
  const side = fc.tuple(fc.array(everydayEdit, { maxLength: 3 }), minors, fc.subarray(["a", "b", "c"]), fc.boolean());
  const versionOf = (cells, [edits, minor, tags, isRetyped]) => {
    const first = { ...cells[0], metadata: { tags }, type: isRetyped ? "markdown" : "code" };
    return parsed(fileOf(edits.reduce(edited, cells.with(0, first)), minor));
  };
  expectValid(
    sample(everydayCells, minors, side, side, fc.constantFrom("markers", "ours", "theirs")).map(
      ([cells, minor, ours, theirs, resolve]) =>
        () =>
          bytesOf(
            mergeNotebooks(parsed(fileOf(cells, minor)), versionOf(cells, ours), versionOf(cells, theirs), resolve)
              .notebook,
          ),
    ),
  );
});

test("a damaged notebook draws a warning just where nbformat refuses it", () => {
  const data = { "text/plain": ["7"], "application/json": { a: 1 } };
  const outputs = [
    { output_type: "stream", name: "stdout", text: "7" },
    { output_type: "display_data", data, metadata: {} },
    { output_type: "execute_result", data, metadata: {}, execution_count: 1 },
    { output_type: "error", ename: "E", evalue: "", traceback: ["line"] },
  ];
  const cells = [
    { ...markdown("a"), attachments: { "a.png": { "image/png": "AAAA" } } },
    { ...code("x", "", { tags: ["a"] }), outputs },
    raw("r"),
  ];
  const objectsIn = (value) =>
    value && typeof value === "object" ? [value, ...Object.values(value).flatMap(objectsIn)] : [];
  const key = fc.constantFrom(
    "id",
    "outputs",
    "execution_count",
    "attachments",
    "name",
    "title",
    "authors",
    "jupyter",
    "execution",
    "other",
  );
  const value = fc.oneof(loose, fc.constantFrom(undefined, undefined, "c0", -1, "stream"));
  const damages = sample(
    fc.array(fc.tuple(fc.nat(5), fc.nat(), fc.oneof(fc.nat(), key), value), { minLength: 20, maxLength: 20 }),
  );
  const files = damages.flat(2).flatMap(([minor, where, which, fresh]) => {
    const whole = JSON.parse(ipynb(cells, { minor }));
    const objects = objectsIn(whole);
    const object = objects[where % objects.length];
    const names = Object.keys(object);
    const name = typeof which === "string" ? which : names[which % names.length];
    // nbformat cannot choose a schema without these.
    if (name === undefined || name.startsWith("nbformat")) return [];
    object[name] = fresh;
    const file = JSON.stringify(whole, null, 1);
    return attempt(() => parsed(file)) instanceof Problem ? [] : file;
  });
  const refused = new Map(faultsIn(files).map(({ file, fault }) => [file, fault]));
  const verdicts = files.map((file) => ({
    theirs: refused.get(file),
    ours: schemaWarnings(parsed(file), "nb")[0]?.message,
  }));
  expect(verdicts.filter(({ theirs }) => !theirs).length).toBeGreaterThan(files.length / 10);
  expect(verdicts.filter(({ theirs }) => theirs).length).toBeGreaterThan(files.length / 10);
  expect(verdicts.filter(({ theirs, ours }) => !theirs !== !ours).slice(0, 5)).toEqual([]);
});
