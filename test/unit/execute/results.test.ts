import fc from "fast-check";
import { transferResults } from "../../../src/execute/transfer-results.ts";
import { OutputArea } from "../../../src/execute/output-area.ts";
import { staleCells } from "../../../src/execute/stale.ts";
import { codeResult, stepsOf, withResults } from "../../../src/execute/steps.ts";
import { fromFrames, toFrames } from "../../../src/execute/wire.ts";
import { Carried } from "../../../src/notebook/carried.ts";
import { code, ipynb, markdown, parsed } from "../../support/notebooks.ts";

const FILE = "/nb.ipynb";
const SEEDED = { seed: 7, numRuns: 200 };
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

  test("do not include a cell that an editor ran again, but one whose outputs it only saved again", () => {
    const edited = (text) => changed(done, 1, { source: "a = 5", outputs: Carried.of([stream(text)]) });
    expect(stale(edited("a = 5"))).toEqual([]);
    expect(stale(edited("a = 1"))).toEqual([2]);
  });
});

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

test("where a stream is cut into messages does not show", () => {
  fc.assert(
    fc.property(fc.array(fc.string(), { minLength: 1 }), (parts) => {
      const area = new OutputArea();
      for (const text of parts) area.take({ type: "stream", content: { name: "stdout", text } });
      expect(area.outputs).toEqual([stream(parts.join(""))]);
    }),
    SEEDED,
  );
});

test("a message with any byte changed is dropped", () => {
  const frames = toFrames({ header: { msg_type: "stream" }, content: { text: "é" } }, "key");
  expect(fromFrames(frames, "iopub", "key")).toMatchObject({ type: "stream", content: { text: "é" } });
  frames.forEach((frame, i) =>
    frame.forEach((byte, at) => {
      const damaged = Buffer.from(frame).fill(byte ^ 1, at, at + 1);
      expect(fromFrames(frames.with(i, damaged), "iopub", "key")).toBeUndefined();
    }),
  );
});
