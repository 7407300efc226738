import assert from "node:assert/strict";
import { analysis, notebook, stream, times } from "../notebooks.js";
import { duration, starts } from "../rows.js";
import { inScratch, letFilesAge, medianOf, NBPAIR } from "../scratch.js";
import { timeStagedEdit } from "../staged-edit.js";

/** The first run reads every pair, as in CI. The later ones pass over those that it found idle. */
function checking(bench) {
  const [first, later] = inScratch((scratch) => {
    const behind = scratch.commitPairs(times(bench.size(10_000), (i) => analysis(i, 2))).at(-1);
    scratch.append(`${behind}.py`, "\n# %%\nedited = 1\n");
    letFilesAge();
    const check = () => {
      const { time, said } = scratch.run([...NBPAIR, "check"], { statuses: [1] });
      assert.deepEqual(new Set(said.match(/\bn\d+(?=\.)/g)), new Set([behind]));
      return time;
    };
    return [check(), medianOf(bench.runs(3), check)];
  });
  return [rowOf("check-10000", first, bench), rowOf("check-10000-again", later, bench)];
}

/** Each side edits another line of every cell: `first` and `last` are the names of the functions called there. */
const steps = (count, first, last) =>
  times(count, (i) => ({
    code: `a_${i} = ${first}(${i})\nb_${i} = clean(a_${i})\n${last}(b_${i})`,
    outputs: [stream(`${i}\n`)],
  }));

function timeMerge(scratch, count, args, file) {
  const { time } = scratch.run([...NBPAIR, ...args]);
  const wanted = JSON.parse(notebook(steps(count, "fetch", "show"))).cells;
  // An edited cell loses its run count.
  const contentOf = (cells) => JSON.stringify(cells.map(({ id, source, outputs }) => [id, source, outputs]));
  assert.ok(contentOf(scratch.cells(file)) === contentOf(wanted), "the merge lost an edit or an output");
  return time;
}

function byDriver(scratch, count) {
  scratch.write("base", notebook(steps(count, "load", "print")));
  scratch.write("ours", notebook(steps(count, "fetch", "print")));
  scratch.write("theirs", notebook(steps(count, "load", "show")));
  return timeMerge(scratch, count, ["merge", "base", "ours", "theirs"], "ours");
}

function bySync(scratch, count) {
  const [name] = scratch.commitPairs([notebook(steps(count, "load", "print"))]);
  scratch.write(`${name}.ipynb`, notebook(steps(count, "fetch", "print")));
  scratch.write(`${name}.py`, scratch.read(`${name}.py`).replaceAll("print(", "show("));
  return timeMerge(scratch, count, ["sync"], `${name}.ipynb`);
}

const merging =
  (merge) =>
  ({ size, runs }) =>
    medianOf(runs(3), () => inScratch((scratch) => merge(scratch, size(20_000))));

/** For `git fast-import`: each item of `commits` maps the files that it changes to their content. */
function history(commits) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const commit = (files, i) =>
    `commit refs/heads/main\ncommitter Bench <bench@example.org> ${1_600_000_000 + i} +0000\n${data("work")}` +
    Object.entries(files)
      .map(([file, content]) => `M 100644 inline ${file}\n${data(content)}`)
      .join("");
  return commits.map(commit).join("");
}

/** One run only: after it nbpair has a record of the pair, and no need of the history. */
const afterCommits =
  (laterCommits) =>
  ({ size }) => {
    const pair = inScratch((scratch) => {
      scratch.commitPairs([analysis(0)]);
      return Object.fromEntries(["jupytext.toml", "n0.ipynb", "n0.py"].map((file) => [file, scratch.read(file)]));
    });
    const unrelated = times(size(100_000), (i) => ({ "notes.txt": `${i}\n` }));
    const commits = [pair, ...laterCommits(pair), ...unrelated];
    return inScratch((scratch) => {
      scratch.run(["git", "fast-import", "--quiet"], { input: history(commits) });
      scratch.git("reset", "--quiet", "--hard");
      scratch.trust(["n0.ipynb"]);
      return timeStagedEdit(scratch, NBPAIR, ["n0"], 0);
    });
  };

const unsynced = (pair) => [{ "n0.py": `${pair["n0.py"]}\n# %%\ncommitted_without_the_hook = 1\n` }];

const rowOf = (workload, time, bench) => ({ cells: [workload, duration(time), starts(time, bench)] });

const alone = (measure) => (bench, workload) => rowOf(workload, measure(bench), bench);

export const large = {
  title: "Large repositories and merges",
  columns: ["Workload", "nbpair", "Node starts"],
  workloads: {
    "check-10000": checking,
    "merge-20000": alone(merging(byDriver)),
    "sync-20000": alone(merging(bySync)),
    "commits-100000": alone(afterCommits(() => [])),
    "commits-100000-behind": alone(afterCommits(unsynced)),
  },
};
