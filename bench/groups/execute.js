import assert from "node:assert/strict";
import { notebook, times } from "../notebooks.js";
import { BESIDE_PEER, besidePeer, duration, starts } from "../rows.js";
import { BARE_NODE, inScratch, medianOf, mediansInTurn, NBPAIR } from "../scratch.js";

/** The notebook's first cell leaves a mark in `runs.log` each time that a kernel runs it. */
function timeRun(scratch, tool, count) {
  const mark = { code: 'with open("runs.log", "a") as log:\n    log.write("x")' };
  scratch.write("nb.ipynb", notebook([mark, ...times(count - 1, (i) => ({ code: `print(${i} * 7)` }))]));
  const { time } = scratch.run([...tool, "nb.ipynb"]);
  const printed = scratch.cells("nb.ipynb").flatMap(({ outputs }) => outputs.flatMap(({ text }) => text));
  assert.equal(printed.join(""), times(count - 1, (i) => `${i * 7}\n`).join(""));
  return time;
}

function onKernel(bench, workload) {
  const time = (...tool) =>
    inScratch((scratch) => medianOf(bench.runs(5), () => timeRun(scratch, tool, bench.size(100))));
  const [ours, theirs] = [time(...NBPAIR, "run"), time("jupyter", "execute", "--inplace")];
  return besidePeer(bench, { workload, ours, peer: "jupyter execute", theirs });
}

function fromCache(bench, workload) {
  const [hit, nodeStart] = inScratch((scratch) => {
    const once = () => timeRun(scratch, [...NBPAIR, "run", "--mode", "cache"], bench.size(100));
    once();
    const medians = mediansInTurn(bench.runs(21), [once, () => scratch.run(BARE_NODE).time]);
    assert.equal(scratch.read("runs.log"), "x", "the cache was missed");
    return medians;
  });
  return { cells: [workload, duration(hit), starts(hit, { nodeStart }), "", "", ""] };
}

export const run = { title: "run", columns: BESIDE_PEER, workloads: { "run-100": onKernel, "run-cached": fromCache } };
