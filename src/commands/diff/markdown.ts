// A diff for a pull request's comment or a CI job's summary. All that comes from a notebook stands in code.
import { counted, RENDER_MESSAGES as SAY } from "../../render/messages.ts";
import { clippedLine } from "../../render/text/clip.ts";
import { codeBlock, codeSpan } from "../../render/text/markdown.ts";
import { printable } from "../../system/printable.ts";
import { diffText, type Names, namesOf } from "./messages.ts";
import type { NotebookDiff } from "./notebook-diff.ts";

/** GitHub takes no comment of more than 65,536 characters. */
const LONGEST = 60_000;
/** For a file's fences, and the note on what is left out. */
const AROUND_LINES = 120;

export type FileDiff = Names & NotebookDiff;

export interface NotCompared {
  readonly name: string;
  readonly cause: string;
}

/** Every file is named, however many there are. */
export function diffMarkdown(files: readonly FileDiff[], notCompared: readonly NotCompared[]): string {
  const failures = notCompared.map(({ name, cause }) => `**${SAY.notCompared}:** ${codeSpan(`${name} ${cause}`)}`);
  const sections = files.map((file) => ({
    heading: heading(file),
    lines: diffText(file).map(printable).map(clippedLine),
  }));
  const fixed = lengthOf([...failures, ...sections.map(({ heading }) => heading)]) + AROUND_LINES * files.length;
  const lengths = sections.map(({ lines }) => lengthOf(lines));
  const share = largestShare(lengths, LONGEST - fixed);
  const blocks = [...failures, ...sections.flatMap(({ heading, lines }) => [heading, ...linesWithin(share, lines)])];
  return `${blocks.join("\n\n") || SAY.noChanges}\n`;
}

function heading(file: FileDiff): string {
  return `### ${namesOf(file).map(codeSpan).join(" → ")}: ${summary(file)}`;
}

function summary({ before, after, cells, metadata }: FileDiff): string {
  const stale = cells.filter((cell) => cell.stale).length;
  const changes = (["changed", "added", "removed", "moved"] as const).flatMap((kind) => {
    const count = cells.filter(({ change }) => change === kind).length;
    return count > 0 ? `${counted(count, "cell")} ${kind}` : [];
  });
  if (metadata.length > 0) changes.push("metadata changed");
  const whole = before === null ? "new file" : after === null ? "deleted" : changes.join(", ") || "renamed";
  return stale > 0 ? `${whole}, **${counted(stale, "stale cell")}**` : whole;
}

const lengthOf = (lines: readonly string[]): number => lines.reduce((sum, line) => sum + line.length + 1, 0);

/** The most that one file may take. Short diffs are whole, and the long ones share the rest evenly. */
function largestShare(lengths: readonly number[], room: number): number {
  let left = room;
  for (const [i, length] of lengths.toSorted((a, b) => a - b).entries()) {
    const share = left / (lengths.length - i);
    if (length > share) return share;
    left -= length;
  }
  return Infinity;
}

function linesWithin(room: number, lines: readonly string[]): string[] {
  let length = 0;
  const shown = lines.filter((line) => (length += line.length + 1) <= room);
  const leftOut = lines.length - shown.length;
  return [
    ...(shown.length > 0 ? [codeBlock(shown.join("\n"), "diff")] : []),
    ...(leftOut > 0
      ? [`**Too long for this summary: ${counted(leftOut, "more line")}.** \`nbpair diff\` shows all.`]
      : []),
  ];
}
