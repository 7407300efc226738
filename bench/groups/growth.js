import fs from "node:fs";
import path from "node:path";
import { analysis, manyCells, megabytes, times } from "../notebooks.js";
import { duration, inMegabytes, multiple } from "../rows.js";
import { BARE_NODE, inScratch, NBPAIR, PROJECT } from "../scratch.js";
import { timeHook, timeStagedEdit } from "../staged-edit.js";

const tenfold =
  (full, unit, notebooks) =>
  ({ size, runs }, workload) => {
    const count = size(full);
    const [small, large] = [count, count * 10].map((each) => timeHook(notebooks(each), runs(3)));
    const sizes = `${count} and ${count * 10} ${unit}`;
    return { cells: [workload, sizes, duration(small), duration(large), multiple(large / small)] };
  };

export const scaling = {
  title: "Ten times the input",
  columns: ["Workload", "Sizes", "Smaller", "Larger", "Growth"],
  workloads: {
    "scaling-pairs": tenfold(100, "pairs", (pairs) => times(pairs, (i) => analysis(i))),
    "scaling-cells": tenfold(2000, "cells", (cells) => [manyCells(cells)]),
    "scaling-bytes": tenfold(10, "MB", (weight) => [megabytes(weight)]),
  },
};

/** The peak resident memory, in bytes, of the Node program that `start` runs with the command that it is given. */
function peakMemory(scratch, [node, ...args], start) {
  scratch.env.PEAK_MEMORY_FILE = path.join(scratch.home, "peak");
  start([node, "--require", path.join(PROJECT, "bench", "peak-memory.cjs"), ...args]);
  return Number(fs.readFileSync(scratch.env.PEAK_MEMORY_FILE, "utf8"));
}

const peakOn =
  (count, notebookOf) =>
  ({ size }, workload) => {
    const bare = inScratch((scratch) => peakMemory(scratch, BARE_NODE, (command) => scratch.run(command)));
    const notebook = notebookOf(size);
    const peak = inScratch((scratch) => {
      // Git would store equal notebooks once.
      const names = scratch.commitPairs(times(size(count), (i) => notebook.replace("cell-0", `first-${i}`)));
      return peakMemory(scratch, NBPAIR, (command) => timeStagedEdit(scratch, command, names, 0));
    });
    const notebooks = `${size(count)} × ${inMegabytes(notebook.length)}`;
    return { cells: [workload, notebooks, inMegabytes(peak), inMegabytes(peak - bare)] };
  };

export const memory = {
  title: "Peak memory",
  columns: ["Workload", "Notebooks", "Peak", "Above a bare Node"],
  workloads: {
    "memory-1": peakOn(1, (size) => megabytes(size(50))),
    "memory-12": peakOn(12, (size) => megabytes(size(20))),
    "memory-cells": peakOn(1, (size) => manyCells(size(20_000))),
    "memory-small": peakOn(1000, () => analysis(0)),
  },
};
