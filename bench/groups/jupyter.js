import { execFileSync } from "node:child_process";
import path from "node:path";
import { jupyterEnvironment } from "../../test/support/jupyter-setup.js";
import { analysis, megabytes } from "../notebooks.js";
import { BESIDE_PEER, besidePeer } from "../rows.js";
import { inScratch, PROJECT } from "../scratch.js";

let programs;

/** Talking to a server takes an event loop, so that is done by a program of its own. */
function timeSaves(bench, workload, notebook, { file = "n0.ipynb", runs }) {
  programs ??= process.env.JUPYTER_PROGRAMS ?? jupyterEnvironment();
  const [ours, theirs] = inScratch((nbpair) =>
    inScratch((jupytext) => {
      for (const scratch of [nbpair, jupytext]) scratch.commitPairs([notebook]);
      const input = JSON.stringify({ programs, places: { nbpair, jupytext }, file, runs: bench.runs(runs) });
      const client = path.join(PROJECT, "bench", "jupyter-saves.js");
      return JSON.parse(execFileSync(process.execPath, [client], { input, encoding: "utf8" }));
    }),
  );
  return besidePeer(bench, { workload, ours, peer: "Jupytext's extension", theirs });
}

export const jupyter = {
  title: "A save in Jupyter",
  columns: BESIDE_PEER,
  workloads: {
    "save-notebook": (bench, name) => timeSaves(bench, name, analysis(0), { runs: 41 }),
    "save-script": (bench, name) => timeSaves(bench, name, analysis(0), { file: "n0.py", runs: 41 }),
    "save-300-cells": (bench, name) => timeSaves(bench, name, analysis(0, bench.size(100)), { runs: 21 }),
    "save-10mb": (bench, name) => timeSaves(bench, name, megabytes(bench.size(10)), { runs: 11 }),
  },
};
