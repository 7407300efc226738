// The commit that most workloads measure: every script was edited and staged, so every notebook must be written.
import assert from "node:assert/strict";
import { inScratch, isNbpair, letFilesAge, medianOf, NBPAIR } from "./scratch.js";

export const HOOK_FLAGS = ["--sync", "--pre-commit-mode"];

/** Stages a new cell in each pair's script, runs `tool` as the hook, and returns its time. */
export function timeStagedEdit(scratch, tool, names, round) {
  const line = `edited_in_round_${round} = 1`;
  const scripts = names.map((name) => `${name}.py`);
  for (const script of scripts) scratch.append(script, `\n# %%\n${line}\n`);
  scratch.git("add", "--all");
  const outputsOf = (name) => scratch.cells(`${name}.ipynb`).flatMap(({ outputs = [] }) => outputs).length;
  const outputs = names.map(outputsOf);
  // Jupytext's exit status counts the files that it wrote, and that of jupytext-rs is 0.
  const statuses = tool[0].endsWith("jupytext") ? [names.length % 256, 0, 1] : [1];
  const { time } = scratch.run([...tool, ...HOOK_FLAGS, ...scripts], { statuses });
  for (const name of names) {
    const source = [scratch.cells(`${name}.ipynb`).at(-1).source].flat().join("");
    assert.equal(source, line, `${tool[0]} did not carry the edit to ${name}.ipynb`);
  }
  assert.deepEqual(names.map(outputsOf), outputs, `${tool[0]} lost an output`);
  const withOutputs = names.findLast((_, i) => outputs[i] > 0);
  if (isNbpair(tool) && withOutputs) assert.ok(scratch.isTrusted(`${withOutputs}.ipynb`), "Jupyter's trust was lost");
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

/** Commits the pairs, and returns a function that times the hook on all of them, with nothing edited. */
export function idleRounds(scratch, notebooks, tool) {
  const scripts = scratch.commitPairs(notebooks, tool).map((name) => `${name}.py`);
  const round = () => {
    const { time } = scratch.run([...tool, ...HOOK_FLAGS, ...scripts]);
    assert.equal(scratch.git("status", "--porcelain"), "", `${tool[0]} changed a pair that was in step`);
    return time;
  };
  letFilesAge();
  if (isNbpair(tool)) round();
  return round;
}

export const timeHook = (notebooks, runs) =>
  inScratch((scratch) => medianOf(runs, hookRounds(scratch, notebooks, NBPAIR)));
