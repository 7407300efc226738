import { cellChanges, sameInputs } from "../merge/changes.ts";
import { matchCells } from "../merge/match-cells.ts";
import { type Conflict, mergeNotebooks } from "../merge/merge.ts";
import { equalEnds } from "../notebook/equal-ends.ts";
import { jsonEqual, type JsonObject } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { typedCellMetadata, typedNotebookMetadata } from "../notebook/run-metadata.ts";
import { descendantOf, type Side, type Sides } from "./side.ts";

/** Its `cell` counts in our side. */
export interface Clash extends Conflict {
  readonly ourSide: Side;
  readonly theirSide: Side;
}

export interface MergedSides {
  readonly notebook: Notebook;
  readonly clashes: readonly Clash[];
}

/** The edits of some of the files, merged. */
interface Strand extends MergedSides {
  readonly sides: Sides;
}

type Wins = (side: Side) => boolean;

/**
 * Merges the edits of all files since `base`. A file in `behind` made its edits in that older version. A conflict
 * between a file that `wins` and one that does not is no clash.
 */
export function mergeSides(sides: Sides, base: Notebook, behind: ReadonlyMap<Side, Notebook>, wins: Wins): MergedSides {
  const [lead] = sides;
  const [only, ...more] = sides.filter(({ notebook }) => notebook !== lead.notebook);
  const isPlain = behind.size === 0 && !lead.text && more.length === 0 && only?.kind === "text";
  if (isPlain && sameInputs(base, lead.notebook)) return { notebook: only.notebook, clashes: [] };

  const editsOf = (side: Side): Strand => ({
    notebook: descendantOf(behind.get(side) ?? base, side.content),
    clashes: [],
    sides: [side],
  });
  // Both files descend from the older version, so their conflicts are those of the lines that they hold now.
  const [older, ...otherOlder] = behind.values();
  const [, second, third] = sides;
  if (older && otherOlder.length === 0 && second && !third) return joined(older, editsOf(lead), editsOf(second), wins);

  const strandOf = (side: Side): Strand => {
    const [from, own] = [behind.get(side), editsOf(side)];
    const twin = sides.find((other) => other !== side);
    if (!from || !twin) return own;
    return { ...joined(from, own, { notebook: base, clashes: [], sides: [twin] }, wins), sides: [side] };
  };
  const strands = sides.map(strandOf).filter(({ notebook }) => notebook !== base);
  const [first, ...rest] = strands;
  if (!first) return { notebook: lead.notebook, clashes: [] };
  const join = (ours: Strand, theirs: Strand): Strand => joined(base, ours, theirs, wins);
  // The texts are merged first, so that `--prefer` can tell their conflicts from those with the notebook.
  const merged = strands.reduceRight((later, strand) => join(strand, later));
  if (merged.clashes.length === 0 || rest.length < 2 || !wins(first.sides[0])) return merged;

  // Where the preferred file overrules all the others, their conflict with each other does not matter.
  const [forward, backward] = [rest.reduce(join, first), rest.reduceRight(join, first)];
  return sameInputs(forward.notebook, backward.notebook) ? { notebook: forward.notebook, clashes: [] } : merged;
}

function joined(base: Notebook, ours: Strand, theirs: Strand, wins: Wins): Strand {
  const [oursWins, theirsWins] = [ours.sides.some(wins), theirs.sides.some(wins)];
  const { notebook, conflicts } = mergeNotebooks(base, ours.notebook, theirs.notebook, theirsWins ? "theirs" : "ours");
  const [ourSide, theirSide] = [ours.sides[0], theirs.sides[0]];
  const open = oursWins === theirsWins ? countedIn(ourSide, conflicts, notebook) : [];
  return {
    notebook,
    clashes: [...ours.clashes, ...theirs.clashes, ...open.map((conflict) => ({ ...conflict, ourSide, theirSide }))],
    sides: [...ours.sides, ...theirs.sides],
  };
}

/** Where two notebooks differ, with both versions of each place. The cells are counted as `side` has them. */
export function placesBetween(ours: Notebook, theirs: Notebook, side: Side): Conflict[] {
  let cell = 0;
  const inCells = cellChanges(theirs, ours).flatMap(({ before, after, afterIndex, beforeIndex, moved }): Conflict[] => {
    cell = afterIndex === undefined ? cell : afterIndex + 1;
    if (!before || !after)
      return [{ cell: after ? cell : cell + 1, what: "cell", ours: after?.source, theirs: before?.source }];
    const order = { what: "order", ours: `cell ${afterIndex + 1}`, theirs: `cell ${beforeIndex + 1}` };
    return [...(moved ? [order] : []), ...placesInCell(after, before)].map((place) => ({ ...place, cell }));
  });
  const inMetadata = placeInMetadata(typedNotebookMetadata(ours.metadata), typedNotebookMetadata(theirs.metadata));
  return [...inMetadata, ...countedIn(side, inCells, ours)];
}

function placesInCell(ours: Cell, theirs: Cell): Conflict[] {
  const [mine, other] = [ours.source.split("\n"), theirs.source.split("\n")];
  const { head, tail } = equalEnds(mine, other);
  const middleOf = (lines: readonly string[]): string | undefined =>
    lines.length > head + tail ? lines.slice(head, lines.length - tail).join("\n") : undefined;
  return [
    ...(ours.type === theirs.type ? [] : [{ what: "type", ours: ours.type, theirs: theirs.type }]),
    ...(ours.source === theirs.source ? [] : [{ what: "source", ours: middleOf(mine), theirs: middleOf(other) }]),
    ...placeInMetadata(typedCellMetadata(ours.metadata), typedCellMetadata(theirs.metadata)),
  ];
}

function placeInMetadata(mine: JsonObject, other: JsonObject): Conflict[] {
  return jsonEqual(mine, other)
    ? []
    : [{ what: "metadata", ours: JSON.stringify(mine), theirs: JSON.stringify(other) }];
}

/** The places of `merged`, with the numbers that their cells have in one file, or would have there. */
function countedIn(side: Side, places: readonly Conflict[], merged: Notebook): Conflict[] {
  const matches = places.length > 0 ? matchCells(side.notebook.cells, merged.cells) : [];
  return places.map((place) => {
    if (place.cell === undefined) return place;
    const above = matches.slice(0, place.cell - 1).findLast((match) => match !== undefined) ?? -1;
    return { ...place, cell: (matches[place.cell - 1] ?? above + 1) + 1 };
  });
}
