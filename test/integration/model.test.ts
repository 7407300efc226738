// Random sequences of edits, syncs and git's moves in real repositories. docs/sync.md lists the invariants.
// MODEL_SEQUENCES and MODEL_FIRST_SEED make it a long run.
import { playSequence } from "../support/model/sequence.ts";

const [sequences, firstSeed] = [Number(process.env.MODEL_SEQUENCES ?? 60), Number(process.env.MODEL_FIRST_SEED ?? 1)];
const seeds = Array.from({ length: sequences }, (_, i) => firstSeed + i);
const totals = {};

test.each(seeds)("seed %i keeps every invariant", async (seed) => {
  const counts = await playSequence(seed);
  expect(counts.commits).toBeGreaterThan(0);
  for (const [what, count] of Object.entries(counts)) totals[what] = (totals[what] ?? 0) + count;
});

afterAll(() => {
  if (process.env.MODEL_SEQUENCES) process.stdout.write(`${JSON.stringify(totals)}\n`);
});
