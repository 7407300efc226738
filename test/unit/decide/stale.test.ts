import { stalePositions } from "../../../src/decide/stale.ts";
import { Carried } from "../../../src/notebook/carried.ts";

const outputs = Carried.of([{ output_type: "stream", name: "stdout", text: "16\n" }]);
const cell = (more) => ({ type: "code", source: "print(total)", metadata: {}, ...more });
const [counted, uncounted, neverRun] = [cell({ outputs, executionCount: 1 }), cell({ outputs }), cell({})];

test.each([
  { when: "a cell has outputs and no count", cells: [counted, uncounted, neverRun], stale: [1] },
  { when: "the notebook keeps no counts at all", cells: [uncounted, uncounted], stale: [] },
  { when: "Colab left the counts off", cells: [counted, uncounted], metadata: { colab: {} }, stale: [] },
])("$when", ({ cells, metadata = {}, stale }) => {
  expect(stalePositions({ cells, metadata })).toEqual(stale);
});
