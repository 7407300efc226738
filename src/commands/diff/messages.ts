import type { DiffSettings } from "../../config/diff-settings.ts";
import type { Finding } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import { counted } from "../../render/messages.ts";
import { printableLine } from "../../system/printable.ts";
import type { CellDiff, Changes, NotebookDiff } from "./notebook-diff.ts";

/** Sources are shown in full. Of anything else, this many lines are. */
const MOST_LINES = 24;

/** A file's two names. Null in a version that lacks the file. */
export interface Names {
  readonly before: string | null;
  readonly after: string | null;
}

export const diffMessages = {
  onlyNoise: ({ ignore_outputs, ignore_metadata }: DiffSettings): string => {
    const ignored = (ignore_outputs ? "outputs, " : "") + (ignore_metadata ? "metadata, " : "");
    return `@@ only ${ignored}execution counts, timings, cell ids or the file's layout changed @@`;
  },
  pluginsNotLoaded: {
    kind: "untrusted",
    severity: "warning",
    message: "the plugins that the config names were not loaded",
    advice: "If you trust this version of the repository, add --trust.",
  } satisfies Finding,
  unmerged: (name: string): string => `* Unmerged path ${printableLine(name)}`,
  shownAsText: (file: string, side: "old" | "new", { message }: Problem): Finding => ({
    kind: "unreadable",
    severity: "warning",
    file,
    message: `is compared as plain text, because its ${side} version cannot be read: ${message}`,
  }),
  unreadableAt: (file: string, where: string, { message, place }: Problem): Problem =>
    new Problem(`cannot be read as it is in ${where}: ${message}`, {
      ...place,
      file,
      advice: "Compare with another revision, or use `git diff`.",
    }),
  noRepository: (): Problem =>
    new Problem("there is no git repository here", { advice: "To compare two files: nbpair diff --no-index OLD NEW" }),
  unknown: (word: string): Problem =>
    new Problem(`"${word}" is neither a revision nor a file`, { advice: "Check the name." }),
  ambiguous: (word: string): Problem =>
    new Problem(`"${word}" is both a revision and a file`, {
      advice: `Write ./${word} for the file, or ${word}~0 for the revision.`,
    }),
  tooManyRevisions: (): Problem =>
    new Problem("there are too many revisions to compare", { advice: "Give two at most, and one with --staged." }),
  notStaged: (file: string): Problem =>
    new Problem("is unmerged, so no version of it is staged", { file, advice: "Leave out --staged." }),
  inNeither: (file: string): Problem => new Problem("is in neither version", { file, advice: "Check the name." }),
  outside: (file: string): Problem =>
    new Problem("is outside this repository", { file, advice: "Run nbpair diff in the repository that holds it." }),
  noNotebook: (file: string): Problem => new Problem("is no notebook", { file, advice: "Use `git diff` for it." }),
  noMergeBase: (range: string): Problem =>
    new Problem(`the two ends of ${range} have no common ancestor`, { advice: "Use two dots to compare them." }),
  written: (file: string, count: number): Finding => ({
    kind: "rendered",
    severity: "info",
    file,
    message: `shows the changes to ${counted(count, "notebook")}`,
  }),
  wouldOverwrite: (file: string): Problem =>
    new Problem("is a notebook's name, so the changes are not written there", {
      file,
      advice: "Give -o another name.",
    }),
};

export function fileHeading({ before, after }: Names): string[] {
  const label = (side: string, name: string | null): string =>
    name === null ? "/dev/null" : `${side}/${printableLine(name)}`;
  return [`--- ${label("a", before)}`, `+++ ${label("b", after)}`];
}

/** One name, or both of a file that was renamed. */
export const namesOf = ({ before, after }: Names): string[] =>
  [...new Set([before, after])].filter((name) => name !== null);

/** The lines below a file's heading. */
export function diffText({ cells, metadata }: NotebookDiff): string[] {
  return [...cells.flatMap(cellText), ...section("notebook metadata", metadata)];
}

function cellText(diff: CellDiff): string[] {
  const { change, moved, before, after, source } = diff;
  const name = after ? `cell ${after.cell}` : `old cell ${before?.cell}`;
  const type =
    before && after && before.type !== after.type ? `${before.type} to ${after.type}` : (after ?? before)?.type;
  const isEdited = source.length > 0 || before?.type !== after?.type;
  const events = [
    ...(isEdited ? [change === "changed" ? "edited" : change] : []),
    ...(moved ? [`moved from ${before?.cell}`] : []),
  ];
  return [
    ...(events.length > 0 ? [`@@ ${name} (${type}) ${events.join(", ")} @@`] : []),
    ...body(source, (line) => `@@ ${name}, from line ${line} @@`),
    ...(["metadata", "outputs", "attachments"] as const).flatMap((part) => section(`${name} ${part}`, diff[part])),
    ...(diff.stale ? [`@@ ${name} is stale: its outputs are from an earlier version of the code @@`] : []),
  ];
}

function section(title: string, changes: Changes): string[] {
  if (changes.length === 0) return [];
  // Each sign has its own allowance, so that a long old output does not crowd out the new one.
  const shown = { " ": 0, "-": 0, "+": 0 };
  const lines: string[] = [];
  let hidden = 0;
  for (const line of body(changes, () => " ...")) {
    const sign = (["-", "+"] as const).find((each) => line.startsWith(each)) ?? " ";
    if (shown[sign]++ < MOST_LINES / 2) lines.push(line);
    else if (sign !== " ") hidden++;
  }
  return [`@@ ${title} @@`, ...lines, ...(hidden > 0 ? [` ... and ${hidden} more changed`] : [])];
}

/** The changes without the first `@@` line, and with the later ones in other words. */
function body(changes: Changes, gap: (line: string) => string): string[] {
  return changes.slice(1).map((line) => (line.startsWith("@") ? gap(/\+(\d+)/.exec(line)?.[1] ?? "") : line));
}
