// Random sequences of edits, syncs and git's moves in real repositories. docs/sync.md lists the invariants.
// MODEL_SEQUENCES and MODEL_FIRST_SEED make it a long run.
import { playSequence } from "../support/model/sequence.ts";

const [sequences, firstSeed] = [Number(process.env.MODEL_SEQUENCES ?? 60), Number(process.env.MODEL_FIRST_SEED ?? 1)];
/** Sequences that take a rare way through the rules for renames, rollbacks and conflicts. */
const RARE = [
  97, 214, 255, 1355, 1740, 1779, 2250, 2351, 2366, 2962, 3174, 3406, 4709, 4741, 5082, 5428, 6059, 6165, 6236, 8451,
  9644, 13234, 13645, 14463,
];
const seeds = [
  ...Array.from({ length: sequences }, (_, i) => firstSeed + i),
  ...(process.env.MODEL_SEQUENCES ? [] : RARE),
];
const totals = {};

test.each(seeds)("seed %i keeps every invariant", async (seed) => {
  const counts = await playSequence(seed);
  expect(counts.commits).toBeGreaterThan(0);
  for (const [what, count] of Object.entries(counts)) totals[what] = (totals[what] ?? 0) + count;
});

afterAll(() => {
  if (process.env.MODEL_SEQUENCES) process.stdout.write(`${JSON.stringify(totals)}\n`);
});
