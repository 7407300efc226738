// What became of a change in a later version of a notebook, place by place. A place lies between two lines or cell
// borders that stand just once in all three versions, so a common line that is typed elsewhere is no part of it.
import { matchCells } from "../merge/match-cells.ts";
import { ascending, type Pair, placesOf, uniquePairs } from "../merge/sequence-diff.ts";
import { likeness } from "../merge/similarity.ts";
import { jsonKey, type JsonObject } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { typedCellMetadata, typedNotebookMetadata } from "../notebook/run-metadata.ts";

export interface Change {
  readonly before: Notebook;
  readonly after: Notebook;
}

/** `undone`: the place reads as before the change, or is gone. */
export type Fate = "kept" | "edited" | "undone";

/** A line, perhaps a blank one, a setting, the border above a cell, or a cell's id. */
type Token = string;
type Place = Readonly<Record<"before" | "after" | "now", readonly Token[]>>;

const BORDER = "\n";
const ID = "\0";
const ALIKE = 0.5;

const isBorder = (token: Token): boolean => token.startsWith(BORDER);
const isId = (token: Token): boolean => token.startsWith(ID);
const isLine = (token: Token): boolean => token !== "" && !isBorder(token) && !isId(token);

/** The fate in `now` of each place that the change touched. */
export function fatesOf({ before, after }: Change, now: Notebook): Fate[] {
  const [old, fresh, present] = [lineUp(before, after), lineUp(after, after), lineUp(now, after)];
  const places = cutAtAnchors({ before: old.tokens, after: fresh.tokens, now: present.tokens });
  return [...places.flatMap((place) => fateOfPlace(place) ?? []), ...fatesOfMoves(old.order, present.order, after)];
}

/** How much of the change `now` holds, from 0 to 1. */
export function shareKept(change: Change, now: Notebook): number {
  const worth = { kept: 1, edited: 0.5, undone: 0 };
  const fates = fatesOf(change, now);
  return fates.length === 0 ? 1 : fates.reduce((sum, fate) => sum + worth[fate], 0) / fates.length;
}

/** The notebook's tokens with its cells in the order of `model`, and the order in which it has the model's cells. */
function lineUp(notebook: Notebook, model: Notebook): { tokens: Token[]; order: number[] } {
  const matches = matchCells(model.cells, notebook.cells);
  let rank = -1;
  const ranked = notebook.cells.map((cell, j) => ({ cell, match: matches[j], rank: (rank = matches[j] ?? rank) }));
  ranked.sort((a, b) => a.rank - b.rank);
  const tokens = ranked.flatMap(({ cell, match }, k) => {
    // A border that names the cells on both sides of it is no anchor once either was split or joined.
    const above = k === 0 ? -1 : ranked[k - 1]?.match;
    const border = match === undefined || above === undefined ? BORDER : `${BORDER}${above} ${match}`;
    return [border, ...(cell.id === undefined ? [] : [ID + cell.id]), ...linesOf(cell)];
  });
  return {
    tokens: settingsOf(typedNotebookMetadata(notebook.metadata)).concat(tokens),
    order: matches.filter((match) => match !== undefined),
  };
}

function linesOf({ type, source, metadata }: Cell): Token[] {
  const lines = source
    .trim()
    .split("\n")
    .map((line) => line.trimEnd());
  return lines
    .map((line) => (type === "code" || line === "" ? line : `${type[0]} ${line}`))
    .concat(settingsOf(typedCellMetadata(metadata)));
}

function settingsOf(metadata: JsonObject): Token[] {
  return Object.entries(metadata)
    .map(([key, value]) => `${key}: ${jsonKey(value)}`)
    .sort();
}

function cutAtAnchors({ before, after, now }: Place): Place[] {
  const anchorable = placesOf(
    after.map((token) => (token === "" || token === BORDER || isId(token) ? undefined : token)),
  );
  const anchorsIn = (tokens: readonly Token[]): Pair[] => ascending(uniquePairs(anchorable, placesOf(tokens)));
  const inNow = new Map(anchorsIn(now));
  const anchors = anchorsIn(before).flatMap(([j, i]) => {
    const k = inNow.get(j);
    return k === undefined ? [] : [{ i, j, k }];
  });
  let from = { i: 0, j: 0, k: 0 };
  return [...anchors, { i: before.length, j: after.length, k: now.length }].map((to) => {
    const place = {
      before: before.slice(from.i, to.i),
      after: after.slice(from.j, to.j),
      now: now.slice(from.k, to.k),
    };
    from = to;
    return place;
  });
}

/** Undefined if the change left the place alone, or if following the file would erase nothing there. */
function fateOfPlace(place: Place): Fate | undefined {
  const lines = changeIn(place, isLine);
  if (lines.added.length + lines.removed.length === 0) return fateOfLayout(place);
  if (lines.kept.length > 0) return "kept";

  const ids = changeIn(place, isId);
  const isWhole = lines.back.length === lines.removed.length;
  const isPartlyRetyped = lines.typed.length > 0 && ids.typed.length === 0;
  if (ids.back.length > 0 || (lines.back.length > 0 && (isWhole || isPartlyRetyped))) return "undone";
  if (lines.added.length === 0) return place.after.some(isLine) && !place.now.some(isLine) ? undefined : "kept";
  if (ids.kept.length > 0) return "edited";
  // Retyping the lines that were there before does not account for those that were added beside them.
  if (lines.added.length > lines.removed.length && lines.typed.length <= lines.removed.length) return "undone";

  const likest = (line: Token, others: readonly Token[]): number =>
    others.slice(0, 50).reduce((best, other) => Math.max(best, likeness(line, other)), 0);
  const isEditOfAdded = (line: Token): boolean =>
    likest(line, lines.added) >= Math.max(ALIKE, likest(line, lines.dropped));
  const isTypedOver = lines.removed.length > 0 ? lines.typed.length > 0 : lines.typed.some(isEditOfAdded);
  return isTypedOver ? "edited" : "undone";
}

interface TokenChange {
  /** By the change. */
  readonly added: readonly Token[];
  readonly removed: readonly Token[];
  /** Of those, the ones that are there now. */
  readonly kept: readonly Token[];
  readonly back: readonly Token[];
  /** What is there now and is new to both states, and what is no longer there of the state before. */
  readonly typed: readonly Token[];
  readonly dropped: readonly Token[];
}

function changeIn(place: Place, isCounted: (token: Token) => boolean): TokenChange {
  const [before, after, now] = [
    place.before.filter(isCounted),
    place.after.filter(isCounted),
    place.now.filter(isCounted),
  ];
  const [added, removed] = [minus(after, before), minus(before, after)];
  const [gained, dropped] = [minus(now, before), minus(before, now)];
  const typed = minus(gained, added);
  return { added, removed, kept: minus(gained, typed), back: minus(removed, dropped), typed, dropped };
}

function minus(tokens: readonly Token[], others: readonly Token[]): Token[] {
  const spare = new Map<Token, number>();
  for (const other of others) spare.set(other, (spare.get(other) ?? 0) + 1);
  return tokens.filter((token) => {
    const count = spare.get(token) ?? 0;
    spare.set(token, count - 1);
    return count <= 0;
  });
}

/** For a change that only split, joined, spaced or reordered. It is judged on the lines that were not typed or deleted since. */
function fateOfLayout({ before, after, now }: Place): Fate | undefined {
  const touched = new Set([...minus(now, before), ...minus(before, now)].filter(isLine));
  const layoutOf = (tokens: readonly Token[]): string =>
    tokens
      .filter((token) => !isId(token) && !touched.has(token))
      .map((token) => (isBorder(token) ? BORDER : `${token}\0`))
      .join("")
      .replace(/\n+/g, BORDER);
  if (layoutOf(before) === layoutOf(after)) return undefined;
  if (layoutOf(now) === layoutOf(after)) return "kept";
  return layoutOf(now) === layoutOf(before) ? "undone" : undefined;
}

/** One fate for each two cells that the change put the other way round. */
function fatesOfMoves(before: readonly number[], now: readonly number[], { cells }: Notebook): Fate[] {
  const positions = new Map(now.map((cell, position) => [cell, position]));
  return before.flatMap((lower, k): Fate[] => {
    const upper = before[k - 1] ?? -1;
    const [first, second] = [positions.get(upper), positions.get(lower)];
    if (upper < lower || first === undefined || second === undefined) return [];
    if (cells[upper]?.source === cells[lower]?.source) return [];
    return [first < second ? "undone" : "kept"];
  });
}
