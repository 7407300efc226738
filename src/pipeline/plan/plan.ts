import type { Decision, Write } from "../../decide/decision.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Gathered } from "../gather/gather.ts";
import type { RunOptions } from "../options.ts";
import { fileIn, type PairFile } from "../pair/pair.ts";
import { remarksOn } from "../report/remarks.ts";
import { stopFindings } from "../report/stops.ts";
import { whatIsWritten } from "../report/writes.ts";
import { lossyCellsIn } from "./lossy.ts";
import { textWarningsIn } from "./text-warnings.ts";

export interface PlannedWrite extends Omit<Write, "file"> {
  readonly file: PairFile;
  /** What to say once it is written. */
  readonly finding: Finding;
}

/** A decision with its files and its words. */
export interface Plan extends Gathered {
  readonly decision: Decision;
  readonly writes: readonly PlannedWrite[];
  /** What to say beside the writes. */
  readonly findings: readonly Finding[];
}

export async function planOf(gathered: Gathered, decision: Decision, options: RunOptions, cwd: string): Promise<Plan> {
  const { pair } = gathered;
  const { stop, sides, draft } = decision;
  const writes = decision.writes.map(({ file: { role }, side, bytes }): PlannedWrite => {
    const file = fileIn(pair, role);
    return { file, side, bytes, finding: whatIsWritten(file, side, decision, cwd) };
  });
  const findings = [
    ...remarksOn(decision, pair.file, options, cwd),
    ...textWarningsIn(decision),
    ...(stop ? stopFindings(stop, sides, options, cwd) : []),
    ...(draft?.findings ?? []),
    ...(await lossyCellsIn(decision, pair)),
  ];
  return { ...gathered, decision, writes, findings };
}
