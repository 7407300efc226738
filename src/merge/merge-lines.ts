import { lineEdits } from "./line-edits.ts";
import type { Hunk } from "./sequence-diff.ts";

type Lines = readonly string[];

/** A stretch of a merged text. It is a conflict if its two sides differ. */
export interface Stretch {
  readonly ours: Lines;
  readonly theirs: Lines;
}

interface Edit extends Hunk {
  readonly side: keyof Stretch;
}

/** Edits that touch the same lines of the base, or the same place between two lines. */
interface Cluster {
  readonly start: number;
  end: number;
  readonly edits: Edit[];
}

export function isConflict({ ours, theirs }: Stretch): boolean {
  return ours !== theirs;
}

/** A three-way merge in which edits of neighbouring lines do not conflict. */
export function mergeLines(base: Lines, ours: Lines, theirs: Lines): Stretch[] {
  const sides = { ours, theirs };
  const edits = (["ours", "theirs"] as const).flatMap((side) =>
    lineEdits(base, sides[side]).map((hunk) => ({ ...hunk, side })),
  );
  const stretches: Stretch[] = [];
  const take = (lines: Lines): number => stretches.push({ ours: lines, theirs: lines });
  let at = 0;
  for (const cluster of clustered(edits)) {
    if (at < cluster.start) take(base.slice(at, cluster.start));
    at = cluster.end;
    const mine = versionOf(cluster, "ours", sides, base);
    const other = versionOf(cluster, "theirs", sides, base);
    if (!mine || !other) take(mine ?? other ?? []);
    else if (cluster.edits.every(({ bStart, bEnd }) => bStart === bEnd)) continue;
    else if (mine.length === other.length && holds(mine, other)) take(mine);
    else if (cluster.start === cluster.end && holds(mine, other)) take(mine);
    else if (cluster.start === cluster.end && holds(other, mine)) take(other);
    else stretches.push({ ours: mine, theirs: other });
  }
  if (at < base.length) take(base.slice(at));
  return stretches;
}

/** The merged lines, unless there is a conflict. */
export function mergeCleanly(base: Lines, ours: Lines, theirs: Lines): string[] | undefined {
  const stretches = mergeLines(base, ours, theirs);
  return stretches.some(isConflict) ? undefined : stretches.flatMap((stretch) => stretch.ours);
}

function clustered(edits: Edit[]): Cluster[] {
  const clusters: Cluster[] = [];
  for (const edit of edits.sort((x, y) => x.aStart - y.aStart || x.aEnd - y.aEnd)) {
    const last = clusters.at(-1);
    if (last && (edit.aStart < last.end || edit.aEnd === last.start)) {
      last.end = Math.max(last.end, edit.aEnd);
      last.edits.push(edit);
    } else clusters.push({ start: edit.aStart, end: edit.aEnd, edits: [edit] });
  }
  return clusters;
}

/** What a side has in place of the cluster's lines, if it changed them. */
function versionOf(
  { start, end, edits }: Cluster,
  side: keyof Stretch,
  sides: Stretch,
  base: Lines,
): Lines | undefined {
  const own = edits.filter((edit) => edit.side === side);
  const first = own[0];
  const last = own.at(-1);
  if (!first || !last) return undefined;
  return [
    ...base.slice(start, first.aStart),
    ...sides[side].slice(first.bStart, last.bEnd),
    ...base.slice(last.aEnd, end),
  ];
}

/** Whether all of `part` stands in `whole`, in order. */
function holds(whole: Lines, part: Lines): boolean {
  let found = 0;
  for (const line of whole) if (line === part[found]) found++;
  return found === part.length;
}
