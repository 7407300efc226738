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

const stripping = (make) => (bench, workload) => {
  const notebooks = make(bench.size);
  const time = (...tool) => timeRewrite(tool, notebooks, bench.runs(3), isStripped);
  const ours = time(...NBPAIR, "strip");
  return [
    besidePeer(bench, { workload, ours, peer: "nbstripout", theirs: time("nbstripout", "--keep-id") }),
    besidePeer(bench, { workload, ours, peer: "nbstripout-fast", theirs: time("nbstripout-fast") }),
  ];
};

export const strip = {
  title: "strip",
  columns: BESIDE_PEER,
  workloads: {
    "strip-1": stripping(() => [analysis(0)]),
    "strip-200": stripping((size) => times(size(200), (i) => analysis(i))),
    "strip-megabytes-50": stripping((size) => [megabytes(size(50))]),
  },
};

const formatting = (count) => (bench, workload) => {
  const notebooks = times(bench.size(count), (i) => analysis(i));
  const time = (...tool) => timeRewrite(tool, notebooks, bench.runs(3), isFormatted);
  return besidePeer(bench, {
    workload,
    ours: time(...NBPAIR, "fmt"),
    peer: "nbqa black",
    theirs: time("nbqa", "black"),
  });
};

export const fmt = {
  title: "fmt",
  columns: BESIDE_PEER,
  workloads: { "fmt-1": formatting(1), "fmt-50": formatting(50) },
};
