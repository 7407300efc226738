// `npm run model -- FIRST_SEED COUNT` plays many sequences, and prints the steps of each that fails.
import { playSequence } from "./sequence.ts";

const [first = 1, count = 1000] = process.argv.slice(2).map(Number);
const totals = { failed: 0 };
for (let seed = first; seed < first + count; seed++) {
  try {
    for (const [what, n] of Object.entries(await playSequence(seed))) totals[what] = (totals[what] ?? 0) + n;
  } catch (error) {
    totals.failed++;
    console.log(`FAIL ${error.message}\n`);
  }
}
console.log(`seeds ${first} to ${first + count - 1}: ${JSON.stringify(totals)}`);
process.exitCode = totals.failed > 0 ? 1 : 0;
