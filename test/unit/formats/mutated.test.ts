// Each parser gives a damaged file a result or a sentence, and so does all that is then done with the result.
import assert from "node:assert/strict";
import fc from "fast-check";
import { checkShape } from "../../../src/config/check-shape.ts";
import { parseToml } from "../../../src/config/parse-toml.ts";
import { NBPAIR_KEYS } from "../../../src/config/settings.ts";
import { allFormats, detectFormat, Problem, writeIpynb, writeText } from "../../../src/formats/index.ts";
import { parseFormatSpecs } from "../../../src/formats/spec.ts";
import { mergeNotebooks } from "../../../src/merge/merge.ts";
import { attempt } from "../../../src/notebook/problem.ts";
import { lossyCells } from "../../../src/twin/lossy-cells.ts";
import { applyText, parseText, updateText } from "../../../src/twin/text-form.ts";
import { mutated } from "../../support/mutations.ts";
import { code, ipynb, markdown, parsed, raw } from "../../support/notebooks.ts";

const FILE = ipynb(
  [
    raw("---\ntitle: Tides\n---"),
    {
      ...markdown("# Tides\n\n![](attachment:a.png)\n```\n%% x\n```", { n: 1.5 }),
      attachments: { "a.png": { "image/png": "QQ==" } },
    },
    code("%time x = 1\n\ndef f():\n    return 'é'", "1\n", {
      tags: ["a", "b"],
      name: "load",
      deep: { k: [null, true] },
    }),
    code("%%bash\nls", "a\r"),
  ],
  { metadata: { jupytext: { formats: "ipynb,py", notebook_metadata_filter: "all" }, authors: [{ name: "Ann" }] } },
);
const NBFORMAT_3 = JSON.stringify(
  {
    metadata: { name: "old" },
    nbformat: 3,
    worksheets: [
      {
        cells: [
          { cell_type: "heading", level: 2, source: ["Tides"] },
          {
            cell_type: "code",
            input: ["x"],
            collapsed: false,
            outputs: [{ output_type: "pyout", json: ["[1]"], text: ["1"], prompt_number: 1 }],
          },
        ],
      },
    ],
  },
  null,
  1,
);

/** Runs `use` on damaged copies of `valid`, which itself must give a result. Any error but a `Problem` fails. */
function survives(valid, use) {
  use(valid);
  const check = (text) => {
    const result = attempt(() => use(text));
    if (result instanceof Problem) assert.match(result.message, /\w \w/);
  };
  fc.assert(fc.property(mutated(valid), check), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 30),
  });
}

const ownFormats = allFormats().filter(({ name }) => name !== "pandoc" && name !== "marimo");

test.each(ownFormats)("$name", (format) => {
  const dialect = { format, context: { extension: format.extensions[0] } };
  const notebook = parsed(FILE);
  survives(format.write(notebook, dialect.context).text, (damaged) => {
    const text = damaged.replace(/\r\n?/g, "\n");
    attempt(() => detectFormat(text, dialect.context.extension));
    lossyCells(notebook, text, dialect);
    const twin = parseText(text, dialect);
    updateText(twin, notebook);
    writeIpynb(applyText(notebook, twin));
  });
});

test.each([
  ["4", FILE],
  ["3", NBFORMAT_3],
])("nbformat %s", (_, valid) => {
  survives(valid, (text) => {
    const notebook = parsed(text);
    for (const format of ["py:percent", "myst", "jupyter"]) writeText(notebook, format);
    writeIpynb(mergeNotebooks(parsed(valid), parsed(FILE), notebook, "markers").notebook);
  });
});

test("a pairing", () =>
  survives("notebooks///ipynb,../scripts/test_/.pct.py:percent,auto:light,myst", parseFormatSpecs));

test("a config file", () => {
  const refuse = (_, cause) => {
    throw new Problem(cause);
  };
  const toml =
    'formats = "ipynb,py"\npipe = ["black"]\n[[overrides]]\nfiles = ["a/"]\nrun = { jobs = 2, mode = "auto" }\n';
  survives(toml, (text) => checkShape(parseToml(text), { type: "object", properties: NBPAIR_KEYS }, [], refuse));
});
