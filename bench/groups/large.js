import assert from "node:assert/strict";
import { analysis, notebook, stream, times } from "../notebooks.js";
import { duration, starts } from "../rows.js";
import { inScratch, medianOf, NBPAIR } from "../scratch.js";
import { timeStagedEdit } from "../staged-edit.js";

const COLUMNS = ["Workload", "nbpair", "Node starts"];
const row = (bench, workload, time) => ({ cells: [workload, duration(time), starts(time, bench)] });

export const check = {
  title: "A large repository",
  columns: COLUMNS,
  *rows(bench) {
    const time = inScratch((scratch) => {
      const behind = scratch.commitPairs(times(bench.size(10_000), (i) => analysis(i, 2))).at(-1);
      scratch.append(`${behind}.py`, "\n# %%\nedited = 1\n");
      return medianOf(bench.runs(3), () => {
        const { time, said } = scratch.run([...NBPAIR, "check"], { statuses: [1] });
        assert.deepEqual(new Set(said.match(/\bn\d+(?=\.)/g)), new Set([behind]));
        return time;
      });
    });
    yield row(bench, "check, 10,000 pairs, one of them behind", time);
  },
};

/** Each side edits another line of every cell: `first` and `last` are the names of the functions called there. */
const steps = (count, first, last) =>
  times(count, (i) => ({
    code: `a_${i} = ${first}(${i})\nb_${i} = clean(a_${i})\n${last}(b_${i})`,
    outputs: [stream(`${i}\n`)],
  }));

function timeMerge(scratch, count, args, file) {
  const { time } = scratch.run([...NBPAIR, ...args]);
  const wanted = JSON.parse(notebook(steps(count, "fetch", "show"))).cells;
  assert.ok(JSON.stringify(scratch.cells(file)) === JSON.stringify(wanted), "the merge lost an edit or an output");
  return time;
}

export const merge = {
  title: "A large merge",
  columns: COLUMNS,
  *rows(bench) {
    const count = bench.size(20_000);
    const version = (first, last) => notebook(steps(count, first, last));
    const byDriver = (scratch) => {
      scratch.write("base", version("load", "print"));
      scratch.write("ours", version("fetch", "print"));
      scratch.write("theirs", version("load", "show"));
      return timeMerge(scratch, count, ["merge", "base", "ours", "theirs"], "ours");
    };
    const bySync = (scratch) => {
      const [name] = scratch.commitPairs([version("load", "print")]);
      scratch.write(`${name}.ipynb`, version("fetch", "print"));
      scratch.write(`${name}.py`, scratch.read(`${name}.py`).replaceAll("print(", "show("));
      return timeMerge(scratch, count, ["sync"], `${name}.ipynb`);
    };
    const time = (work) => medianOf(bench.runs(3), () => inScratch(work));
    yield row(bench, "merge, 20,000 cells, each edited on both branches", time(byDriver));
    yield row(bench, "sync, 20,000 cells, each edited in notebook and script", time(bySync));
  },
};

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

export const commits = {
  title: "A long history",
  columns: COLUMNS,
  *rows(bench) {
    const pair = inScratch((scratch) => {
      scratch.commitPairs([analysis(0)]);
      return Object.fromEntries(["jupytext.toml", "n0.ipynb", "n0.py"].map((file) => [file, scratch.read(file)]));
    });
    const unrelated = times(bench.size(100_000), (i) => ({ "notes.txt": `${i}\n` }));
    const unsynced = { "n0.py": `${pair["n0.py"]}\n# %%\ncommitted_without_the_hook = 1\n` };
    for (const [workload, first] of [
      ["hook, 100,000 commits, the pair in step at HEAD", [pair]],
      ["hook, 100,000 commits, the pair last in step in the first", [pair, unsynced]],
    ]) {
      // One run only: after it nbpair has a record of the pair, and no need of the history.
      const time = inScratch((scratch) => {
        scratch.run(["git", "fast-import", "--quiet"], { input: history(first.concat(unrelated)) });
        scratch.git("reset", "--quiet", "--hard");
        return timeStagedEdit(scratch, NBPAIR, ["n0"], 0);
      });
      yield row(bench, workload, time);
    }
  },
};
