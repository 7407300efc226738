// What becomes of outputs. "x => 1" has printed 1, and "x ~> 1" shows that as stale. A row is a notebook and its next
// versions: a text that is saved, or, after "ran", the notebook as an editor leaves it.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Results } from "../../../src/stores/results.ts";
import { decision, spelled } from "../../support/facts.ts";

const inputsOf = (cells) => cells.replace(/ [=~]> [^|]*?(?= \||$)/g, "").replace(/\b[a-z]: /g, "");
const withIds = ({ cells }) =>
  cells.map((cell) => (cell.id ? `${cell.id}: ` : "") + spelled({ cells: [cell] })).join(" | ");

function played([first, ...versions]) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-results-"));
  const results = new Results(folder, folder);
  let ipynb = first;
  try {
    for (const version of versions) {
      const base = inputsOf(ipynb);
      const [text, saved] = version.startsWith("ran ") ? [base, version.slice(4)] : [version, ipynb];
      const { synced, results: change } = decision({ base, text, ipynb: saved, store: results.read("nb") });
      if (change) results.change("nb", change);
      ipynb = withIds(synced);
    }
    return ipynb;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const START = "load() => 1 | fit(n) => 2 | plot() => 3";

// prettier-ignore
test.each([
  { when: "an edited cell is stale, and no other", steps: [START, "load() | fit(n, 9) | plot()"], then: "load() => 1 | fit(n, 9) ~> 2 | plot() => 3" },
  { when: "layout makes nothing stale", steps: [START, "load() | fit(;     n,; ) | plot()"], then: "load() => 1 | fit(;     n,; ) => 2 | plot() => 3" },
  { when: "a moved cell keeps its result", steps: [START, "plot() | load() | fit(n)"], then: "plot() => 3 | load() => 1 | fit(n) => 2" },
  { when: "an edit is taken back", steps: [START, "load() | fit(n, 9) | plot()", "load() | fit(n) | plot()"], then: START },
  { when: "it is taken back in another layout", steps: [START, "load() | fit(n, 9) | plot()", "load() | fit( n ) | plot()"], then: "load() => 1 | fit( n ) => 2 | plot() => 3" },
  { when: "it is taken back after a run", steps: [START, "load() | fit(n, 9) | plot()", "ran load() => 1 | fit(n, 9) => 4 | plot() => 5", "load() | fit(n) | plot()"], then: START },
  { when: "and then made again", steps: [START, "load() | fit(n, 9) | plot()", "ran load() => 1 | fit(n, 9) => 4 | plot() => 5", "load() | fit(n) | plot()", "load() | fit(n, 9) | plot()"], then: "load() => 1 | fit(n, 9) => 4 | plot() => 5" },
  { when: "the latest run at a place is the one that returns", steps: [START, "load() | plot()", "load() | fit(n) | plot()", "ran load() => 1 | fit(n) => 7 | plot() => 8", "load() | plot()", "load() | fit(n) | plot()"], then: "load() => 1 | fit(n) => 7 | plot() => 8" },
  { when: "a cell is cut, and pasted elsewhere", steps: [START, "load() | plot()", "load() | plot() | fit(n)"], then: "load() => 1 | plot() => 3 | fit(n) => 2" },
  { when: "it returns below other code", steps: [START, "load() | plot()", "load(all) | fit(n) | plot()"], then: "load(all) ~> 1 | fit(n) ~> 2 | plot() => 3" },
  { when: "it returns with its id", steps: ["a: load() => 1 | b: fit(n) => 2", "load()", "load() | fit(n)"], then: "a: load() => 1 | b: fit(n) => 2" },
  { when: "a stale cell returns stale", steps: ["load() => 1 | fit(n) ~> 2", "load()", "load() | fit(n)"], then: "load() => 1 | fit(n) ~> 2" },
  { when: "a stale result does not replace a run of the same code", steps: ["a: load() => 1 | b: fit(n) ~> 2", "load()", "load(all) | fit(n)", "ran a: load(all) => 3 | b: fit(n) => 4", "load() | fit(n)"], then: "a: load() => 1 | b: fit(n) => 4" },
  { when: "a retyped cell loses its outputs, and has them again", steps: [START, "load() | import os | plot()", "load() | fit(n) | plot()"], then: START },
  { when: "a second copy takes nothing", steps: [START, "load() | plot()", "load() | fit(n) | plot()", "load() | fit(n) | plot() | fit(n)"], then: `${START} | fit(n)` },
  { when: "nor when it comes to the place of its edited original", steps: ["a: load() => 1 | b: show() => 2 | c: show()", "load() | show(); more() | show()", "load() | show() | show(); more()"], then: "a: load() => 1 | c: show() | b: show(); more() ~> 2" },
  { when: "of two pasted copies, the first takes it", steps: [START, "load() | plot()", "load() | fit(n) | plot() | fit(n)"], then: `${START} | fit(n)` },
  { when: "one of two equal cells is cut and put back", steps: ["a: show() => 1 | b: fit() => 2 | c: show() => 3", "show() | fit()", "show() | fit() | show()"], then: "a: show() => 1 | b: fit() => 2 | c: show() => 3" },
  { when: "all outputs were cleared", steps: [START, "load() | plot()", "ran load() | plot()", "load() | fit(n) | plot()"], then: "load() | fit(n) | plot()" },
  { when: "the only cell with outputs was cut, which is no clearing", steps: ["load() | fit(n) => 2", "load()", "ran load()", "load() | fit(n)"], then: "load() | fit(n) => 2" },
  { when: "one cell's outputs were cleared", steps: [START, "load() | plot()", "load() | fit(n) | plot()", "ran load() => 1 | fit(n) | plot() => 3", "load() | plot()", "load() | fit(n) | plot()"], then: "load() => 1 | fit(n) | plot() => 3" },
  { when: "a run on another branch stopped before a cell", steps: [START, "load(all) | fit(n) | plot()", "ran load(all) => 9 | fit(n) | plot()", "load() | fit(n) | plot()"], then: START },
])("$when", ({ steps, then }) => {
  expect(played(steps)).toBe(then);
});
