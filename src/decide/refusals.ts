import type { Notebook } from "../notebook/model.ts";
import type { Side, Sides } from "./side.ts";

const OPENING = /^<{7}( .*)?$/gm;
const CLOSING = /^>{7}( |$)/m;

/** A file that has lost all its content, as a failed save or a shell's `>` leaves it. */
export function emptiedSide(sides: Sides, base: Notebook | undefined): Side | undefined {
  const isBlank = ({ cells }: Notebook): boolean => cells.every(({ source }) => source.trim() === "");
  if (base && isBlank(base)) return undefined;
  return sides.every(({ notebook }) => isBlank(notebook)) ? undefined : sides.find(({ notebook }) => isBlank(notebook));
}

/** The lines that open a conflict in a text. */
export function conflictOpenings(text: string): string[] {
  return text.includes("<<<<<<<") && CLOSING.test(text) ? (text.match(OPENING) ?? []) : [];
}

export function openingsIn({ cells }: Notebook): string[] {
  // git's markers can stand in different cells.
  return cells.some(({ source }) => source.includes("<<<<<<<"))
    ? conflictOpenings(cells.map(({ source }) => source).join("\n"))
    : [];
}

/** A file with conflict markers. Those that a twin or the base holds too are content, as in a lesson on git. */
export function markedSide(sides: Sides, base: Notebook | undefined): Side | undefined {
  return sides.find((side) => {
    const own = side.text ? conflictOpenings(side.text.text) : openingsIn(side.notebook);
    if (own.length === 0) return false;
    const others = [base, ...sides.map((other) => (other === side ? undefined : other.notebook))];
    return others.every((other) => !other || openingsIn(other).length < own.length);
  });
}
