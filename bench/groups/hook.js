import assert from "node:assert/strict";
import { analysis, manyCells, megabytes, times } from "../notebooks.js";
import { BESIDE_PEER, besidePeer } from "../rows.js";
import { inScratch, mediansInTurn, NBPAIR } from "../scratch.js";
import { HOOK_FLAGS, hookRounds } from "../staged-edit.js";

const JUPYTEXT = ["jupytext"];

function modules(scratch, size, tool) {
  scratch.commitPairs([]);
  const files = times(size(100), (i) => `module${i}.py`);
  return (round) => {
    for (const file of files) scratch.append(file, `edited_in_round_${round} = 1\n`);
    scratch.git("add", "--all");
    const { time } = scratch.run([...tool, ...HOOK_FLAGS, ...files]);
    scratch.git("commit", "--quiet", "--message", "work");
    assert.equal(scratch.git("status", "--porcelain"), "", "a plain module was taken for a notebook");
    return time;
  };
}

const pairs = (notebooks) => (scratch, size, tool) => hookRounds(scratch, notebooks(size), tool);
const everyday = (count) => pairs((size) => times(size(count), (i) => analysis(i)));

const beside =
  (rounds, { runs, atLeast }) =>
  (bench, workload) => {
    const [ours, theirs] = inScratch((own) =>
      inScratch((peers) =>
        mediansInTurn(bench.runs(runs), [rounds(own, bench.size, NBPAIR), rounds(peers, bench.size, JUPYTEXT)]),
      ),
    );
    return besidePeer(bench, { workload, ours, peer: "Jupytext", theirs, atLeast });
  };

const cells = pairs((size) => [manyCells(size(2000))]);
const logs = pairs((size) => [megabytes(size(50))]);

export const hook = {
  title: "The hook",
  columns: BESIDE_PEER,
  workloads: {
    "plain-100": beside(modules, { runs: 9, atLeast: 10 }),
    "pairs-1": beside(everyday(1), { runs: 9, atLeast: 4 }),
    "pairs-20": beside(everyday(20), { runs: 9, atLeast: 12 }),
    "pairs-200": beside(everyday(200), { runs: 3, atLeast: 35 }),
    "cells-2000": beside(cells, { runs: 5, atLeast: 5 }),
    "megabytes-50": beside(logs, { runs: 5, atLeast: 6 }),
  },
};
