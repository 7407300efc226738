import assert from "node:assert/strict";
import { analysis } from "../notebooks.js";
import { BESIDE_PEER, besidePeer } from "../rows.js";
import { inScratch, medianOf, NBPAIR } from "../scratch.js";

const SHOWN = [/<h2[^>]*>Station 9/, /<table/, /data:image\/png;base64,/, /day 5: 14 cm/];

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

export const render = {
  title: "render",
  columns: BESIDE_PEER,
  *rows(bench) {
    const ours = timeRender([...NBPAIR, "render", "-o", "nb.html"], bench.runs(5));
    const theirs = timeRender(["jupyter", "nbconvert", "--to", "html"], bench.runs(5));
    yield besidePeer(bench, { workload: "render, 1 notebook", ours, peer: "nbconvert", theirs, atLeast: 5 });
  },
};
