// Random sequences of edits, syncs and git's moves in real repositories. docs/development.md lists the invariants.
import { playSequence } from "../support/model/sequence.ts";

const SEEDS = Array.from({ length: 24 }, (_, i) => i + 1);

test.each(SEEDS)("seed %i keeps every invariant", async (seed) => {
  expect((await playSequence(seed)).runs).toBeGreaterThan(2);
});
