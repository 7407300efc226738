import fc from "fast-check";
import { cellChanges } from "../../../src/merge/changes.ts";
import { mergeNotebooks } from "../../../src/merge/merge.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { code, ipynb, markdown, parsed, tides } from "../../support/notebooks.ts";

const of = (...sources) => ({ cells: sources.map((source) => ({ type: "code", source, metadata: {} })), metadata: {} });
const sources = ({ notebook }) => notebook.cells.map(({ source }) => source);
const merge = (base, ours, theirs, resolve = "markers") =>
  mergeNotebooks(of(...base), of(...ours), of(...theirs), resolve);
const written = ({ notebook }) => new TextDecoder().decode(writeIpynb(notebook));
const mergeFiles = (base, ours, theirs, resolve = "markers") =>
  mergeNotebooks(parsed(base), parsed(ours), parsed(theirs), resolve);
const [A, B, C, D] = ["import numpy", "tide = read(port)", "plot(curve, color)", "save(figure)"];

describe("merges cleanly, whichever side is ours", () => {
  test.each([
    ["edits of different cells", [A, B], [`${A} as np`, B], [A, `${B} + 1`], [`${A} as np`, `${B} + 1`]],
    ["edits of neighbouring lines", ["a = 1\nb = 2"], ["a = 7\nb = 2"], ["a = 1\nb = 8"], ["a = 7\nb = 8"]],
    ["an edited last line and a line below it", ["a = 1"], ["a = 7"], ["a = 1\nb = 2"], ["a = 7\nb = 2"]],
    ["the same with CRLF", ["z\r\na = 1"], ["z\r\na = 7"], ["z\r\na = 1\r\nb"], ["z\r\na = 7\r\nb"]],
    ["the same edit on both sides", [B], [`${B} + 1`], [`${B} + 1`], [`${B} + 1`]],
    ["the same edit, and a line more", [B], [`${B} + 1\n${C}`], [`${B} + 1`], [`${B} + 1\n${C}`]],
    ["the same new line, and one more", [B], [`${B}\n${C}\n${D}`], [`${B}\n${C}`], [`${B}\n${C}\n${D}`]],
    ["overlapping deletions", ["a\nb\nc\nd\ne"], ["a\nd\ne"], ["a\nb\ne"], ["a\ne"]],
    ["the same new cell", [A], [A, B], [A, B], [A, B]],
    ["the same new cell beside a deleted one", [A, `# ${D}`, C], [A, C, B], [A, `# ${D}`, C, B], [A, C, B]],
    ["a move and an edit", [A, B, C], [B, C, A], [`${A} as np`, B, C], [B, C, `${A} as np`]],
    ["the same move", [A, B, C], [C, A, B], [C, A, B], [C, A, B]],
    ["two moves", [A, B, C, D, "end"], [B, A, C, D, "end"], [A, B, C, "end", D], [B, A, C, "end", D]],
    ["a move and a deletion", [A, B, C], [B, C, A], [B, C], [B, C]],
    ["a split and an edit of its second half", [`${A}\n\n${B}`], [A, B], [`${A}\n\n${B} + 1`], [A, `${B} + 1`]],
    ["a split and an edit of its first half", [`${A}\n${B}`], [A, B], [`${A} as np\n${B}`], [`${A} as np`, B]],
    ["a split and a new cell below", [`${B}\n${A}`], [B, A], [`${B}\n${A}`, C], [B, A, C]],
    [
      "a split and the removal of its second half",
      [`${A}\n${B}\n${C}`],
      [`${A}\n${B}`, C],
      [`${A}\n${B}`],
      [`${A}\n${B}`],
    ],
    ["a split and the removal of its longer half", [`${A}\n${B}\n${C}`], [`${A}\n${B}`, C], [C], [C]],
    ["the same split", [`${A}\n${B}`], [A, B], [A, B], [A, B]],
    [
      "a join and edits of both cells",
      [A, B],
      [`${A}\n\n${B}`],
      [`${A} as np`, `${B} + 1`],
      [`${A} as np\n\n${B} + 1`],
    ],
  ])("%s", (_, base, one, other, expected) => {
    for (const merged of [merge(base, one, other), merge(base, other, one)]) {
      expect(merged.conflicts).toEqual([]);
      expect(sources(merged)).toEqual(expected);
    }
  });
});

test("cells added at the same place are all kept, ours first", () => {
  expect(sources(merge([A], [A, B], [A, C]))).toEqual([A, B, C]);
});

test.each([
  ["5f3a9c1e", `${B}\n${C}`, [A, `${B}\n${C}`]],
  ["5f3a9c1e", `${B} + 1`, [A, `<<<<<<< ours\n${B}\n=======\n${B} + 1\n>>>>>>> theirs`]],
  ["cell-0001", `${B} + 1`, [A, B, `${B} + 1`]],
])("both sides added a cell with the id %s, and theirs is %j", (id, theirs, expected) => {
  const file = (source) => ipynb([code(A), { ...code(source), id }]);
  expect(sources(mergeFiles(ipynb([code(A)]), file(B), file(theirs)))).toEqual(expected);
});

test("a heading that gained a word and lost a capital is the same cell", () => {
  const changes = cellChanges(of("# Tides", A), of("# Spring tides", A));
  expect(changes.map(({ kind }) => kind)).toEqual(["edited", "same"]);
});

describe("conflicts", () => {
  const versions = [
    [A, "a = 1\nb = 2\nc = 3"],
    [A, "a = 5\nb = 5\nc = 3"],
    [A, "a = 1\nb = 6\nc = 6"],
  ];

  test.each([
    ["ours", "a = 5\nb = 5\nc = 6"],
    ["theirs", "a = 5\nb = 6\nc = 6"],
    ["markers", "a = 5\n<<<<<<< ours\nb = 5\n=======\nb = 6\n>>>>>>> theirs\nc = 6"],
  ])("%s settles only the line that both edited", (resolve, source) => {
    const merged = merge(...versions, resolve);
    expect(merged.conflicts).toEqual([{ cell: 2, what: "source", ours: "b = 5", theirs: "b = 6" }]);
    expect(sources(merged)).toEqual([A, source]);
  });

  test.each([
    ["ours", [A]],
    ["theirs", [A, `${B} + 1`]],
    ["markers", [A, `<<<<<<< ours\n=======\n${B} + 1\n>>>>>>> theirs`]],
  ])("an edit of a deleted cell, settled by %s", (resolve, expected) => {
    const merged = merge([A, B], [A], [A, `${B} + 1`], resolve);
    expect(merged.conflicts).toEqual([{ cell: 2, what: "cell", ours: undefined, theirs: `${B} + 1` }]);
    expect(sources(merged)).toEqual(expected);
  });

  test("a cell that both sides rewrote from scratch", () => {
    expect(merge([A, B], [A, C], [A, D]).conflicts).toEqual([{ cell: 2, what: "source", ours: C, theirs: D }]);
  });

  test("a line added to a cell in whose place the other side put a new one", () => {
    const merged = merge([A, B], [A, `${B}\n${D}`], [A, C], "theirs");
    expect([merged.conflicts.map(({ what }) => what), sources(merged)]).toEqual([["cell"], [A, C]]);
  });

  test("a line added inside lines that the other side deleted", () => {
    expect(merge([`${A}\n${B}\n${C}`], [A], [`${A}\n${B}\n${D}\n${C}`]).conflicts).toHaveLength(1);
  });

  test("one key of the metadata, while the others merge", () => {
    const file = (metadata) => ipynb([code(A, undefined, metadata)]);
    const merged = mergeFiles(
      file({}),
      file({ name: "a", tags: ["a"], x: { p: 1 } }),
      file({ name: "b", tags: ["b"], x: { q: 2 } }),
      "theirs",
    );
    expect(merged.conflicts).toEqual([{ cell: 1, what: "metadata.name", ours: '"a"', theirs: '"b"' }]);
    expect(merged.notebook.cells[0].metadata).toEqual({ name: "b", tags: ["a", "b"], x: { p: 1, q: 2 } });
  });
});

describe("outputs", () => {
  const file = (source, printed, metadata?) => ipynb([markdown("# Tides"), code(source, printed, metadata)]);

  test.each([
    ["come from the side that ran", file(B, "1"), file(B, "3"), file(B, "3")],
    ["are ours if both ran", file(B, "2"), file(B, "3"), file(B, "2")],
    ["go with the code that is kept", file(B, "2"), file(`${B} + 1`, "3"), file(`${B} + 1`, "3")],
    ["are cleared by one side", file(B, "1"), file(B), file(B)],
    [
      "take their timings along",
      file(B, "2", { execution: "a" }),
      file(B, "3", { execution: "b" }),
      file(B, "2", { execution: "a" }),
    ],
    [
      "do not keep a deleted cell",
      ipynb([markdown("# Tides")]),
      file(B, "3", { scrolled: true }),
      ipynb([markdown("# Tides")]),
    ],
  ])("%s", (_, ours, theirs, expected) => {
    const merged = mergeFiles(file(B, "1"), ours, theirs);
    expect(merged.conflicts).toEqual([]);
    expect(written(merged)).toBe(expected);
  });

  test("stay, with every other byte, when theirs is a text", () => {
    const ours = ipynb(tides(), { indent: 3 });
    const { cells, metadata } = parsed(ours);
    const edited = cells.map(({ type, source }) => ({ type, source: source.replace("max", "min"), metadata: {} }));
    const merged = mergeNotebooks(parsed(ours), parsed(ours), { cells: edited, metadata }, "ours");
    expect(written(merged)).toBe(ours.replace("max", "min"));
  });
});

test("images that both sides attached to one cell are all kept", () => {
  const file = (...names) =>
    ipynb([
      { ...markdown("Maps"), attachments: Object.fromEntries(names.map((name) => [name, { "image/png": name }])) },
    ]);
  expect(written(mergeFiles(file("a"), file("a", "b"), file("a", "c")))).toBe(file("a", "b", "c"));
});

test("a raised nbformat brings its cell ids", () => {
  const old = ipynb(tides(), { minor: 4 });
  expect(written(mergeFiles(old, old, ipynb(tides())))).toBe(ipynb(tides()));
});

describe("for any edits", () => {
  const step = fc.tuple(
    fc.constantFrom("edit", "line", "drop line", "add", "drop", "move", "split", "join"),
    fc.nat(),
    fc.nat(),
  );
  const shapes = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 6 });
  const baseOf = (shape) =>
    shape.map((count, c) => Array.from({ length: count }, (_, l) => `v${c}_${l} = f${c}_${l}(w${c}_${l})`));
  const play = (base, steps, who) => {
    const cells = base.map((lines) => [...lines]);
    steps.forEach(([kind, x, y], n) => {
      const at = x % (cells.length || 1);
      const [cell, word] = [cells[at], `${who}${n}`];
      if (kind === "add" || !cell) cells.splice(x % (cells.length + 1), 0, [`print(${word})`]);
      else if (kind === "edit") cell[y % cell.length] += ` + ${word}`;
      else if (kind === "line") cell.splice(y % (cell.length + 1), 0, `show(${word})`);
      else if (kind === "drop line" && cell.length > 1) cell.splice(y % cell.length, 1);
      else if (kind === "drop") cells.splice(at, 1);
      else if (kind === "move") cells.splice(y % cells.length, 0, ...cells.splice(at, 1));
      else if (kind === "split" && cell.length > 1) cells.splice(at + 1, 0, cell.splice(1 + (y % (cell.length - 1))));
      else if (kind === "join") cell.push(...cells.splice(at + 1, 1).flat());
    });
    return cells.map((lines) => lines.join("\n"));
  };
  const cases = fc
    .tuple(shapes.map(baseOf), fc.array(step, { maxLength: 4 }), fc.array(step, { maxLength: 4 }))
    .map(([base, mine, other]) => [play(base, [], ""), play(base, mine, "ours"), play(base, other, "theirs")]);
  const holds = (check) => fc.assert(fc.property(cases, check), { seed: 4, numRuns: Number(process.env.RUNS ?? 400) });

  test("the edits of one side alone are the result", () => {
    holds(([base, edited]) => {
      for (const merged of [merge(base, edited, base), merge(base, base, edited), merge(base, edited, edited)]) {
        expect([sources(merged), merged.conflicts]).toEqual([edited, []]);
      }
    });
  });

  test("no typed word is lost, and no line that both kept", () => {
    holds(([base, ours, theirs]) => {
      const words = (cells) => cells.join("\n").match(/\b(ours|theirs|v)[\d_]+/g) ?? [];
      const [old, mine, other] = [words(base), words(ours), words(theirs)];
      const due = [...mine, ...other].filter(
        (word) => !old.includes(word) || (mine.includes(word) && other.includes(word)),
      );
      expect(words(sources(merge(base, ours, theirs)))).toEqual(expect.arrayContaining(due));
    });
  });
});

test("20,000 cells, every one edited on both sides", () => {
  const cells = (first, second) =>
    Array.from({ length: 20_000 }, (_, i) => `x${i} = load(${i}${first})\nshow(x${i}${second})`);
  const merged = mergeNotebooks(
    ...[cells("", ""), cells(", 1", ""), cells("", ", 2")].map((list) => ({
      cells: list.map((source) => ({ type: "code", source, metadata: {} })),
      metadata: {},
    })),
    "ours",
  );
  expect(merged.conflicts).toEqual([]);
  expect(sources(merged).join("\0")).toBe(cells(", 1", ", 2").join("\0"));
});
