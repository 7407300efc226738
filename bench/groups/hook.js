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

const modules = (size, runs, tool) => timeModules(size(100), runs, tool);
const pairs = (notebooks) => (size, runs, tool) => timeHook(notebooks(size), runs, tool);
const everyday = (count) => pairs((size) => times(size(count), (i) => analysis(i)));

const beside =
  (time, { runs: [ourRuns, theirRuns], atLeast }) =>
  (bench, workload) => {
    const ours = time(bench.size, bench.runs(ourRuns), NBPAIR);
    const theirs = time(bench.size, bench.runs(theirRuns), JUPYTEXT);
    return besidePeer(bench, { workload, ours, peer: "Jupytext", theirs, atLeast });
  };

const cells = pairs((size) => [manyCells(size(2000))]);
const logs = pairs((size) => [megabytes(size(50))]);

export const hook = {
  title: "The hook",
  columns: BESIDE_PEER,
  workloads: {
    "plain-100": beside(modules, { runs: [9, 3], atLeast: 10 }),
    "pairs-1": beside(everyday(1), { runs: [9, 5], atLeast: 4 }),
    "pairs-20": beside(everyday(20), { runs: [5, 3], atLeast: 12 }),
    "pairs-200": beside(everyday(200), { runs: [3, 1], atLeast: 35 }),
    "cells-2000": beside(cells, { runs: [5, 1], atLeast: 5 }),
    "megabytes-50": beside(logs, { runs: [3, 1], atLeast: 6 }),
  },
};
