/** The newest V8 on which the flag was tried. One that does not know it would print a complaint. */
const LAST_TRIED = 13;

/**
 * For a run over many pairs. V8's optimiser spends about as long on inlining as such a run takes, so most of its
 * results come too late, and on few cores it slows the run itself.
 */
export async function optimiseSooner(): Promise<void> {
  if (parseInt(process.versions.v8, 10) > LAST_TRIED) return;
  const v8 = await import("node:v8");
  v8.setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
}
