import { type Cell, CELL_TYPES } from "../notebook/model.ts";
import { EditedCells } from "./match-edited.ts";
import { inPlace, type Matches, Matching } from "./matching.ts";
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

/**
 * The cells that were retyped: each has nothing in common with a cell of its type whose place it took. A piece of a
 * cell that was split or joined beside it is none of them.
 */
export function retypedPairs(before: readonly Cell[], after: readonly Cell[], matches: Matches): Pair[] {
  const isPiece = (cell: Cell | undefined, neighbours: readonly (Cell | undefined)[]): boolean =>
    !!cell?.source.trim() && neighbours.some((other) => `\n${other?.source}\n`.includes(`\n${cell.source.trim()}\n`));
  const matching = Matching.of(matches, before.length);
  return matching.gaps().flatMap((gap) => {
    const around = (cells: readonly Cell[], places: readonly number[]): (Cell | undefined)[] => [
      cells[(places[0] ?? 0) - 1],
      cells[(places.at(-1) ?? 0) + 1],
    ];
    const gone = gap.before.filter((i) => !isPiece(before[i], around(after, gap.after)));
    const come = gap.after.filter((j) => !isPiece(after[j], around(before, gap.before)));
    return CELL_TYPES.flatMap((type) =>
      inPlace({
        before: gone.filter((i) => before[i]?.type === type),
        after: come.filter((j) => after[j]?.type === type),
      }),
    );
  });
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

/**
 * A cell belongs with the one above it rather than the one below: `show()` follows what it shows. But a piece that was
 * split off the cell above, or joined to it, only looks like its neighbour.
 */
function linkEqualNeighbours(a: readonly string[], b: readonly string[], matching: Matching): void {
  const tryLink = (i: number, j: number): void => {
    if (a[i] === b[j]) matching.link(i, j);
  };
  const endsWith = (whole = "", key = ""): boolean => whole.endsWith(`\n${key.slice(key.indexOf(":") + 1)}`);
  for (let j = 0; j < b.length; j++) {
    const above = j === 0 ? -1 : matching.ofAfter[j - 1];
    if (above === undefined) continue;
    const isSplitOff = b[j + 1] === b[j] && endsWith(a[above], b[j]) && !endsWith(b[j - 1], b[j]);
    const isJoined = a[above + 2] === b[j] && endsWith(b[j - 1], b[j]) && !endsWith(a[above], b[j]);
    tryLink(above + (isJoined ? 2 : 1), isSplitOff ? j + 1 : j);
  }
  for (let j = b.length - 1; j >= 0; j--) {
    const below = j === b.length - 1 ? a.length : matching.ofAfter[j + 1];
    if (below !== undefined) tryLink(below - 1, j);
  }
}
