import fs from "node:fs";
import path from "node:path";
import { analysis, manyCells, megabytes, times } from "../notebooks.js";
import { duration, multiple, verdict } from "../rows.js";
import { BARE_NODE, inScratch, NBPAIR, PROJECT } from "../scratch.js";
import { timeHook, timeStagedEdit } from "../staged-edit.js";

const MOST_GROWTH = 12;
const MOST_COPIES = 5;

export const scaling = {
  title: "Ten times the input",
  columns: ["The hook on", "Smaller", "Larger", "Growth", "Target"],
  *rows({ size, runs }) {
    for (const [unit, count, notebooks] of [
      ["pairs", size(100), (pairs) => times(pairs, (i) => analysis(i))],
      ["cells", size(2000), (cells) => [manyCells(cells)]],
      ["MB", size(10), (weight) => [megabytes(weight)]],
    ]) {
      const [small, large] = [count, count * 10].map((each) => timeHook(notebooks(each), runs(3)));
      const target = verdict(`at most ${MOST_GROWTH}×`, large <= MOST_GROWTH * small);
      const workload = `${count} and ${count * 10} ${unit}`;
      yield { cells: [workload, duration(small), duration(large), multiple(large / small), target] };
    }
  },
};

/** The peak resident memory, in bytes, of the Node program that `start` runs with the command that it is given. */
function peakMemory(scratch, [node, ...args], start) {
  scratch.env.PEAK_MEMORY_FILE = path.join(scratch.home, "peak");
  start([node, "--require", path.join(PROJECT, "bench", "peak-memory.cjs"), ...args]);
  return Number(fs.readFileSync(scratch.env.PEAK_MEMORY_FILE, "utf8"));
}

const inMegabytes = (bytes) => `${(bytes / 1e6).toFixed(0)} MB`;

export const memory = {
  title: "Peak memory",
  columns: ["The hook on", "Peak", "Bare Node", "Above it, in notebooks", "Target"],
  *rows({ size }) {
    const bare = inScratch((scratch) => peakMemory(scratch, BARE_NODE, (command) => scratch.run(command)));
    for (const [count, weight] of [
      [1, size(50)],
      [size(12), size(20)],
    ]) {
      const notebook = megabytes(weight);
      const peak = inScratch((scratch) => {
        // Git would store equal notebooks once.
        const names = scratch.commitPairs(times(count, (i) => notebook.replace("train(0)", `train(-${i})`)));
        return peakMemory(scratch, NBPAIR, (command) => timeStagedEdit(scratch, command, names, 0));
      });
      const copies = (peak - bare) / notebook.length;
      const target = verdict(`under ${MOST_COPIES}×`, copies < MOST_COPIES);
      const workload = `${count} × ${inMegabytes(notebook.length)}`;
      yield { cells: [workload, inMegabytes(peak), inMegabytes(bare), multiple(copies), target] };
    }
  },
};
