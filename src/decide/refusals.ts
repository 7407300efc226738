// Files that are never synced, whatever the strategy.
import type { Notebook } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import type { Stop } from "./decision.ts";
import { type Content, type FileFacts, isText, type Side, type Sides } from "./side.ts";

const OPENING = /^<{7}( .*)?$/gm;
const CLOSING = /^>{7}( |$)/m;

export function unreadable(file: FileFacts): Stop {
  const isGone = new Problem("cannot be read: there is no such file", { file: file.path, advice: "Check the name." });
  return { kind: "unreadable", file, problem: file.trouble?.problem ?? isGone };
}

/** A file that has lost all its content, as a failed save or a shell's `>` leaves it. */
export function emptiedSide(sides: Sides, bases: readonly Notebook[]): Side | undefined {
  const isBlank = ({ cells }: Notebook): boolean => cells.every(({ source }) => source.trim() === "");
  if (bases.some(isBlank) || sides.every(({ notebook }) => isBlank(notebook))) return undefined;
  return sides.find(({ notebook }) => isBlank(notebook));
}

/** How many of git's conflicts are marked in it. The markers of one can stand in different cells. */
export function conflictsIn(content: Content): number {
  const parts = isText(content) ? [content.text] : content.cells.map(({ source }) => source);
  if (!parts.some((part) => part.includes("<<<<<<<"))) return 0;
  const text = parts.join("\n");
  return CLOSING.test(text) ? (text.match(OPENING)?.length ?? 0) : 0;
}

/** Markers that another version holds too are content, as in a lesson on git. */
export function hasOwnConflict(content: Content, others: readonly (Content | undefined)[]): boolean {
  const count = conflictsIn(content);
  return count > 0 && others.every((other) => !other || conflictsIn(other) < count);
}

export function markedSide(sides: Sides, bases: readonly Notebook[]): Side | undefined {
  const twinsOf = (side: Side): Notebook[] => sides.filter((other) => other !== side).map(({ notebook }) => notebook);
  return sides.find((side) => hasOwnConflict(side.content, [...bases, ...twinsOf(side)]));
}
