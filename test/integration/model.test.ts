// Random sequences of edits, syncs and git's moves in real repositories. docs/development.md lists the invariants.
import { playSequence } from "../support/model/sequence.ts";

const EQUAL_CELLS_AFTER_A_DROPPED_STASH = 10_742;
const SEEDS = [...Array.from({ length: 23 }, (_, i) => i + 1), EQUAL_CELLS_AFTER_A_DROPPED_STASH];

test.each(SEEDS)("seed %i keeps every invariant", async (seed) => {
  expect((await playSequence(seed)).runs).toBeGreaterThan(2);
});
