import { staleCells } from "../../../src/execute/stale.ts";
import { codeResult, stepsOf, withResults } from "../../../src/execute/steps.ts";
import { Carried } from "../../../src/notebook/carried.ts";
import { code, ipynb, markdown, parsed } from "../../support/notebooks.ts";

const FILE = "/nb.ipynb";
const stream = (text) => ({ output_type: "stream", name: "stdout", text });

/** As if each cell had printed its own code. */
function ran(notebook) {
  const steps = stepsOf(notebook, FILE, {});
  const results = steps.map((step, i) => codeResult(step.code, [stream([step.code])], i + 1));
  return withResults(notebook, steps, { steps: results, metadata: {} });
}

const changed = (notebook, i, change) => ({
  ...notebook,
  cells: notebook.cells.with(i, { ...notebook.cells[i], ...change }),
});
const stale = (notebook) => staleCells(notebook, FILE).map(({ cell }) => cell);

describe("stale cells", () => {
  const fresh = parsed(ipynb([markdown("Words"), code("a = 1"), code("b = 2")]));
  const done = ran(fresh);

  test("are those edited or added since the run", () => {
    expect(stale(changed(done, 2, { source: "b = 3" }))).toEqual([3]);
    expect(stale({ ...done, cells: [...done.cells, fresh.cells[1]] })).toEqual([4]);
  });

  test("do not come from prose, outer blank lines, or a notebook that nbpair never ran", () => {
    expect(stale(changed(changed(done, 0, { source: "Other" }), 1, { source: "\na = 1\n" }))).toEqual([]);
    expect(stale(fresh)).toEqual([]);
  });

  test("do not include a cell that a run would skip", () => {
    expect(stale(changed(done, 2, { source: "#| eval: false\nb = 2" }))).toEqual([]);
  });

  test("do not include a cell that an editor ran again, but one whose outputs it only saved again", () => {
    const edited = (text) => changed(done, 1, { source: "a = 5", outputs: Carried.of([stream(text)]) });
    expect(stale(edited("a = 5"))).toEqual([]);
    expect(stale(edited("a = 1"))).toEqual([2]);
  });
});
