// The benchmark. docs/performance.md has its method and its figures.
import path from "node:path";
import { parseArgs } from "node:util";
import { run } from "./groups/execute.js";
import { memory, scaling } from "./groups/growth.js";
import { hook } from "./groups/hook.js";
import { install } from "./groups/install.js";
import { jupyter } from "./groups/jupyter.js";
import { large } from "./groups/large.js";
import { real, realNotebooks } from "./groups/real.js";
import { render } from "./groups/render.js";
import { fmt, strip } from "./groups/transform.js";
import { watch } from "./groups/watch.js";
import { writePage } from "./page.js";
import { usePeers } from "./peers.js";
import { duration } from "./rows.js";
import { BARE_NODE, inScratch, installCopy, medianOf, NBPAIR, PROJECT } from "./scratch.js";

const GROUPS = { real, hook, strip, fmt, run, render, large, watch, jupyter, scaling, memory, install };
const NAMES = Object.entries(GROUPS).map(([group, { workloads }]) => [group, ...Object.keys(workloads)]);
const USAGE = `Usage: npm run bench -- [--quick | --write] [--real FOLDER] [GROUP or WORKLOAD...]

  --quick  tiny sizes and single runs, which show only that the workloads work
  --real   a folder of Python notebooks, for the group of that name
  --write  replace the figures of docs/performance.md by those of this run

${NAMES.map(([group, ...workloads]) => `  ${group.padEnd(8)} ${workloads.join(" ")}`).join("\n")}`;

function readArguments() {
  try {
    const options = { quick: { type: "boolean" }, write: { type: "boolean" }, real: { type: "string" } };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const unknown = positionals.find((name) => !NAMES.flat().includes(name));
    if (unknown !== undefined) throw new Error(`There is no group or workload "${unknown}".`);
    if (values.write && values.quick) throw new Error("--write takes a run at full size.");
    const wantsReal = positionals.some((name) => name.startsWith("real"));
    if (wantsReal && !values.real) throw new Error("Name a folder of real notebooks with --real.");
    const all = Object.keys(GROUPS).filter((group) => group !== "real" || values.real);
    const notebooks = values.real ? realNotebooks(values.real) : [];
    return { ...values, notebooks, names: positionals.length > 0 ? positionals : all };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    return process.exit(2);
  }
}

function measure({ title, columns, workloads }, chosen, bench) {
  console.log(`\n${title}\n  ${columns.join(" | ")}`);
  const rows = chosen.flatMap((name) => {
    try {
      const own = [workloads[name](bench, name)].flat();
      for (const { cells } of own) console.log(`  ${cells.join(" | ")}`);
      return own;
    } catch (error) {
      console.error(`  ${name} FAILED: ${error.message}`);
      process.exitCode = 1;
      return [];
    }
  });
  return { title, columns, rows };
}

const { quick, write, names, notebooks } = readArguments();
usePeers();
const runs = (count) => (quick ? 1 : count);
const size = (full) => (quick ? Math.min(full, Math.max(2, Math.round(Math.log10(full)))) : full);
installCopy();
const nodeStart = inScratch((scratch) => {
  // nbpair's first start builds its bundle.
  scratch.run([...NBPAIR, "--version"]);
  return medianOf(runs(21), () => scratch.run(BARE_NODE).time);
});
console.log(`A bare Node start takes ${duration(nodeStart)}.`);
if (quick) console.log("The sizes are tiny, whatever a row's name says: these figures mean nothing.");

const bench = { runs, size, nodeStart, realNotebooks: notebooks };
const groups = Object.entries(GROUPS).flatMap(([name, group]) => {
  const chosen = Object.keys(group.workloads).filter((workload) => names.includes(name) || names.includes(workload));
  return chosen.length > 0 ? [measure(group, chosen, bench)] : [];
});
console.log(`\nThe benchmark took ${duration(performance.now())}.`);
if (write && process.exitCode) console.error("A workload failed, so docs/performance.md is left as it is.");
else if (write) await writePage(path.join(PROJECT, "docs", "performance.md"), groups, bench);
