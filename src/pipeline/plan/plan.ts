import type { Agreed, Decision, Stop } from "../../decide/decide.ts";
import type { Side } from "../../decide/side.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { inFile } from "../../notebook/problem.ts";
import { type Content, sameBytes } from "../../system/files.ts";
import type { Gathered } from "../gather/gather.ts";
import type { RunOptions } from "../options.ts";
import type { PairFile } from "../pair/pair.ts";
import { leftOver, outsideCheckout, remarksOn } from "../report/remarks.ts";
import { stopFindings } from "../report/stops.ts";
import { whatIsWritten } from "../report/writes.ts";
import type { TransformedPair } from "../transform/pair.ts";
import { ipynbContent, textBytes } from "./print-file.ts";

export interface PlannedWrite {
  readonly file: PairFile;
  /** Undefined if the file is made from nothing. */
  readonly side: Side | undefined;
  readonly bytes: Content;
  /** What to say once it is written. */
  readonly finding: Finding;
}

/** What a run would do to one pair. */
export interface Plan extends Gathered {
  readonly decision: Decision;
  /** The notebook that the files are to hold, after any transform. Undefined if the pair cannot be synced. */
  readonly result: Notebook | undefined;
  readonly writes: readonly PlannedWrite[];
  /** Writes that are needed and not made. */
  readonly heldBack: readonly PlannedWrite[];
  /** What to say beside the writes. */
  readonly findings: readonly Finding[];
}

export function stoppedPlan(gathered: Gathered, stop: Stop, options: RunOptions, cwd: string): Plan {
  const findings = stopFindings(stop, gathered.facts.sides, options, cwd);
  return { ...gathered, decision: stop, result: undefined, writes: [], heldBack: [], findings };
}

export function planWrites(gathered: Gathered, decision: Agreed, edited: TransformedPair, cwd: string): Plan {
  const { pair, facts } = gathered;
  const removed = pair.files.filter(({ role }) => decision.removed.includes(role));
  const writes = pair.files.flatMap((file): PlannedWrite[] => {
    const side = facts.sides.find(({ role }) => role === file.role);
    const bytes = removed.includes(file) ? undefined : newBytesOf(file, side, edited);
    if (!bytes) return [];
    const finding = whatIsWritten({ file, side, sides: facts.sides, synced: decision.notebook, did: edited.did }, cwd);
    return [{ file, side, bytes, finding }];
  });

  // git would refuse to add a file that was written outside a sparse checkout.
  const outside = writes.filter(({ file }) => file.isLeftOut).map(({ file }) => outsideCheckout(file.path, cwd));
  if (outside.length > 0)
    return { decision, result: undefined, writes: [], heldBack: writes, findings: outside, ...gathered };
  const findings = [
    ...removed.map((file) => leftOver(facts.sides[0], file.path, cwd)),
    ...(writes.length > 0 ? remarksOn(decision, facts.sides, cwd) : []),
    ...edited.findings,
  ];
  return { decision, result: edited.notebook, writes, heldBack: [], findings, ...gathered };
}

export function holdingBack(plan: Plan, isHeldBack: (write: PlannedWrite) => boolean): Plan {
  const heldBack = plan.writes.filter(isHeldBack);
  const writes = plan.writes.filter((write) => !heldBack.includes(write));
  return { ...plan, writes, heldBack: [...plan.heldBack, ...heldBack] };
}

/** Undefined if the file has nothing to change. */
function newBytesOf(file: PairFile, side: Side | undefined, edited: TransformedPair): Content | undefined {
  const { reading, movedFrom } = file;
  const dialect = edited.dialects.get(file.role);
  const isInStep = side?.notebook === edited.notebook;
  if (isInStep && !dialect) return movedFrom === undefined ? undefined : reading?.bytes;
  const bytes = inFile(file.path, () =>
    dialect
      ? textBytes(edited, { dialect, existing: reading, parsed: side?.text, isInStep })
      : ipynbContent(edited.notebook, reading),
  );
  return movedFrom === undefined && sameBytes(bytes, reading?.bytes) ? undefined : bytes;
}
