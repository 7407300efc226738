// What stays with a cell, or with a line, through the edits that people make.
import fc from "fast-check";
import { findFormat } from "../../../src/formats/registry.ts";
import { mergeNotebooks } from "../../../src/merge/merge.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { applyText, parseText, updateText } from "../../../src/twin/text-form.ts";
import { edited, everydayCells, everydayEdit, fileOf } from "../../support/everyday-edits.ts";
import { code, ipynb, markdown, parsed } from "../../support/notebooks.ts";

const dialectOf = (extension, name) => ({
  format: findFormat(extension, name),
  context: { extension, options: { cell_metadata_filter: "-all" } },
});
const PERCENT = dialectOf(".py", "percent");
const textOf = (file, dialect = PERCENT) => dialect.format.write(parsed(file), dialect.context).text;
const twinOf = (file, dialect = PERCENT) => parseText(textOf(file, dialect), dialect);
const bytesOf = (notebook) => new TextDecoder().decode(writeIpynb(notebook));
const cellsOf = (notebook) => JSON.parse(bytesOf(notebook)).cells;
/** The notebook's cells after its text was made to say `after`. */
const typed = (before, after, dialect?) => cellsOf(applyText(parsed(ipynb(before)), twinOf(ipynb(after), dialect)));
const sources = ({ cells }) => cells.map(({ source }) => source);

describe("a cell that is retyped in its place", () => {
  const HIDDEN = { tags: ["section"] };
  const around = (...cells) => [code("import os"), ...cells, code("save(figure)")];

  test.each([PERCENT, dialectOf(".md", "myst"), dialectOf(".py", "databricks")])(
    "keeps its id and hidden metadata in $format.name",
    (dialect) => {
      const cells = typed(around(markdown("## Results", HIDDEN)), around(markdown("## Findings")), dialect);
      expect(cells[1]).toMatchObject({ id: "c1", metadata: HIDDEN, source: ["## Findings"] });
    },
  );

  test("loses the outputs of code that has nothing in common with the new, also in a merge", () => {
    const file = (printed) => parsed(ipynb(around(code("print(total)", printed, HIDDEN))));
    const fromText = applyText(file("1"), twinOf(ipynb(around(code("width = 80")))));
    for (const notebook of [fromText, mergeNotebooks(file("1"), file("2"), fromText, "ours").notebook]) {
      expect(cellsOf(notebook)[1]).toMatchObject({ id: "c1", metadata: HIDDEN, outputs: [], execution_count: null });
    }
  });

  test("conflicts with an edit of its old lines, since it may as well be a new cell", () => {
    const base = parsed(ipynb(around(code("print(total)", "1"))));
    const ours = parsed(ipynb(around(code("print(total)\nprint(mean)", "1"))));
    const fromText = applyText(base, twinOf(ipynb(around(code("width = 80")))));
    expect(mergeNotebooks(base, ours, fromText, "ours").conflicts.map(({ what }) => what)).toEqual(["cell"]);
  });

  test("is told from a new cell of another type beside it", () => {
    const cells = typed(around(markdown("## Results", HIDDEN)), around(code("width = 80"), markdown("## Findings")));
    expect(cells.map(({ metadata }) => metadata)).toEqual([{}, {}, HIDDEN, {}]);
  });

  test("may become prose, and lose its comment sign", () => {
    const cells = typed(around(code("# Spring tides", "", HIDDEN)), around(markdown("Spring tides")));
    expect(cells[1]).toMatchObject({ id: "c1", cell_type: "markdown", metadata: HIDDEN });
  });

  test.each([
    ["of another type", around(markdown("## Findings"))],
    ["somewhere else", [...around(), code("width = 80")]],
    ["below a join", [code("import os\nprint(total)"), code("width = 80"), code("save(figure)")]],
  ])("is not a new cell %s, which inherits nothing", (_, after) => {
    const cells = typed(around(code("print(total)", "1", HIDDEN)), after);
    expect(cells.find(({ source }) => /Findings|width/.test(source[0])).metadata).toEqual({});
  });
});

describe("an attachment follows its line", () => {
  const LINK = "![](attachment:image.png)";
  const TOP = "The gauge stands on the roof.\nIt is read every morning.";
  const OTHER = "The tank is in the yard.\nIt holds a ton.";
  const showing = (source, data, name = "image.png") => ({
    ...markdown(source),
    attachments: { [name]: { "image/png": data } },
  });
  const pictures = (cells) =>
    cells.map(({ attachments = {} }) =>
      Object.entries(attachments)
        .map(([name, file]) => `${name} ${file["image/png"]}`)
        .join(),
    );

  test.each([
    ["through a split", [showing(`${TOP}\n${LINK}`, "A")], [TOP, LINK], ["", "image.png A"]],
    ["through a join", [markdown(TOP), showing(LINK, "A")], [`${TOP}\n${LINK}`], ["image.png A"]],
    [
      "into another cell",
      [showing(`${TOP}\n${LINK}`, "A"), markdown(OTHER)],
      [TOP, `${LINK}\n${OTHER}`],
      ["", "image.png A"],
    ],
    ["into a copy", [showing(`${TOP}\n${LINK}`, "A")], [`${TOP}\n${LINK}`, LINK], ["image.png A", "image.png A"]],
    ["that was cut a save ago", [showing(TOP, "A"), markdown(OTHER)], [TOP, `${OTHER}\n${LINK}`], ["", "image.png A"]],
    [
      "past another of the same name",
      [showing(`${OTHER}\n${LINK}`, "B"), showing(`${TOP}\n${LINK}`, "A")],
      [`${OTHER}\n${LINK}`, TOP, LINK],
      ["image.png B", "", "image.png A"],
    ],
    [
      "in two splits at once",
      [showing(`${OTHER}\n${LINK}`, "B"), showing(`${TOP}\n${LINK}`, "A")],
      [OTHER, LINK, TOP, LINK],
      ["", "image.png B", "", "image.png A"],
    ],
    [
      "under a spare name, where two of one name are joined",
      [showing(`${TOP}\n${LINK}`, "A"), showing(LINK, "B")],
      [`${TOP}\n${LINK}\n${LINK}`],
      ["image-2.png B,image.png A"],
    ],
    [
      "in HTML, with an encoded name",
      [showing(`${TOP}\n<img src="attachment:a%20b.png">`, "A", "a b.png")],
      [TOP, '<img src="attachment:a%20b.png">'],
      ["", "a b.png A"],
    ],
    ["and stays when the line is only deleted", [showing(`${TOP}\n${LINK}`, "A")], [TOP], ["image.png A"]],
    [
      "and mends no link that was broken before",
      [showing(LINK, "A"), markdown(`${TOP}\n${LINK}`)],
      [LINK, `${TOP}!\n${LINK}`],
      ["image.png A", ""],
    ],
  ])("%s", (_, before, after, expected) => {
    expect(
      pictures(
        typed(
          before,
          after.map((source) => markdown(source)),
        ),
      ),
    ).toEqual(expected);
  });

  test("that one side of a merge adds to a cell that the other splits", () => {
    const base = ipynb([markdown(`${TOP}\n${OTHER}`)]);
    const sides = [ipynb([markdown(TOP), markdown(OTHER)]), ipynb([showing(`${TOP}\n${OTHER}\n${LINK}`, "A")])];
    for (const order of [sides, sides.toReversed()]) {
      const { notebook, conflicts } = mergeNotebooks(...[base, ...order].map(parsed), "markers");
      expect([conflicts, pictures(cellsOf(notebook))]).toEqual([[], ["", "image.png A"]]);
    }
  });

  test("that a text splits off while the notebook is edited too", () => {
    const whole = `${TOP}\n${LINK}`;
    const inputs = (...list) => ({
      cells: list.map((source) => ({ type: "markdown", source, metadata: {} })),
      metadata: {},
    });
    const ours = parsed(ipynb([showing(whole, "A"), code("x")]));
    const { notebook } = mergeNotebooks(inputs(whole), ours, inputs(TOP, LINK), "ours");
    expect(pictures(cellsOf(notebook))).toEqual(["", "image.png A", ""]);
  });
});

describe("outputs stay with a cell that only looks like", () => {
  const printed = (cells) => cells.map(({ outputs }) => outputs[0]?.text[0]);

  test("a piece split off above it", () => {
    const before = [code("df = read(port)\ndf.head()", "1"), code("df.head()", "2")];
    expect(printed(typed(before, [code("df = read(port)"), code("df.head()"), code("df.head()")]))).toEqual([
      "1",
      undefined,
      "2",
    ]);
  });

  test("a cell joined to the one above", () => {
    const before = [code("df = read(port)", "1"), code("df.head()", "2"), code("df.head()", "3")];
    expect(printed(typed(before, [code("df = read(port)\ndf.head()"), code("df.head()")]))).toEqual(["1", "3"]);
  });
});

describe("the blank lines that are written are those that Jupytext would write", () => {
  const [LOW, HIGH, DEFINITION] = ["low = 1", "high = 7", "def f():\n    pass"].map((source) => code(source));
  const SPACED = code("low = 1", undefined, { lines_to_next_cell: 2 });

  test.each([
    ["above a new cell", [SPACED, HIGH], [SPACED, code("mean = 4"), HIGH]],
    ["where a cell was deleted", [SPACED, code("mean = 4"), HIGH], [SPACED, HIGH]],
    ["below a moved cell", [SPACED, HIGH, DEFINITION], [HIGH, SPACED, DEFINITION]],
    ["below a cell that gains a last line end", [LOW, HIGH], [code("low = 2\n"), HIGH]],
    ["where a definition goes", [SPACED, markdown("Why"), DEFINITION], [SPACED, markdown("Why"), HIGH]],
  ])("%s", (_, before, after) => {
    expect(updateText(twinOf(ipynb(before)), parsed(ipynb(after)))).toBe(textOf(ipynb(after)));
  });

  test("after a cell is added in the text, below one that records its blank lines", () => {
    const text = textOf(ipynb([LOW, code("mean = 4", undefined, { lines_to_next_cell: 2 }), HIGH]));
    expect(textOf(bytesOf(applyText(parsed(ipynb([SPACED, HIGH])), parseText(text, PERCENT))))).toBe(text);
  });
});

describe("for everyday edits", () => {
  const holds = (...args) =>
    fc.assert(fc.property(...args), { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) });

  test("the notebook follows its text, and a cell that can be told from the others keeps its id", () => {
    holds(everydayCells, everydayEdit, (cells, edit) => {
      const after = edited(cells, edit);
      const notebook = applyText(parsed(fileOf(cells)), twinOf(fileOf(after)));
      const standsOnce = (list, source) => list.filter((cell) => cell.source === source).length === 1;
      const isPlain = ({ name, source }) =>
        name && (edit.kind.endsWith("line") || (standsOnce(cells, source) && standsOnce(after, source)));
      expect(sources(notebook)).toEqual(sources({ cells: after }));
      expect(notebook.cells.filter((_, j) => isPlain(after[j])).map(({ id }) => id)).toEqual(
        after.filter(isPlain).map(({ name }) => name),
      );
    });
  });

  test("an edit of the notebook merges with one further down in the text", () => {
    holds(everydayCells, everydayEdit, everydayEdit, (cells, one, other) => {
      const above = { ...one, at: one.at % (cells.length - 2) };
      const below = { ...other, at: above.at + 2 + (other.at % (cells.length - above.at - 2)) };
      const base = parsed(fileOf(cells));
      const fromText = applyText(base, twinOf(fileOf(edited(cells, below))));
      const { notebook, conflicts } = mergeNotebooks(base, parsed(fileOf(edited(cells, above))), fromText, "markers");
      expect([conflicts, sources(notebook)]).toEqual([[], sources({ cells: edited(edited(cells, below), above) })]);
    });
  });
});

test("the words beside a large inline image are edited, and its cell is known by them", () => {
  const image = `![](data:image/png;base64,${"Qk1+ab/9".repeat(250_000)})`;
  const file = (word) => ipynb([code("x"), markdown(`The ${word} gauge\n${image} is read ${word}`, { tags: ["a"] })]);
  expect(bytesOf(applyText(parsed(file("daily")), twinOf(file("hourly")))) === file("hourly")).toBe(true);
  expect(updateText(twinOf(file("daily")), parsed(file("hourly"))) === textOf(file("hourly"))).toBe(true);
});
