import { sameInputs } from "../merge/changes.ts";
import { type Conflict, mergeNotebooks } from "../merge/merge.ts";
import type { Notebook } from "../notebook/model.ts";
import { descendantOf, isPreferred, type Side, type Sides } from "./side.ts";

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

/** Merges the edits of all files since `base`. A file in `behind` made its edits in that older version. */
export function mergeSides(
  sides: Sides,
  base: Notebook,
  behind: ReadonlyMap<Side, Notebook>,
  prefer: string | undefined,
): MergedSides {
  const [lead] = sides;
  const [only, ...more] = sides.filter(({ notebook }) => notebook !== lead.notebook);
  const isPlain = behind.size === 0 && !lead.text && more.length === 0 && !only?.text?.dialect.format.keepsOutputs;
  if (only && isPlain && sameInputs(base, lead.notebook)) return { notebook: only.notebook, clashes: [] };

  const strandOf = (side: Side): Strand => {
    const from = behind.get(side);
    const own: Strand = { notebook: descendantOf(from ?? base, side.content), clashes: [], sides: [side] };
    const twin = sides.find((other) => other !== side);
    if (!from || !twin) return own;
    return { ...joined(from, own, { notebook: base, clashes: [], sides: [twin] }, prefer), sides: [side] };
  };
  const strands = sides.map(strandOf).filter(({ notebook }) => notebook !== base);
  const [first, ...rest] = strands;
  if (!first) return { notebook: lead.notebook, clashes: [] };
  const join = (ours: Strand, theirs: Strand): Strand => joined(base, ours, theirs, prefer);
  // The texts are merged first, so that `--prefer` can tell their conflicts from those with the notebook.
  const merged = strands.reduceRight((later, strand) => join(strand, later));
  if (merged.clashes.length === 0 || rest.length < 2 || !isPreferred(first.sides[0], prefer)) return merged;

  // Where the preferred file overrules all the others, their conflict with each other does not matter.
  const [forward, backward] = [rest.reduce(join, first), rest.reduceRight(join, first)];
  return sameInputs(forward.notebook, backward.notebook) ? { notebook: forward.notebook, clashes: [] } : merged;
}

function joined(base: Notebook, ours: Strand, theirs: Strand, prefer: string | undefined): Strand {
  const isFavoured = ({ sides }: Strand): boolean => sides.some((side) => isPreferred(side, prefer));
  const winner = isFavoured(theirs) ? "theirs" : "ours";
  const { notebook, conflicts } = mergeNotebooks(base, ours.notebook, theirs.notebook, winner);
  const open = isFavoured(ours) === isFavoured(theirs) ? conflicts : [];
  const clashes = open.map((conflict) => ({ ...conflict, ourSide: ours.sides[0], theirSide: theirs.sides[0] }));
  return {
    notebook,
    clashes: [...ours.clashes, ...theirs.clashes, ...clashes],
    sides: [...ours.sides, ...theirs.sides],
  };
}
