import assert from "node:assert/strict";
import { analysis, megabytes, times } from "../notebooks.js";
import { BESIDE_PEER, besidePeer } from "../rows.js";
import { inScratch, medianOf, NBPAIR } from "../scratch.js";

/** Times a tool that rewrites unpaired notebooks in place. `verify` is given the code cells of each. */
function timeRewrite(tool, notebooks, runs, verify) {
  return inScratch((scratch) =>
    medianOf(runs, () => {
      const files = notebooks.map((notebook, i) => (scratch.write(`n${i}.ipynb`, notebook), `n${i}.ipynb`));
      const { time } = scratch.run([...tool, ...files]);
      for (const file of files) {
        const cells = scratch.cells(file).filter((cell) => cell.cell_type === "code");
        assert.ok(cells.length > 0 && verify(cells), `${tool.join(" ")} did not do its work on ${file}`);
      }
      return time;
    }),
  );
}

const isStripped = (cells) => cells.every((cell) => cell.outputs.length === 0 && cell.execution_count === null);

const isFormatted = (cells) =>
  cells.every(({ source, outputs }) => outputs.length > 0 && !/\( |'|\w=load/.test(source.join("")));

export const strip = {
  title: "strip",
  columns: BESIDE_PEER,
  *rows(bench) {
    const { size, runs } = bench;
    for (const [workload, notebooks] of [
      ["strip, 1 notebook", [analysis(0)]],
      ["strip, 200 notebooks", times(size(200), (i) => analysis(i))],
      ["strip, 50 MB", [megabytes(size(50))]],
    ]) {
      const time = (...tool) => timeRewrite(tool, notebooks, runs(3), isStripped);
      const ours = time(...NBPAIR, "strip");
      yield besidePeer(bench, { workload, ours, peer: "nbstripout", theirs: time("nbstripout", "--keep-id") });
      yield besidePeer(bench, { workload, ours, peer: "nbstripout-fast", theirs: time("nbstripout-fast") });
    }
  },
};

export const fmt = {
  title: "fmt",
  columns: BESIDE_PEER,
  *rows(bench) {
    for (const [workload, count] of [
      ["fmt, 1 notebook", 1],
      ["fmt, 50 notebooks", 50],
    ]) {
      const notebooks = times(bench.size(count), (i) => analysis(i));
      const time = (...tool) => timeRewrite(tool, notebooks, bench.runs(3), isFormatted);
      const [ours, theirs] = [time(...NBPAIR, "fmt"), time("nbqa", "black")];
      yield besidePeer(bench, { workload, ours, peer: "nbqa black", theirs });
    }
  },
};
