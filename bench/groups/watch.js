import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { analysis, times } from "../notebooks.js";
import { duration, inMegabytes } from "../rows.js";
import { inScratch, medianOf, NBPAIR, pause, PROJECT } from "../scratch.js";

/** Between two saves, for the watcher to have met the echo of its own write. */
const REST_MS = 300;

function until(what, isSo) {
  for (const start = performance.now(); !isSo(); pause(1)) {
    if (performance.now() - start > 600_000) throw new Error(`waited in vain for ${what}`);
  }
}

/** Calls `work` beside `nbpair watch` on that many committed pairs, once it says that it is watching. */
function watched(notebooks, work) {
  return inScratch((scratch) => {
    scratch.commitPairs(notebooks);
    const [log, probed] = ["log", "probe"].map((name) => path.join(scratch.home, name));
    const [node, ...program] = NBPAIR;
    const args = ["--expose-gc", "--require", path.join(PROJECT, "bench", "probe.cjs"), ...program, "watch"];
    const out = fs.openSync(log, "w");
    const env = { ...scratch.env, PROBE_FILE: probed };
    const started = performance.now();
    const watcher = spawn(node, args, { cwd: scratch.root, env, stdio: ["ignore", out, out] });
    const probe = () => {
      fs.writeFileSync(probed, "");
      watcher.kill("SIGUSR2");
      until("the probe", () => fs.readFileSync(probed, "utf8").endsWith("\n"));
      return JSON.parse(fs.readFileSync(probed, "utf8"));
    };
    try {
      until("the watcher to start", () => fs.readFileSync(log, "utf8").includes("Watching"));
      return work({ scratch, probe, start: performance.now() - started });
    } finally {
      watcher.kill("SIGKILL");
      fs.closeSync(out);
      pause(REST_MS);
    }
  });
}

/** Saves one file of the first pair with one line changed, and returns how long its twin takes to have that line. */
function timeSave(scratch, round) {
  const [saved, twin] = round % 2 ? ["n0.ipynb", "n0.py"] : ["n0.py", "n0.ipynb"];
  const line = `width=${round + 1}.5 )`;
  const content = scratch.read(saved).replace(/width=[\d.]+ \)/, line);
  const start = performance.now();
  scratch.write(saved, content);
  until(`${twin} to follow`, () => scratch.read(twin).includes(line));
  return performance.now() - start;
}

/** An everyday pair among small ones. */
const pairs = (count) => times(count, (i) => analysis(i, i === 0 ? 10 : 1));

function latency(scratch, { runs }, workload) {
  const time = medianOf(runs(41), (round) => (pause(REST_MS), timeSave(scratch, round)));
  return { cells: [workload, "From a save to its twin", duration(time)] };
}

function onePair(bench, workload) {
  return watched(pairs(1), ({ scratch }) => latency(scratch, bench, workload));
}

function manyPairs(bench, workload) {
  return watched(pairs(bench.size(10_000)), ({ scratch, probe, start }) => {
    const idleTime = bench.size(30) * 1000;
    // V8 shrinks its heap once after a spell of work, and may take over a minute to begin.
    pause(4 * idleTime);
    const before = probe();
    pause(idleTime);
    const after = probe();
    const used = after.cpuBefore - before.cpuAfter;
    return [
      { cells: [workload, "The first sync, until it is watching", duration(start)] },
      { cells: [workload, `Processor time in ${duration(idleTime)} of rest`, duration(used)] },
      { cells: [workload, "Resident memory at rest", inMegabytes(after.rss)] },
      latency(scratch, bench, workload),
    ];
  });
}

function manySaves({ size }, workload) {
  return watched(pairs(1), ({ scratch, probe }) => {
    let round = 0;
    const [early, late] = [size(1000), size(10_000)].map((saves) => {
      while (round < saves) timeSave(scratch, round++);
      pause(REST_MS);
      return { saves, ...probe() };
    });
    const row = (what, key) => {
      const figures = [early, late].map((each) => `${(each[key] / 1e6).toFixed(1)} MB`).join(" and ");
      return { cells: [workload, `${what} after ${early.saves} and ${late.saves} saves`, figures] };
    };
    return [row("Live objects", "held"), row("Resident memory", "rss")];
  });
}

export const watch = {
  title: "watch",
  columns: ["Workload", "What", "Figure"],
  workloads: { "watch-1": onePair, "watch-10000": manyPairs, "watch-saves": manySaves },
};
