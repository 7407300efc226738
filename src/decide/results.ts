// Outputs belong to the code that made them. A cell's place is its own code and all the code above it, and a store
// holds each cell as it last was at a place that it has left.
//
// - A cell that comes to a known place gets back what it had there.
// - Code that comes back at another place gets its latest outputs. They are stale, unless the cell was only moved.
// - A second copy of a cell takes nothing.
import { withoutLayout } from "../merge/layout.ts";
import { addTo } from "../merge/sequence-diff.ts";
import { sameCarried } from "../notebook/carried.ts";
import { isEmpty, jsonEqual } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { typedCellMetadata } from "../notebook/run-metadata.ts";
import { sameResults } from "../notebook/same-cells.ts";
import { withChanges } from "../twin/shown-metadata.ts";
import { hasCount, hasOutputs, isCode, staled, stalePositions } from "./stale.ts";

/** A cell with digests of where it stands. Layout is no part of them. */
export interface Placed {
  readonly cell: Cell;
  readonly code: string;
  /** Empty for prose, which does not depend on what is above it. */
  readonly above: string;
  /** Of all the notebook's code, in any order. */
  readonly among: string;
}

/** What a cell has beside its source. */
export type Held = Pick<Cell, "id" | "metadata" | "executionCount" | "outputs" | "attachments">;

export interface Kept extends Pick<Placed, "code" | "among"> {
  /** It has stood below each of these. */
  readonly above: readonly string[];
  readonly id: string | undefined;
  readonly hasResults: boolean;
  /** Undefined if the store has lost it. */
  held(): Held | undefined;
}

/** What the store has of one notebook. */
export interface KeptResults {
  /** Latest first. */
  readonly kept: readonly Kept[];
  /** Whether the notebook had no results when it was last seen. If it had some and has none now, they were cleared. */
  readonly wasBare: boolean;
  readonly digestOf: (text: string) => string;
}

/** What the store is to do. It forgets first. */
export interface ResultsChange {
  readonly forgets: boolean;
  readonly keeps: readonly Placed[];
  readonly isBare: boolean;
}

const hasResults = (cell: Cell): boolean => hasCount(cell) || hasOutputs(cell);

export function isBare({ cells }: Notebook): boolean {
  return !cells.some(hasResults);
}

export function hasLostOutputs(whole: Notebook, stripped: Notebook): boolean {
  const shown = new Set(stripped.cells.map(({ outputs }) => outputs));
  return whole.cells.some((cell) => hasOutputs(cell) && !shown.has(cell.outputs));
}

export function looksCleared(notebook: Notebook, { kept, wasBare }: KeptResults): boolean {
  return kept.length > 0 && !wasBare && isBare(notebook);
}

/** The notebook with the results that its code has had, and what to keep of the version that it replaces. */
export function exchangeResults(
  notebook: Notebook,
  replaced: Notebook | undefined,
  store: KeptResults,
): { readonly notebook: Notebook; readonly keeps: readonly Placed[] } {
  if (store.kept.length === 0 && staysInPlace(replaced, notebook)) return { notebook, keeps: [] };
  const kept = byCode(store.kept);
  const before = replaced ? placesOf(replaced, store) : [];
  const earlier = new Map(before.map((placed) => [placed.cell.origin, placed]));
  const earlierOf = ({ cell }: Placed): Placed | undefined => cell.origin && earlier.get(cell.origin);
  const now = placesOf(notebook, store, before);
  const arrived = now.filter((placed) => !isSamePlace(placed, earlierOf(placed)));
  const result = withReturned(notebook, now, arrived, earlierOf, kept);

  const arrivals = new Set(arrived);
  const unmoved = new Set(now.filter((placed) => !arrivals.has(placed)).map(earlierOf));
  const successors = new Map(result.cells.map((cell) => [cell.origin, cell]));
  const stale = staleCellsOf(replaced);
  const keeps = before.filter((placed) => {
    const { cell } = placed;
    const successor = successors.get(cell.origin);
    if (unmoved.has(placed) || (successor && stale.has(cell) && successor.outputs === cell.outputs)) return false;
    return isWorthKeeping(placed, { isStale: stale.has(cell), hasMore: !successor }, kept);
  });
  return { notebook: result, keeps };
}

/** What to keep of a notebook that git is given without its results. */
export function resultsOf(notebook: Notebook, store: KeptResults): Placed[] {
  const [kept, stale] = [byCode(store.kept), staleCellsOf(notebook)];
  return placesOf(notebook, store).filter((placed) => {
    const { cell } = placed;
    return isWorthKeeping(
      placed,
      { isStale: stale.has(cell), hasMore: !isEmpty(cell.metadata) || !!cell.attachments },
      kept,
    );
  });
}

type ByCode = ReadonlyMap<string, readonly Kept[]>;

/** `hasMore`: the cell has an id, metadata or attachments that would be lost. */
function isWorthKeeping(
  { cell, code, above }: Placed,
  { isStale, hasMore }: Readonly<Record<"isStale" | "hasMore", boolean>>,
  kept: ByCode,
): boolean {
  const results = kept.get(code)?.filter((each) => each.hasResults) ?? [];
  if (isStale) return !results.some((each) => each.above.includes(above));
  if (hasResults(cell)) return true;
  // An empty cell takes the place of its own results, which the user has cleared, and never that of another cell's.
  return results.length > 0 ? results.some(({ id }) => id === cell.id) : hasMore;
}

function withReturned(
  notebook: Notebook,
  all: readonly Placed[],
  arrived: readonly Placed[],
  earlierOf: (placed: Placed) => Placed | undefined,
  kept: ByCode,
): Notebook {
  const known = arrived.filter(({ code }) => kept.has(code));
  if (known.length === 0) return notebook;
  const returned = new Map<Cell, Cell>();
  const current = ({ cell }: Placed): Cell => returned.get(cell) ?? cell;
  const copies = byCode(all);
  const ids = new Set(notebook.cells.map(({ id }) => id));

  // Cells that show a result come first, so that the empty ones can tell which results are in view.
  for (const placed of [
    ...known.filter(({ cell }) => hasResults(cell)),
    ...known.filter(({ cell }) => !hasResults(cell)),
  ]) {
    const { cell, code, above, among } = placed;
    const earlier = earlierOf(placed);
    const showing = (copies.get(code) ?? [])
      .filter((copy) => copy !== placed)
      .map(current)
      .filter(hasResults);
    // That a cell was empty here says nothing once it has been run.
    const here = kept.get(code)?.find((each, age) => each.above.includes(above) && (each.hasResults || age === 0));
    const elsewhere = earlier?.code === code ? undefined : kept.get(code)?.[0];
    const isMoved = elsewhere?.among === among;
    const held = (here ?? (isMoved || showing.length === 0 ? elsewhere : undefined))?.held();
    if (!held) continue;

    const whole = earlier ? withRun(cell, held) : withAll(cell, held, ids);
    const isInView = showing.some((copy) => sameResults(copy, whole) && (held.id ?? copy.id) === copy.id);
    // A copy stays one when its original is edited.
    const isCopy = earlier?.code === code && held.id !== cell.id && ids.has(held.id);
    if ((isInView || isCopy) && !hasResults(cell)) continue;
    ids.add(whole.id);
    returned.set(cell, here || isMoved ? whole : staled(whole));
  }
  return returned.size === 0
    ? notebook
    : { ...notebook, cells: notebook.cells.map((cell) => returned.get(cell) ?? cell) };
}

/** For a cell that was there all along. What a person types of it stays, and so does a result that beats a stale one. */
function withRun(cell: Cell, held: Held): Cell {
  if (!hasResults({ ...cell, executionCount: held.executionCount, outputs: held.outputs })) return cell;
  if (hasCount(cell) && typeof held.executionCount !== "number") return cell;
  const metadata = withChanges(held.metadata, typedCellMetadata(held.metadata), typedCellMetadata(cell.metadata));
  return {
    ...cell,
    executionCount: held.executionCount,
    outputs: sameCarried(cell.outputs, held.outputs) ? cell.outputs : held.outputs,
    metadata: jsonEqual(metadata, cell.metadata) ? cell.metadata : metadata,
  };
}

function withAll(cell: Cell, held: Held, takenIds: ReadonlySet<string | undefined>): Cell {
  const metadata = { ...held.metadata, ...cell.metadata };
  return {
    ...(hasResults(cell) ? cell : withRun(cell, held)),
    id: cell.id ?? (takenIds.has(held.id) ? undefined : held.id),
    metadata: jsonEqual(metadata, cell.metadata) ? cell.metadata : metadata,
    attachments: cell.attachments ?? held.attachments,
  };
}

/** Whether every cell is where it was, with the same source. */
function staysInPlace(before: Notebook | undefined, { cells }: Notebook): boolean {
  const stays = ({ origin, type, source }: Cell, at: number): boolean =>
    !!origin && cells[at]?.origin === origin && cells[at].type === type && cells[at].source === source;
  return before?.cells.every(stays) ?? true;
}

/** Blank cells have no place. `known` are the places in another version, which has most of the same code. */
function placesOf({ cells }: Notebook, { digestOf }: KeptResults, known: readonly Placed[] = []): Placed[] {
  const digests = new Map(known.filter(({ cell }) => isCode(cell)).map(({ cell, code }) => [cell.source, code]));
  let codeSoFar = digestOf("");
  const places = cells.flatMap((cell) => {
    const text = cell.source.trim();
    if (!isCode(cell)) return text === "" ? [] : [{ cell, code: digestOf(`${cell.type}:${text}`), above: "" }];
    const code = digests.get(cell.source) ?? digestOf(`code:${withoutLayout(text)}`);
    const place = { cell, code, above: codeSoFar };
    codeSoFar = digestOf(codeSoFar + place.code);
    return [place];
  });
  const codes = places.filter(({ cell }) => isCode(cell)).map(({ code }) => code);
  const among = digestOf(codes.sort().join());
  return places.map((place) => ({ ...place, among }));
}

const isSamePlace = (a: Placed, b: Placed | undefined): boolean => a.code === b?.code && a.above === b.above;

function staleCellsOf(notebook: Notebook | undefined): Set<Cell | undefined> {
  return new Set(notebook ? stalePositions(notebook).map((position) => notebook.cells[position]) : []);
}

function byCode<Item extends { readonly code: string }>(items: readonly Item[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) addTo(groups, item.code, item);
  return groups;
}
