import assert from "node:assert/strict";
import { analysis } from "../notebooks.js";
import { BESIDE_PEER, besidePeer } from "../rows.js";
import { inScratch, medianOf, NBPAIR } from "../scratch.js";

const SHOWN = [/<h2[^>]*>(<[^>]*>)*Station 9/, /<table/, /data:image\/png;base64,/, /day 5: 14 cm/];

function timeRender(tool, runs) {
  return inScratch((scratch) => {
    scratch.write("nb.ipynb", analysis(0));
    return medianOf(runs, () => {
      scratch.remove("nb.html");
      const { time } = scratch.run([...tool, "nb.ipynb"]);
      const page = scratch.read("nb.html");
      for (const part of SHOWN) assert.ok(part.test(page), `the page of ${tool.join(" ")} lacks ${part}`);
      return time;
    });
  });
}

function renderOne(bench, workload) {
  const ours = timeRender([...NBPAIR, "render", "-o", "nb.html"], bench.runs(5));
  const theirs = timeRender(["jupyter", "nbconvert", "--to", "html"], bench.runs(5));
  return besidePeer(bench, { workload, ours, peer: "nbconvert", theirs });
}

export const render = { title: "render", columns: BESIDE_PEER, workloads: { "render-1": renderOne } };
