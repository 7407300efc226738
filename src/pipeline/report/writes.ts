// What was done to a file, in words.
import type { Decision } from "../../decide/decision.ts";
import type { Side } from "../../decide/side.ts";
import { cellChanges, sameInputs } from "../../merge/changes.ts";
import { equalEnds } from "../../notebook/equal-ends.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import type { Move } from "../../system/move-file.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { PairFile } from "../pair/pair.ts";

export function whatIsWritten(file: PairFile, side: Side | undefined, decision: Decision, cwd: string): Finding {
  const { sides, synced, draft: { did = [] } = {} } = decision;
  const say = (kind: string, ...parts: readonly string[]): Finding => ({
    kind,
    severity: "info",
    file: file.path,
    message: parts.join(", "),
  });
  if (!synced) return say("updated", "saved");
  const whole =
    sides.find(({ notebook }) => notebook === synced) ??
    sides.find(({ notebook, kind }) => kind === "text" && sameInputs(notebook, synced));
  const from = whole ? [whole] : sides.filter(({ notebook }) => notebook !== side?.notebook);
  const sources = from.map(({ path }) => shownPath(path, cwd)).join(" and ");
  if (file.movedFrom !== undefined)
    return say("moved", `moved from ${shownPath(file.movedFrom, cwd)}, after its twin`, ...did);
  if (!side && file.state) return say("updated", `rebuilt from ${sources}`, ...did);
  if (!side) return say("created", `created from ${sources}`, ...did);

  const mayGetOutputs = !side.text || side.text.dialect.format.keepsOutputs;
  const getsOutputs = mayGetOutputs && did.length === 0 && sources !== "" && whole !== side;
  if (sameInputs(side.notebook, synced) && !getsOutputs)
    return say("updated", ...(did.length > 0 ? did : ["reformatted"]));
  return say("updated", `updated from ${sources} (${changesIn(side.notebook, synced)})`, ...did);
}

export function movedFrom({ from, to }: Move, cwd: string): Finding {
  return { kind: "moved", severity: "info", file: to, message: `moved from ${shownPath(from, cwd)}` };
}

/** Such as "1 cell edited, 2 added". */
function changesIn(before: Notebook, after: Notebook): string {
  const counts = { edited: 0, added: 0, removed: 0, moved: 0 };
  const { head, tail } = equalEnds(before.cells, after.cells);
  const inner = ({ cells, metadata }: Notebook): Notebook => ({
    cells: cells.slice(head, cells.length - tail),
    metadata,
  });
  for (const { kind, moved } of cellChanges(inner(before), inner(after))) {
    if (kind !== "same") counts[kind]++;
    else if (moved) counts.moved++;
  }
  const parts = Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([what, count], i) => `${count} ${i > 0 ? "" : count === 1 ? "cell " : "cells "}${what}`);
  return parts.join(", ") || (sameInputs(before, after) ? "outputs" : "metadata");
}
