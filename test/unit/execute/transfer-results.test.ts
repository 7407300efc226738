import fc from "fast-check";
import { transferResults } from "../../../src/execute/transfer-results.ts";
import { stepsOf, withResults } from "../../../src/execute/steps.ts";
import { code, ipynb, parsed } from "../../support/notebooks.ts";

const FILE = "/nb.ipynb";
const SEEDED = { seed: 7, numRuns: 200 };
const stream = (text) => ({ output_type: "stream", name: "stdout", text });

/** As if each cell had printed its own code. */
function ran(notebook) {
  const steps = stepsOf(notebook, FILE, {});
  const results = steps.map((step, i) => ({ values: [stream([step.code])], count: i + 1, failed: false }));
  return withResults(notebook, steps, { steps: results, metadata: {} });
}

test("outputs reach their own cells, however cells were moved, removed or added during the run", () => {
  const before = parsed(ipynb([..."abcdef"].map((name) => code(`${name} = load("${name.repeat(9)}")`))));
  const added = { type: "code", source: "import os", metadata: {} };
  const arrangements = fc.shuffledSubarray([...before.cells, added], { minLength: 1 });
  const isReplacement = (cells) => cells.includes(added) && cells.length <= before.cells.length;
  fc.assert(
    fc.property(
      arrangements.filter((cells) => !isReplacement(cells)),
      (cells) => {
        const now = transferResults(before, ran(before), {
          ...before,
          cells: cells.map((cell) => ({ ...cell, id: undefined })),
        });
        expect(now.cells.map(({ source, outputs }) => [source, outputs?.decode()[0].text[0]])).toEqual(
          cells.map((cell) => [cell.source, cell === added ? undefined : cell.source]),
        );
      },
    ),
    SEEDED,
  );
});
