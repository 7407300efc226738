import type { Cell } from "../notebook/model.ts";
import { EditedCells } from "./match-edited.ts";
import { Matching } from "./matching.ts";
import { commonPairs, type Pair, pairsInTurn, placesOf, uniquePairs } from "./sequence-diff.ts";

/** For each cell of `after`, its index in `before`, or undefined for a new cell. The surest evidence is used first. */
export function matchCells(before: readonly Cell[], after: readonly Cell[]): (number | undefined)[] {
  // When cells were only added at the end, or only removed there, nothing is left to find out.
  const shared = Math.min(before.length, after.length);
  if (before.slice(0, shared).every((cell, i) => isUntouched(cell, after[i]))) {
    return after.map((_, i) => (i < shared ? i : undefined));
  }
  const matching = new Matching(before.length, after.length);
  const a = before.map(contentKey);
  const b = after.map(contentKey);
  const link = (pairs: readonly Pair[]): void => pairs.forEach(([i, j]) => matching.link(i, j));
  const free = (keys: readonly string[], taken: readonly unknown[]): ReturnType<typeof placesOf> =>
    placesOf(keys.map((key, i) => (taken[i] === undefined ? key : undefined)));

  const byContent = uniquePairs(placesOf(a), placesOf(b));
  link(idPairs(before, after, byContent));
  link(byContent);
  if (matching.isDone) return matching.ofAfter;

  // Which of several equal cells is which shows only in their neighbours, so edited neighbours are matched first.
  const edited = new EditedCells(before, after, matching);
  const inA = new Set(a);
  const inB = new Set(b);
  edited.linkAnywhere({ before: (i) => !inB.has(a[i] ?? ""), after: (j) => !inA.has(b[j] ?? "") });
  linkEqualNeighbours(a, b, matching);
  for (const gap of matching.gaps()) {
    const pairs = commonPairs(
      gap.before.map((i) => a[i] ?? ""),
      gap.after.map((j) => b[j] ?? ""),
    );
    link(pairs.map(([i, j]) => [gap.before[i] ?? 0, gap.after[j] ?? 0]));
  }
  link(pairsInTurn(free(a, matching.ofBefore), free(b, matching.ofAfter)));
  edited.linkAnywhere({ before: () => true, after: () => true });
  edited.linkWithinGaps();
  edited.linkByOwnLines();
  edited.linkInPlace();
  return matching.ofAfter;
}

export function contentKey({ type, source }: Cell): string {
  return `${type}:${source}`;
}

function isUntouched(a: Cell, b: Cell | undefined): boolean {
  return a.source === b?.source && a.type === b.type && (a.id === b.id || a.id === undefined || b.id === undefined);
}

/** Some tools number the cells anew on each save. Such ids, and ids that the cells' content belies, say nothing. */
function idPairs(before: readonly Cell[], after: readonly Cell[], byContent: readonly Pair[]): Pair[] {
  if (after.every(({ id }, j) => id === String(j))) return [];
  const inA = placesOf(before.map(({ id }) => id));
  const inB = placesOf(after.map(({ id }) => id));
  const pairs = uniquePairs(inA, inB);
  const forward = new Map(pairs);
  const backward = new Map(pairs.map(([i, j]) => [j, i]));
  const belied = byContent.some(([i, j]) => (forward.get(i) ?? j) !== j || (backward.get(j) ?? i) !== i);
  return belied ? [] : pairs;
}

/** A cell belongs with the one above it rather than the one below: `show()` follows what it shows. */
function linkEqualNeighbours(a: readonly string[], b: readonly string[], matching: Matching): void {
  const tryLink = (i: number, j: number): void => {
    if (a[i] === b[j]) matching.link(i, j);
  };
  for (let j = 0; j < b.length; j++) {
    const above = j === 0 ? -1 : matching.ofAfter[j - 1];
    if (above !== undefined) tryLink(above + 1, j);
  }
  for (let j = b.length - 1; j >= 0; j--) {
    const below = j === b.length - 1 ? a.length : matching.ofAfter[j + 1];
    if (below !== undefined) tryLink(below - 1, j);
  }
}
