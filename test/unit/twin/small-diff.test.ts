// The small-diff promise, for every format that needs no other program.
import fc from "fast-check";
import { allFormats, findFormat } from "../../../src/formats/registry.ts";
import { Problem } from "../../../src/notebook/problem.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { normaliseLineEnds } from "../../../src/system/line-ends.ts";
import { agrees, applyText, notebookFromText, parseText, updateText } from "../../../src/twin/text-form.ts";
import { code, ipynb, markdown, parsed, raw } from "../../support/notebooks.ts";

const BY_PROGRAM = ["pandoc", "marimo"];
const dialects = allFormats()
  .filter(({ name }) => !BY_PROGRAM.includes(name))
  .map((format) => {
    const extension = format.extensions.includes(".py") ? ".py" : format.extensions[0];
    return [`${extension.slice(1)}:${format.name}`, { format, context: { extension } }];
  });
const VARIANTS = [
  ["percent", ".py", { cell_markers: '"""' }],
  ["percent", ".cpp", {}],
  ["percent", ".ml", {}],
  ["light", ".py", { cell_markers: "{{{,}}}" }],
  ["light", ".jl", { notebook_metadata_filter: "-all", cell_metadata_filter: "-all" }],
  ["markdown", ".md", { split_at_heading: true }],
].map(([name, extension, options]) => [
  `${extension.slice(1)}:${name} ${JSON.stringify(options)}`,
  { format: findFormat(extension, name), context: { extension, options } },
]);

const AWKWARD = [
  ...["", "", "  ", "x = 1", "x = 1", "def f():", "    return 1", "# note", "#tight", "# Title", "naïve 🌊  "],
  ...["# %%", "# %% [markdown]", "# +", "# -", "```", "```python", "~~~", "+++", "---", '"""', "'''", "#' prose"],
  ...["%time f()", "# %time f()", "!ls", "%%bash", "f?", "<!-- #region -->", "%matplotlib inline"],
];
const lines = fc.array(fc.constantFrom(...AWKWARD), { maxLength: 3 });
const shape = fc.record({
  type: fc.constantFrom("code", "code", "markdown", "raw"),
  above: lines,
  below: lines,
  isMarked: fc.constantFrom(true, true, true, false),
  end: fc.constantFrom("\n", "\n", "\n", "\n", "\r\n", "\r"),
  metadata: fc.constantFrom({}, {}, { tags: ["a"] }, { scrolled: true }, { note: { deep: [1, null] } }),
});
const shapes = fc.array(shape, { minLength: 1, maxLength: 5 });
const wordOf = (n) => `word${n}q`;

function fileOf(list) {
  const cells = list.map(({ type, above, below, isMarked, end, metadata, n }, i) => {
    const own = isMarked ? [`value${n ?? i} = load(${wordOf(n ?? i)})`] : [];
    const source = [...above, ...own, ...below].join(end);
    return type === "code" ? code(source, `out ${n ?? i}\n`, metadata) : { markdown, raw }[type](source, metadata);
  });
  return ipynb(cells);
}

const bytesOf = (notebook) => new TextDecoder().decode(writeIpynb(notebook));

test("an edit in cells that a stray quote makes Markdown read as others", () => {
  const dialect = { format: findFormat(".md", "markdown"), context: { extension: ".md" } };
  const file = ipynb([code('a = 1\n"""', "1"), code('"""\n```python\nb = word', "2"), code("c = 3", "3")]);
  const text = dialect.format.write(parsed(file), dialect.context).text.replace("word", "edited");
  expect(bytesOf(applyText(parsed(file), parseText(text, dialect)))).toBe(file.replace("word", "edited"));
});

describe.each([...dialects, ...VARIANTS])("%s", (name, dialect) => {
  // Formats share most of their code, so each gets other notebooks. SEED and RUNS choose more.
  const seed = Number(process.env.SEED ?? 3) + [...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  const holds = (...args) => fc.assert(fc.property(...args), { seed, numRuns: Number(process.env.RUNS ?? 15) });

  /** A format may refuse a text, as MyST does one whose cell starts with a broken block of options. */
  function read(text) {
    try {
      return parseText(normaliseLineEnds(text).text, dialect);
    } catch (error) {
      fc.pre(!(error instanceof Problem));
      throw error;
    }
  }
  const twinOf = (file) => read(dialect.format.write(parsed(file), dialect.context).text);

  test("a word edited on either side is all that changes on the other", () => {
    holds(shapes, fc.nat(), (list, n) => {
      const [file, word] = [fileOf(list), wordOf(n % list.length)];
      const twin = twinOf(file);
      const notebook = parsed(file);
      expect(applyText(notebook, twin)).toBe(notebook);
      expect(updateText(twin, notebook)).toBe(twin.text);

      fc.pre(twin.notebook.cells.some(({ source }) => source.includes(word)));
      const [editedFile, editedText] = [file.replace(word, "edited"), twin.text.replace(word, "edited")];
      expect(agrees(notebook, read(editedText))).toBe(false);
      expect(bytesOf(applyText(notebook, read(editedText)))).toBe(editedFile);
      expect(updateText(twin, parsed(editedFile))).toBe(editedText);
    });
  });

  test("after any change of the notebook's cells, one run brings either side in step", () => {
    holds(shapes, shapes, fc.array(fc.nat(), { maxLength: 6 }), (old, fresh, picks) => {
      const pool = [...old, ...fresh].map((one, n) => ({ ...one, n }));
      const [before, after] = [fileOf(old), fileOf(picks.map((n) => pool[n % pool.length]))];
      const [oldTwin, newTwin] = [twinOf(before), twinOf(after)];
      expect(agrees(parsed(after), parseText(updateText(oldTwin, parsed(after)), dialect))).toBe(true);
      expect(agrees(parsed(bytesOf(applyText(parsed(before), newTwin))), newTwin)).toBe(true);
    });
  });

  test("after any lines are typed into the text, one run brings the notebook in step", () => {
    holds(shapes, fc.array(fc.tuple(fc.nat(), fc.nat(1), lines), { maxLength: 3 }), (list, edits) => {
      const file = fileOf(list);
      const twin = twinOf(file);
      const typed = twin.text.split("\n");
      const top = twin.spans?.[0]?.start ?? 0;
      for (const [at, count, added] of edits) typed.splice(top + (at % (typed.length - top + 1)), count, ...added);
      const edited = read(typed.join("\n"));
      for (const notebook of [applyText(parsed(file), edited), notebookFromText(edited)]) {
        expect(agrees(parsed(bytesOf(notebook)), edited)).toBe(true);
      }
      expect(agrees(parsed(file), parseText(updateText(edited, parsed(file)), dialect))).toBe(true);
    });
  });
});
