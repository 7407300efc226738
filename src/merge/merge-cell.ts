import { Carried, sameCarried } from "../notebook/carried.ts";
import { isObject, jsonEqual, type JsonObject } from "../notebook/json.ts";
import type { Cell, CellType } from "../notebook/model.ts";
import { typedCellMetadata } from "../notebook/run-metadata.ts";
import { fitted, withoutResults } from "./changes.ts";
import type { Conflicts } from "./conflict.ts";
import { linesOf } from "./line-edits.ts";
import { isRetyped } from "./match-edited.ts";
import { isConflict, mergeLines } from "./merge-lines.ts";
import { mergeMetadata, mergeTypedMetadata } from "./merge-metadata.ts";

/** Whether someone changed the cell, other than by running it. */
export function isEdited(base: Cell, cell: Cell): boolean {
  if (base.type !== cell.type || base.source !== cell.source) return true;
  return !jsonEqual(typedCellMetadata(base.metadata), typedCellMetadata(cell.metadata));
}

/** Merges a cell that both sides have. It returns `ours` itself if that needs no change. */
export function mergeCell(base: Cell, ours: Cell, theirs: Cell, conflicts: Conflicts): Cell {
  const type = mergeType(base.type, ours.type, theirs.type, conflicts);
  const source = mergeSource(base.source, ours.source, theirs.source, conflicts);
  const run = whoseRun(base, ours, theirs, source);
  const all = { base: base.metadata, ours: ours.metadata, theirs: theirs.metadata };
  const metadata = mergeTypedMetadata(all, typedCellMetadata, run === ours ? "ours" : "theirs", conflicts);
  const attachments = mergeAttachments(base, ours, theirs, conflicts);
  const isOurs = type === ours.type && source === ours.source && metadata === ours.metadata && run === ours;
  if (isOurs && attachments === ours.attachments) return ours;
  const { outputs, executionCount } = run;
  const merged = fitted({ ...ours, type, source, metadata, attachments, outputs, executionCount });
  const isRetypedInText = theirs.outputs === undefined && outputs?.isEmpty === false && isRetyped(run, merged);
  return isRetypedInText ? withoutResults(merged) : merged;
}

/** What stands for a cell that only one side still has. */
export function mergeDeleted(
  base: Cell,
  ours: Cell | undefined,
  theirs: Cell | undefined,
  conflicts: Conflicts,
): Cell | undefined {
  const kept = ours ?? theirs;
  if (!kept || !isEdited(base, kept)) return undefined;
  conflicts.add("cell", ours?.source, theirs?.source);
  if (conflicts.resolution !== "markers") return conflicts.resolution === "ours" ? ours : theirs;
  return { ...kept, source: conflicts.marked(linesOf(ours?.source ?? ""), linesOf(theirs?.source ?? "")).join("\n") };
}

function mergeType(base: CellType, ours: CellType, theirs: CellType, conflicts: Conflicts): CellType {
  if (theirs === base || theirs === ours) return ours;
  return ours === base ? theirs : conflicts.ofValues("type", ours, theirs);
}

function mergeSource(base: string, ours: string, theirs: string, conflicts: Conflicts): string {
  if (theirs === base || theirs === ours) return ours;
  if (ours === base) return theirs;
  // A line's `\r` is part of its end: the last line gains one when a line is added below it.
  const isCrlf = [base, ours, theirs].every((text) => !/(?<!\r)\n/.test(text));
  const end = isCrlf && `${ours}${theirs}`.includes("\r\n") ? "\r\n" : "\n";
  const lines = (text: string): string[] => linesOf(text.replaceAll(end, "\n"));
  return mergeLines(lines(base), lines(ours), lines(theirs))
    .flatMap((stretch) => (isConflict(stretch) ? conflicts.ofLines(stretch.ours, stretch.theirs) : stretch.ours))
    .join(end);
}

/** Outputs and their count are taken together. A cell that was read from a text says nothing about either. */
function whoseRun(base: Cell, ours: Cell, theirs: Cell, source: string): Cell {
  const same = (a: Cell, b: Cell): boolean =>
    (a.executionCount ?? null) === (b.executionCount ?? null) && sameCarried(a.outputs, b.outputs);
  if (theirs.outputs === undefined || same(base, theirs) || same(ours, theirs)) return ours;
  if (ours.outputs === undefined || same(base, ours)) return theirs;
  return source === theirs.source && source !== ours.source ? theirs : ours;
}

function mergeAttachments(base: Cell, ours: Cell, theirs: Cell, conflicts: Conflicts): Carried | undefined {
  const isSilent = !theirs.attachments && !theirs.origin;
  if (isSilent || sameCarried(base.attachments, theirs.attachments)) return ours.attachments;
  if (sameCarried(ours.attachments, theirs.attachments)) return ours.attachments;
  if (sameCarried(base.attachments, ours.attachments)) return theirs.attachments;
  const files = ({ attachments }: Cell): JsonObject => {
    const decoded = attachments?.decode();
    return isObject(decoded) ? decoded : {};
  };
  return Carried.of(
    mergeMetadata(files(base), files(ours), files(theirs), ([name], mine, other) => {
      const shown = (file: unknown): string | undefined => (file === undefined ? undefined : "a changed file");
      conflicts.add(`attachments.${name ?? ""}`, shown(mine), shown(other));
      return conflicts.resolution === "theirs" ? other : mine;
    }),
  );
}
