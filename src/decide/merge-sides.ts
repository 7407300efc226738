import type { Notebook } from "../notebook/model.ts";
import { sameInputs } from "../merge/changes.ts";
import { type Conflict, mergeNotebooks } from "../merge/merge.ts";
import { applyText } from "../twin/text-form.ts";
import type { Carry } from "./record.ts";
import { isPreferred, type Side, type Sides } from "./side.ts";

export interface Clash extends Conflict {
  readonly ourSide: Side;
  readonly theirSide: Side;
}

export interface MergedSides {
  readonly notebook: Notebook;
  readonly clashes: readonly Clash[];
  readonly isOverruled?: boolean;
}

/** One file's inputs as a descendant of `base`. */
export function lifted(side: Side, base: Notebook): Notebook {
  return side.text ? applyText(base, side.text) : side.notebook;
}

/** Merges the edits of all files since `base`, after making the writes in `again` once more. */
export function mergeSides(
  sides: Sides,
  base: Notebook,
  again: readonly Carry[],
  prefer: string | undefined,
): MergedSides {
  const [lead] = sides;
  const [only, ...more] = sides.filter(({ notebook }) => notebook !== lead.notebook);
  const isPlain = again.length === 0 && !lead.text && more.length === 0 && !only?.text?.dialect.format.keepsOutputs;
  if (only && isPlain && sameInputs(base, lead.notebook)) return { notebook: only.notebook, clashes: [] };

  const clashes: Clash[] = [];
  let isOverruled = false;
  type Strand = { readonly notebook: Notebook; readonly sides: Sides };
  const join = (from: Notebook, ours: Strand, theirs: Strand): Notebook => {
    const [isOurs, isTheirs] = [ours, theirs].map((each) => each.sides.some((side) => isPreferred(side, prefer)));
    const { notebook, conflicts } = mergeNotebooks(from, ours.notebook, theirs.notebook, isTheirs ? "theirs" : "ours");
    const [ourSide, theirSide] = [ours.sides[0], theirs.sides[0]];
    if (isOurs === isTheirs) for (const conflict of conflicts) clashes.push({ ...conflict, ourSide, theirSide });
    else isOverruled ||= conflicts.length > 0;
    return notebook;
  };
  const mended = (side: Side): Strand => {
    const source = sides.find((other) => other !== side) ?? side;
    let notebook = lifted(side, base);
    for (const { before, after } of again.filter(({ to }) => to === side.role)) {
      notebook = join(before, { notebook, sides: [side] }, { notebook: after, sides: [source] });
    }
    return { notebook, sides: [side] };
  };
  // The texts are merged first, so that `--prefer` can tell their conflicts from those with the notebook.
  const strands = sides.map(mended).filter(({ notebook }) => notebook !== base);
  const joined = (ours: Strand, theirs: Strand): Strand => ({
    notebook: join(base, ours, theirs),
    sides: [...ours.sides, ...theirs.sides],
  });
  const [first, ...rest] = strands;
  if (!first) return { notebook: lead.notebook, clashes };
  const { notebook } = strands.reduceRight((later, strand) => joined(strand, later));
  if (clashes.length === 0 || rest.length < 2 || !isPreferred(first.sides[0], prefer))
    return { notebook, clashes, isOverruled };
  // Where the preferred file overrules all the others, their conflict with each other does not matter.
  const found = [...clashes];
  const [forward, backward] = [rest.reduce(joined, first).notebook, rest.reduceRight(joined, first).notebook];
  return sameInputs(forward, backward) ? { notebook: forward, clashes: [], isOverruled } : { notebook, clashes: found };
}
