// A missing twin is created, unless git shows that it was removed, renamed or left on another branch.
import { matchCells } from "../merge/match-cells.ts";
import type { Notebook } from "../notebook/model.ts";
import { type Facts, need } from "./facts.ts";
import { notebookOf } from "./side.ts";

/** The roles of the missing twins that must not come back. */
export function removedTwins(facts: Facts): string[] {
  const { sides, record, index, head, isNamed, policy } = facts;
  if (policy.prefer !== undefined) return [];
  // A tracked file needs its twins in every commit, and a checkout takes it along with them.
  const isLeftAlone = sides.every(({ role }) => index[role] === undefined);
  return facts.missing.filter((role) => {
    if (index[role] !== undefined) return isLeftAlone && !isNamed;
    if (head[role] !== undefined) return true;
    if (!isLeftAlone) return false;
    if ((record?.index[role] ?? record?.head[role]) !== undefined) return true;
    const committed = need(facts, "lastCommitted").get(role);
    if (!committed) return false;
    // A new notebook may have the name of an old one.
    return (
      isMostlyIn(notebookOf(committed), sides[0].notebook) ||
      (!!record && isMostlyIn(notebookOf(committed), record.agreed))
    );
  });
}

/** Whether `later` has more than half of the cells of `earlier`, edited or not, and is that notebook still. */
export function isMostlyIn(earlier: Notebook, later: Notebook): boolean {
  const lines = new Set(later.cells.flatMap(({ source }) => source.split("\n")));
  const matched = matchCells(later.cells, earlier.cells);
  const isKept = (source: string, i: number): boolean =>
    matched[i] !== undefined && source.split("\n").some((line) => line !== "" && lines.has(line));
  const filled = earlier.cells.filter(({ source }) => source !== "");
  return 2 * earlier.cells.filter(({ source }, i) => isKept(source, i)).length > filled.length;
}
