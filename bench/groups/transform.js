import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { contest } from "../contest.js";
import { analysis, megabytes, stream, times } from "../notebooks.js";
import { BESIDE_PEER } from "../rows.js";
import { isNbpair, NBPAIR } from "../scratch.js";

export const RUFF = ["ruff", "format", "--no-cache"];

/** With a last cell that has an output and needs formatting, and that is new in each round. */
function withNewCell(text, number, round) {
  const notebook = JSON.parse(text);
  const id = notebook.nbformat_minor >= 5 ? { id: "new" } : {};
  const [outputs, source] = [[stream("printed\n")], [`untidy_${round}=[${number},2]`]];
  notebook.cells.push({ cell_type: "code", execution_count: 1, ...id, metadata: {}, outputs, source });
  return `${JSON.stringify(notebook, null, 1)}\n`;
}

/** Rounds of a tool that rewrites unpaired notebooks in place. `isDone` is given the code cells of each. */
const rewriting = (notebooks, isDone, beforeRound) => (scratch, tool) => (round) => {
  const files = notebooks.map((text, i) => (scratch.write(`n${i}.ipynb`, withNewCell(text, i, round)), `n${i}.ipynb`));
  if (isNbpair(tool)) scratch.trust(files);
  beforeRound?.(scratch);
  const { time } = scratch.run([...tool, ...files]);
  for (const file of files) {
    const cells = scratch.cells(file).filter((cell) => cell.cell_type === "code");
    assert.ok(isDone(cells), `${tool.join(" ")} did not do its work on ${file}`);
  }
  return time;
};

const isStripped = (cells) => cells.every((cell) => cell.outputs.length === 0 && cell.execution_count === null);

const isFormatted = (cells) => /^untidy_\d+ = \[\d+, 2\]$/.test(cells.at(-1).source) && cells.at(-1).outputs.length > 0;

export const emptyCache = ({ env }) =>
  fs.rmSync(path.join(env.XDG_CACHE_HOME, "nbpair"), { recursive: true, force: true });

export const stripping = (notebooks) => (bench, workload) =>
  contest(bench, {
    workload,
    runs: 7,
    setUp: rewriting(notebooks(bench), isStripped),
    command: [...NBPAIR, "strip"],
    peers: { nbstripout: ["nbstripout", "--keep-id"], "nbstripout-fast": ["nbstripout-fast"] },
  });

export const formatting =
  (notebooks, { beforeRound, peers } = {}) =>
  (bench, workload) =>
    contest(bench, {
      workload,
      runs: 7,
      setUp: rewriting(notebooks(bench), isFormatted, beforeRound),
      command: [...NBPAIR, "fmt"],
      peers: { ...peers, Ruff: RUFF },
    });

const everyday =
  (count) =>
  ({ size }) =>
    times(size(count), (i) => analysis(i));

export const strip = {
  title: "strip",
  columns: BESIDE_PEER,
  workloads: {
    "strip-1": stripping(everyday(1)),
    "strip-200": stripping(everyday(200)),
    "strip-megabytes-50": stripping(({ size }) => [megabytes(size(50))]),
  },
};

const peers = { "nbqa black": ["nbqa", "black"] };

export const fmt = {
  title: "fmt",
  columns: BESIDE_PEER,
  workloads: {
    "fmt-1-cached": formatting(everyday(1), { peers }),
    "fmt-50-cached": formatting(everyday(50), { peers }),
    "fmt-1-uncached": formatting(everyday(1), { beforeRound: emptyCache }),
    "fmt-50-uncached": formatting(everyday(50), { beforeRound: emptyCache }),
  },
};
