import type { Finding } from "../../notebook/finding.ts";
import { field, jsonEqual } from "../../notebook/json.ts";
import type { PairReport } from "../each-pair.ts";
import type { RunOptions } from "../options.ts";
import type { Plan, PlannedWrite } from "../plan/plan.ts";
import { changesOf } from "./changes-of.ts";

/** What to say of a plan that was applied. */
export function reportOf({ decision, writes, findings }: Plan, options: RunOptions, cwd: string): PairReport {
  const said = writes.map((write) => (options.showsChanges ? withDiff(write, cwd) : write.finding));
  const result = decision.synced && decision.draft?.notebook;
  const [before, after] = [decision.sides[0]?.notebook, result].map((each) =>
    field(each?.metadata, "jupytext", "formats"),
  );
  return {
    findings: [...said, ...findings],
    isPairedAnew: !!result && !options.metadata && !jsonEqual(before, after),
    moved: writes.flatMap(({ file }) => file.movedFrom ?? []),
  };
}

export function withDiff({ file, bytes, finding }: PlannedWrite, cwd: string): Finding {
  return { ...finding, detail: changesOf(file.path, file.state?.bytes, bytes, cwd) };
}
