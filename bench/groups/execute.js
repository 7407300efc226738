import assert from "node:assert/strict";
import { notebook, times } from "../notebooks.js";
import { BESIDE_PEER, besidePeer, duration, starts, verdict } from "../rows.js";
import { inScratch, medianOf, NBPAIR } from "../scratch.js";

const CACHE_HIT_STARTS = 3;

/** The notebook's first cell leaves a mark in `runs.log` each time that a kernel runs it. */
function timeRun(scratch, tool, count) {
  const mark = { code: 'with open("runs.log", "a") as log:\n    log.write("x")' };
  scratch.write("nb.ipynb", notebook([mark, ...times(count - 1, (i) => ({ code: `print(${i} * 7)` }))]));
  const { time } = scratch.run([...tool, "nb.ipynb"]);
  const printed = scratch.cells("nb.ipynb").flatMap(({ outputs }) => outputs.flatMap(({ text }) => text));
  assert.equal(printed.join(""), times(count - 1, (i) => `${i * 7}\n`).join(""));
  return time;
}

export const run = {
  title: "run",
  columns: BESIDE_PEER,
  *rows(bench) {
    const count = bench.size(100);
    const time = (...tool) => inScratch((scratch) => medianOf(bench.runs(5), () => timeRun(scratch, tool, count)));
    const [ours, theirs] = [time(...NBPAIR, "run"), time("jupyter", "execute", "--inplace")];
    yield besidePeer(bench, { workload: "run, 100 cells", ours, peer: "jupyter execute", theirs, atLeast: 1 });

    const hit = inScratch((scratch) => {
      const once = () => timeRun(scratch, [...NBPAIR, "run", "--mode", "cache"], count);
      once();
      const median = medianOf(bench.runs(5), once);
      assert.equal(scratch.read("runs.log"), "x", "the cache was missed");
      return median;
    });
    const target = verdict(`${CACHE_HIT_STARTS} Node starts`, hit <= CACHE_HIT_STARTS * bench.nodeStart);
    yield { cells: ["run, cache hit", duration(hit), starts(hit, bench), "", "", "", target] };
  },
};
