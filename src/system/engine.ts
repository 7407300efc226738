/** The newest V8 on which the flags were tried. One that does not know them would print a complaint. */
const LAST_TRIED = 13;

/** Try a new flag on thousands of pairs too: a later start of the optimiser gains on 200, and loses far more on 10,000. */
export async function tuneForManyPairs(): Promise<void> {
  if (parseInt(process.versions.v8, 10) > LAST_TRIED) return;
  const v8 = await import("node:v8");
  // The optimiser spends about as long on inlining as such a run takes, so most of its results come too late.
  v8.setFlagsFromString("--no-turbo-inlining");
  // A pair's objects die with it, so a larger heap would only hold more garbage.
  v8.setFlagsFromString("--semi-space-growth-factor=1");
  v8.setFlagsFromString("--heap-growing-percent=10");
}
