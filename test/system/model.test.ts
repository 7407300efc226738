// Random sequences of edits, syncs and git's moves in real repositories. docs/development.md lists the invariants.
import { playSequence } from "../support/model/sequence.ts";

test.each(Array.from({ length: 12 }, (_, i) => i + 1))("seed %i keeps every invariant", async (seed) => {
  expect((await playSequence(seed)).runs).toBeGreaterThan(2);
});

// Each takes an edit back, types it again or drops a stash with no sync in between, so that likeness picks a wrong base.
test.each([10_742, 34_616, 37_159, 50_017, 50_380, 57_347, 60_276])("seed %i loses no line", async (seed) => {
  const counts = await playSequence(seed, { editors: "write in place", isAboutOutputs: false });
  expect(counts.runs).toBeGreaterThan(2);
});

test.each([
  ["a stale result does not replace a run", 300_516],
  ["no question has two equal answers", 303_068],
  ["the question about a restored file shows all that it lost", 303_550],
  ["a pair that was edited, renamed and staged has its record", 301_179],
  ["a cell that is pasted where it once stood empty has its later result", 302_162],
  ["two bases are asked about also where both files lean to one of them", 302_224],
  ["a new file that was committed past the hook may be git's", 302_028],
  ["what the hook wrote to a text stays unseen while only the notebook is refreshed", 304_594],
  ["git restore is no switch because a commit before the last sync holds the edit", 500_796],
  ["a notebook that a runner has put back does not undo what the text took back", 600_701],
])("%s", async (_, seed) => {
  expect((await playSequence(seed)).runs).toBeGreaterThan(2);
});

// A line from git is in a cell that the user then both extends and moves. That cell is not recognised, so the line seems deleted.
test.failing("seed 704941 gets no needless question", async () => {
  await playSequence(704_941);
});
