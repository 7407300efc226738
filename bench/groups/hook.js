import assert from "node:assert/strict";
import { contest } from "../contest.js";
import { analysis, manyCells, megabytes, times } from "../notebooks.js";
import { JUPYTEXT_RS } from "../peers.js";
import { BESIDE_PEER } from "../rows.js";
import { NBPAIR } from "../scratch.js";
import { HOOK_FLAGS, hookRounds, idleRounds } from "../staged-edit.js";

const PEERS = { Jupytext: ["jupytext"], "jupytext-rs": JUPYTEXT_RS };

function modules(scratch, tool, { size }) {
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

const beside =
  (setUp, runs, peers = PEERS) =>
  (bench, workload) =>
    contest(bench, {
      workload,
      runs,
      command: NBPAIR,
      peers,
      setUp: (scratch, tool) => setUp(scratch, tool, bench),
    });

/** `notebooks` is given the benchmark's settings. */
export const committing = (notebooks, runs) =>
  beside((scratch, tool, bench) => hookRounds(scratch, notebooks(bench), tool), runs);

const idling = (notebooks, runs) =>
  beside((scratch, tool, bench) => idleRounds(scratch, notebooks(bench), tool), runs, { Jupytext: PEERS.Jupytext });

const everyday =
  (count) =>
  ({ size }) =>
    times(size(count), (i) => analysis(i));

export const hook = {
  title: "The hook",
  columns: BESIDE_PEER,
  workloads: {
    // jupytext-rs makes a notebook of every module.
    "plain-100": beside(modules, 9, { Jupytext: PEERS.Jupytext }),
    "pairs-1": committing(everyday(1), 9),
    "pairs-20": committing(everyday(20), 5),
    "pairs-200": committing(everyday(200), 3),
    "idle-200": idling(everyday(200), 3),
    "cells-2000": committing(({ size }) => [manyCells(size(2000))], 5),
    "megabytes-50": committing(({ size }) => [megabytes(size(50))], 5),
  },
};
