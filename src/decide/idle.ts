// When a run may pass over a pair without reading it.
//
// A pair is idle if a whole run found nothing to do for it. The same run would find the same again, for as long as
// nothing that it went by has changed: the files, their record, what git holds of them, the settings, and nbpair.
import type { Decision } from "./decision.ts";
import type { Facts } from "./facts.ts";
import { type FileFacts, isStaged } from "./side.ts";

/** The coarsest disks keep a file's time to two seconds. */
const CLOCK_TICK_MS = 2000;

export function isIdle({ files }: Facts, decision: Decision): boolean {
  const { synced, writes, heldBack, remarks, stop, verdict, sides } = decision;
  const hasWork = writes.length + heldBack.length + remarks.length + (verdict?.faults.length ?? 0) > 0;
  // Another version of pandoc may read the same text otherwise.
  const isReadByProgram = sides.some(({ text }) => text?.dialect.context.runProgram);
  return synced !== undefined && !stop && !hasWork && !isReadByProgram && files.every(isPlain);
}

/** What is decided for a file that is missing, staged or unmerged also depends on git's history and filters. */
function isPlain(file: FileFacts): boolean {
  return !!file.onDisk && !file.readFrom && !file.inGit.stages && !isStaged(file);
}

/**
 * Whether any write since a run began must show in the file's times. A second write within one tick of the clock
 * leaves them as they were, so the file has to be older than that. Git takes the same care with its index.
 */
export function showsLaterWrites(lastChanged: number, runBegan: number): boolean {
  return lastChanged < runBegan - CLOCK_TICK_MS;
}
