import { ascending, between, type Pair } from "./sequence-diff.ts";

/** For each item of the later sequence, its index in the earlier one. */
export type Matches = readonly (number | undefined)[];

/** The unmatched items between two matches that kept their order. */
export interface Gap {
  readonly before: readonly number[];
  readonly after: readonly number[];
}

/** A one-to-one matching of two sequences, as it is built up. */
export class Matching {
  readonly ofBefore: (number | undefined)[];
  readonly ofAfter: (number | undefined)[];
  #size = 0;

  constructor(beforeLength: number, afterLength: number) {
    this.ofBefore = new Array<undefined>(beforeLength).fill(undefined);
    this.ofAfter = new Array<undefined>(afterLength).fill(undefined);
  }

  static of(matches: Matches, beforeLength: number): Matching {
    const matching = new Matching(beforeLength, matches.length);
    for (const [i, j] of pairsOf(matches)) matching.link(i, j);
    return matching;
  }

  /** Whether one side has nothing left to match. */
  get isDone(): boolean {
    return this.#size === Math.min(this.ofBefore.length, this.ofAfter.length);
  }

  /** Does nothing if either item is taken. */
  link(i: number, j: number): void {
    if (this.ofBefore[i] !== undefined || this.ofAfter[j] !== undefined) return;
    this.ofBefore[i] = j;
    this.ofAfter[j] = i;
    this.#size++;
  }

  unlink(i: number, j: number): void {
    this.ofBefore[i] = undefined;
    this.ofAfter[j] = undefined;
    this.#size--;
  }

  /** The gaps that have items on both sides. */
  gaps(): Gap[] {
    return between(unmoved(this.ofAfter), this.ofBefore.length, this.ofAfter.length)
      .map(({ aStart, aEnd, bStart, bEnd }) => ({
        before: unmatched(this.ofBefore, aStart, aEnd),
        after: unmatched(this.ofAfter, bStart, bEnd),
      }))
      .filter(({ before, after }) => before.length > 0 && after.length > 0);
  }
}

export function unmatched(matches: Matches, start = 0, end = matches.length): number[] {
  const free: number[] = [];
  for (let i = start; i < end; i++) if (matches[i] === undefined) free.push(i);
  return free;
}

export function pairsOf(matches: Matches): Pair[] {
  return matches.flatMap((i, j): Pair[] => (i === undefined ? [] : [[i, j]]));
}

/** The most matches that kept their order. The others were moved. */
export function unmoved(matches: Matches): Pair[] {
  return ascending(pairsOf(matches));
}

/** Of a gap with as many items on each side, the pairs that stand in the same place. */
export function inPlace({ before, after }: Gap): Pair[] {
  return before.length === after.length ? before.map((i, k) => [i, after[k] ?? 0]) : [];
}
