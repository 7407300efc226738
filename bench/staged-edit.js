// The commit that most workloads measure: every script was edited and staged, so every notebook must be written.
import assert from "node:assert/strict";
import { inScratch, medianOf, NBPAIR } from "./scratch.js";

export const HOOK_FLAGS = ["--sync", "--pre-commit-mode"];

/** Stages a new cell in each pair's script, runs `tool` as the hook, and returns its time. */
export function timeStagedEdit(scratch, tool, names, round) {
  const line = `edited_in_round_${round} = 1`;
  const scripts = names.map((name) => `${name}.py`);
  for (const script of scripts) scratch.append(script, `\n# %%\n${line}\n`);
  scratch.git("add", "--all");
  // Jupytext's exit status counts the files that it wrote.
  const statuses = tool[0] === "jupytext" ? [names.length % 256, 1] : [1];
  const { time } = scratch.run([...tool, ...HOOK_FLAGS, ...scripts], { statuses });
  for (const name of names) {
    const cells = scratch.cells(`${name}.ipynb`);
    assert.deepEqual(cells.at(-1).source, [line], `the edit did not reach ${name}.ipynb`);
    assert.ok(cells[1].outputs.length > 0, `${name}.ipynb lost an output`);
  }
  return time;
}

/** Commits the pairs, and returns a function that times one round of edits. */
export function hookRounds(scratch, notebooks, tool) {
  const names = scratch.commitPairs(notebooks, tool);
  return (round) => {
    if (round > 0) scratch.commitAll();
    return timeStagedEdit(scratch, tool, names, round);
  };
}

export const timeHook = (notebooks, runs) =>
  inScratch((scratch) => medianOf(runs, hookRounds(scratch, notebooks, NBPAIR)));
