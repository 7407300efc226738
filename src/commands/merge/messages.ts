import type { Conflict } from "../../merge/conflict.ts";
import type { Finding } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import { shellWord } from "../../system/shell.ts";

type Side = "ours" | "theirs";

const MOST_LINES = 10;
const WIDEST = 200;

const whose = (side: Side): string => (side === "ours" ? "our" : "their");
const causeOf = ({ message, place }: Problem): string => (place.line ? `${message} (line ${place.line})` : message);

export const mergeMessages = {
  unreadableSide: (file: string, name: string, side: Side, problem: Problem): Problem =>
    new Problem(`was not merged, because ${whose(side)} version cannot be read: ${causeOf(problem)}`, {
      file,
      advice: `It holds our version only. Bring in their changes by hand: git show ${shellWord(`:3:${name}`)}`,
    }),

  unreadableBase: (file: string, problem: Problem): Finding => ({
    kind: "unreadable-base",
    severity: "warning",
    file,
    message: `was merged without its base, which cannot be read: ${causeOf(problem)}`,
    advice: "Review the result: cells and lines that one side deleted are still there.",
  }),

  conflict(file: string, conflict: Conflict, prefer: Side | undefined): Finding {
    const { cell, what, ours, theirs } = conflict;
    const common = { file, cell, detail: `${shown("ours", ours)}\n${shown("theirs", theirs)}` };
    const cause = causeOfConflict(conflict);
    if (prefer) return { ...common, kind: "settled", severity: "info", message: `${cause}; took ${prefer}` };
    const advice =
      what === "source" || what === "cell"
        ? "Open the notebook, and keep what you want between the conflict markers in the cell."
        : "This cannot be marked in the notebook, which holds our version of it. Change it if theirs is right.";
    return { ...common, kind: "conflict", severity: "attention", message: `conflict: ${cause}`, advice };
  },
};

function causeOfConflict({ what, ours }: Conflict): string {
  if (what === "cell")
    return `${ours === undefined ? "we deleted a cell that they" : "they deleted a cell that we"} edited`;
  if (what === "source") return "both sides changed the same lines";
  return `both sides changed ${what === "type" ? "the cell's type" : what}`;
}

function shown(side: Side, text: string | undefined): string {
  const lines = text?.split(/\r?\n/) ?? ["(deleted)"];
  const kept = lines.slice(0, MOST_LINES).map((line) => (line.length > WIDEST ? `${line.slice(0, WIDEST)}...` : line));
  if (lines.length > MOST_LINES) kept.push(`(and ${lines.length - MOST_LINES} more)`);
  return kept.map((line, i) => (i === 0 ? `${side}:` : "").padEnd(8) + line).join("\n");
}
