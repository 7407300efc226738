import type { Cell } from "../notebook/model.ts";
import { contentKey } from "./match-cells.ts";
import { type Matching, unmoved } from "./matching.ts";
import { isEdited } from "./merge-cell.ts";
import { addTo, commonPairs, type Pair } from "./sequence-diff.ts";

/** One side of a merge, matched against the base. */
export interface Side {
  readonly cells: Cell[];
  readonly matching: Matching;
  /** For a cell of the base that this side split, where its pieces stand. The end is exclusive. */
  readonly pieces: Map<number, { readonly start: number; readonly end: number }>;
}

/** The versions of one cell. A cell that was added has no base. */
export interface Versions {
  readonly base?: Cell | undefined;
  readonly ours?: Cell | undefined;
  readonly theirs?: Cell | undefined;
}

/** A cell that a side added, or the index of a cell of the base that it moved here. */
type Arrival = Cell | number;

/**
 * The cells of the three notebooks, in the merged order. What a side added or moved goes below the cell of the base
 * that it follows there, ours before theirs. A cell that both sides moved goes where ours has it.
 */
export function mergeOrder(base: readonly Cell[], ours: Side, theirs: Side): Versions[] {
  const moved = new Set<number>();
  const mine = arrivalsOf(ours, moved);
  const other = arrivalsOf(theirs, moved);
  const order: Versions[] = [];
  const placeBase = (i: number): void => {
    const name = ours.pieces.has(i) ? "ours" : "theirs";
    const side = { ours, theirs }[name];
    const own = side.matching.ofBefore[i];
    const { start = 0, end = 0 } = side.pieces.get(i) ?? {};
    for (const cell of side.cells.slice(start, Math.min(end, own ?? 0))) order.push({ [name]: cell });
    order.push({ base: base[i], ours: versionIn(ours, i), theirs: versionIn(theirs, i) });
    for (const cell of side.cells.slice((own ?? 0) + 1, end)) order.push({ [name]: cell });
  };
  const place = (name: "ours" | "theirs", arrivals: readonly Arrival[]): void => {
    for (const arrival of arrivals) {
      if (typeof arrival === "number") placeBase(arrival);
      else order.push({ [name]: arrival });
    }
  };

  const placeArrivals = (a: readonly Arrival[], b: readonly Arrival[]): void => {
    let j = 0;
    let k = 0;
    for (const [x, y] of a.length > 0 && b.length > 0 ? addedByBoth(a, b) : []) {
      place("ours", a.slice(j, x));
      place("theirs", b.slice(k, y));
      order.push({ ours: a[x] as Cell, theirs: b[y] as Cell });
      j = x + 1;
      k = y + 1;
    }
    place("ours", a.slice(j));
    place("theirs", b.slice(k));
  };

  const waiting = { ours: new Array<Arrival>(), theirs: new Array<Arrival>() };
  for (let i = 0; i <= base.length; i++) {
    for (const arrival of mine.get(i) ?? []) waiting.ours.push(arrival);
    for (const arrival of other.get(i) ?? []) waiting.theirs.push(arrival);
    // A deleted cell parts nothing: a cell that both sides added next to it is still taken once.
    if (moved.has(i) || isDropped(base[i], versionIn(ours, i), versionIn(theirs, i))) continue;
    placeArrivals(waiting.ours.splice(0), waiting.theirs.splice(0));
    if (i < base.length) placeBase(i);
  }
  return order;
}

/** What a side made of the base's cell `i`. */
export function versionIn({ cells, matching }: Side, i: number): Cell | undefined {
  return cells[matching.ofBefore[i] ?? -1];
}

function isDropped(base: Cell | undefined, ours: Cell | undefined, theirs: Cell | undefined): boolean {
  const kept = ours ?? theirs;
  return !!base && !(ours && theirs) && !(kept && isEdited(base, kept));
}

/** Equal cells, and cells with one id: after a cherry-pick, either side may have gone on to edit its copy. */
function addedByBoth(ours: readonly Arrival[], theirs: readonly Arrival[]): Pair[] {
  // An id such as `cell-3` was counted, not drawn at random, so two sides can well give it to different cells.
  const idOf = (arrival: Arrival): string | undefined =>
    typeof arrival !== "number" && /^(?!\D*\d{0,5}$).{8}/.test(arrival.id ?? "") ? arrival.id : undefined;
  const mine = new Set(ours.map(idOf));
  const other = new Set(theirs.map(idOf));
  const keyOf = (arrival: Arrival): string => {
    if (typeof arrival === "number") return String(arrival);
    const id = idOf(arrival);
    return id !== undefined && mine.has(id) && other.has(id) ? `id:${id}` : contentKey(arrival);
  };
  return commonPairs(ours.map(keyOf), theirs.map(keyOf));
}

/** What the side put above each cell of the base. It claims, in `moved`, the cells that it moved. */
function arrivalsOf({ cells, matching, pieces }: Side, moved: Set<number>): Map<number, Arrival[]> {
  const stayed = new Set(unmoved(matching.ofAfter).map(([i]) => i));
  const isPiece = new Uint8Array(cells.length);
  for (const { start, end } of pieces.values()) isPiece.fill(1, start, end);
  const arrivals = new Map<number, Arrival[]>();
  let slot = 0;
  cells.forEach((cell, j) => {
    const i = matching.ofAfter[j];
    if (i !== undefined && stayed.has(i)) slot = i + 1;
    else if (i === undefined ? !isPiece[j] : !moved.has(i)) {
      if (i !== undefined) moved.add(i);
      addTo(arrivals, slot, i ?? cell);
    }
  });
  return arrivals;
}
