import { unifiedDiff } from "../../merge/unified-diff.ts";
import { shownPath } from "../../system/shown-path.ts";
import { Problem } from "../../notebook/problem.ts";
import { type Content, whole } from "../../system/files.ts";
import { Reading } from "../pair/reading.ts";

/** What a write changes in a file, as a diff. A notebook is shown by its cells, with a line in place of outputs. */
export function changesOf(file: string, before: Uint8Array | undefined, after: Content, cwd: string): string {
  const name = shownPath(file, cwd);
  const labels = { before: before ? name : "/dev/null", after: name };
  return unifiedDiff(before ? shown(new Reading(file, before)) : "", shown(new Reading(file, whole(after))), labels);
}

function shown(reading: Reading): string {
  try {
    return reading.isIpynb ? shownNotebook(reading) : reading.text.text;
  } catch (error) {
    if (error instanceof Problem) return `(${error.message})\n`;
    throw error;
  }
}

function shownNotebook({ notebook: { cells, metadata } }: Reading): string {
  const parts = cells.map(({ type, source, metadata: own, executionCount, outputs }) => {
    const options = Object.keys(own).length > 0 ? ` ${JSON.stringify(own)}` : "";
    const count = typeof executionCount === "number" ? `[run ${executionCount}]\n` : "";
    return `[${type}]${options}\n${source}\n${count}${outputs?.isEmpty === false ? "[outputs]\n" : ""}`;
  });
  return `${parts.join("")}[metadata]\n${JSON.stringify(metadata, null, 1)}\n`;
}
