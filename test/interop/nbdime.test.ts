// Real `git merge` runs of the same branches, with nbdime's driver and with ours.
import fc from "fast-check";
import { diverge } from "../support/branches.ts";
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { Sandbox } from "../support/sandbox.ts";

const RUNS = Number(process.env.RUNS ?? 24);

const WORDS = ["tide", "moon", "port", "gauge", "level", "surge", "wind", "depth"];
const lineOf = (c, l) => `${WORDS[c]}_${l} = ${WORDS[(c + 3 * l + 1) % 8]}.read(${c}${l}, "${WORDS[(c + l) % 8]}")`;
const baseOf = (shape) =>
  shape.map(([isCode, length], c) => ({
    id: `base${c}`,
    isCode,
    lines: Array.from({ length }, (_, l) => lineOf(c, l)),
    printed: "base\n",
    count: c + 1,
    metadata: {},
  }));

/** What people do to a notebook. Each thing that is typed has a word of its own. */
const STEPS = {
  edit: ({ cell, y, word }) => (cell.lines[y % cell.lines.length] += ` + ${word}`),
  "add a line": ({ cell, y, word }) => cell.lines.splice(y % (cell.lines.length + 1), 0, `show(${word})`),
  "drop a line": ({ cell, y }) => cell.lines.length > 1 && cell.lines.splice(y % cell.lines.length, 1),
  "add a cell": ({ cells, y, word }) =>
    cells.splice(y % (cells.length + 1), 0, { id: `id-${word}`, isCode: y % 2, lines: [word], metadata: {} }),
  "drop a cell": ({ cells, at }) => cells.length > 1 && cells.splice(at, 1),
  move: ({ cells, at, y }) => cells.splice(y % cells.length, 0, ...cells.splice(at, 1)),
  split: ({ cells, cell, at, word }) =>
    cell.lines.length > 1 &&
    cells.splice(at + 1, 0, { id: `id-${word}`, isCode: cell.isCode, lines: cell.lines.splice(1), metadata: {} }),
  tag: ({ cell, word }) => (cell.metadata.tags = [...(cell.metadata.tags ?? []), word]),
  run: ({ cell, y, who }) => Object.assign(cell, { printed: `printed by ${who}\n`, count: 10 + (y % 9) }),
  "run all": ({ cells, y }) => cells.forEach((cell, c) => (cell.count = c + 20 + (y % 9))),
  clear: ({ cells }) => cells.forEach((cell) => (cell.printed = undefined)),
};

function played(base, steps, who, minor) {
  const cells = structuredClone(base);
  steps.forEach(([kind, x, y], n) => {
    const at = x % cells.length;
    STEPS[kind]({ cells, cell: cells[at], at, y, who, word: `${who}${n}` });
  });
  const saved = ({ id, isCode, lines, printed, count, metadata }) => ({
    ...(isCode ? code(lines.join("\n"), printed, metadata) : markdown(lines.join("\n"), metadata)),
    ...(isCode && printed ? { execution_count: count } : {}),
    ...(minor >= 5 ? { id } : {}),
  });
  return ipynb(cells.map(saved), { minor });
}

const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(), fc.nat()), {
  minLength: 1,
  maxLength: 3,
});
const shape = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 4 })), { minLength: 2, maxLength: 8 });
const cases = fc
  .sample(fc.tuple(shape.map(baseOf), steps, steps, fc.constantFrom(4, 5)), { seed: 4, numRuns: RUNS, unbiased: true })
  .map(([base, mine, other, minor], n) => ({
    name: `${n}.ipynb`,
    base: played(base, [], "", minor),
    ours: played(base, mine, "ours", minor),
    theirs: played(base, other, "theirs", minor),
  }));

/** The notebooks that `git merge` leaves unmerged. */
function conflictsOfMerge(box) {
  box.spawn(["git", "merge", "--no-commit", "theirs"]);
  return box.git("diff", "--name-only", "--diff-filter=U").split("\n").filter(Boolean);
}

function useNbdime(box) {
  box.git("merge", "--abort");
  box.git("config", "merge.nbpair.driver", "git-nbmergedriver merge %O %A %B %L %P");
}

const VALIDATE = `
import json, sys, warnings, nbformat
warnings.simplefilter("error")
for name in sys.argv[1:]:
    nbformat.validate(json.load(open(name, encoding="utf-8")))
print(len(sys.argv) - 1)
`;

test("we merge cleanly whatever nbdime does, lose no typed word, and leave valid notebooks", () => {
  const versions = (side) => Object.fromEntries(cases.map((one) => [one.name, one[side]]));
  const box = diverge(new Sandbox(), { base: versions("base"), ours: versions("ours"), theirs: versions("theirs") });

  const ours = conflictsOfMerge(box);
  expect(box.must("python", "-c", VALIDATE, ...cases.map(({ name }) => name)).trim()).toBe(String(RUNS));
  const typed = (text) => text.match(/(?<!id-)\b(ours|theirs)\d/g) ?? [];
  for (const one of cases) {
    expect(typed(box.read(one.name))).toEqual(expect.arrayContaining(typed(one.ours + one.theirs)));
  }

  useNbdime(box);
  const nbdimes = conflictsOfMerge(box);
  process.stdout.write(`Conflicts in ${RUNS} merges: nbpair ${ours.length}, nbdime ${nbdimes.length}\n`);
  // A driver that does not start makes every merge a conflict, which would prove nothing.
  expect(nbdimes.length).toBeLessThan(RUNS);
  expect(cases.filter(({ name }) => ours.includes(name) && !nbdimes.includes(name))).toEqual([]);
});

test("the exception: where nbdime brings back a deleted cell that the other side split, we stop", () => {
  const [first, a, b] = [lineOf(0, 0), lineOf(1, 0), lineOf(1, 1)];
  const file = (...sources) => ({
    "nb.ipynb": ipynb(
      sources.map((source) => code(source)),
      { minor: 4 },
    ),
  });
  const box = diverge(new Sandbox(), { base: file(first, `${a}\n${b}`), ours: file(first), theirs: file(first, a, b) });
  expect(conflictsOfMerge(box)).toEqual(["nb.ipynb"]);
  useNbdime(box);
  expect([conflictsOfMerge(box), box.sources("nb.ipynb")]).toEqual([[], [first, a, b]]);
});
