import assert from "node:assert/strict";
import { analysis, manyCells, megabytes, times } from "../notebooks.js";
import { BESIDE_PEER, besidePeer } from "../rows.js";
import { inScratch, medianOf, NBPAIR } from "../scratch.js";
import { HOOK_FLAGS, timeHook } from "../staged-edit.js";

const JUPYTEXT = ["jupytext"];

function timeModules(count, runs, tool) {
  return inScratch((scratch) => {
    scratch.commitPairs([]);
    const modules = times(count, (i) => `module${i}.py`);
    return medianOf(runs, (round) => {
      for (const module of modules) scratch.append(module, `edited_in_round_${round} = 1\n`);
      scratch.git("add", "--all");
      const { time } = scratch.run([...tool, ...HOOK_FLAGS, ...modules]);
      scratch.git("commit", "--quiet", "--message", "work");
      assert.equal(scratch.git("status", "--porcelain"), "", "a plain module was taken for a notebook");
      return time;
    });
  });
}

export const hook = {
  title: "The hook",
  columns: BESIDE_PEER,
  *rows(bench) {
    const { size, runs } = bench;
    const pairs = (notebooks) => (count, tool) => timeHook(notebooks(), count, tool);
    const everyday = (count) => pairs(() => times(size(count), (i) => analysis(i)));
    // The workload, how to time it, our runs, Jupytext's runs, and the target.
    const workloads = [
      ["plain-100", (count, tool) => timeModules(size(100), count, tool), 9, 3, 10],
      ["pairs-1", everyday(1), 9, 5, 4],
      ["pairs-20", everyday(20), 5, 3, 12],
      ["pairs-200", everyday(200), 3, 1, 35],
      ["cells-2000", pairs(() => [manyCells(size(2000))]), 5, 1, 5],
      ["megabytes-50", pairs(() => [megabytes(size(50))]), 3, 1, 6],
    ];
    for (const [workload, time, ourRuns, theirRuns, atLeast] of workloads) {
      const [ours, theirs] = [time(runs(ourRuns), NBPAIR), time(runs(theirRuns), JUPYTEXT)];
      yield besidePeer(bench, { workload, ours, peer: "Jupytext", theirs, atLeast });
    }
  },
};
