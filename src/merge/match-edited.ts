import type { Cell } from "../notebook/model.ts";
import { type Gap, inPlace, type Matching, unmatched } from "./matching.ts";
import { addTo, type Pair } from "./sequence-diff.ts";
import { likeness, overlap, type Overlap, overlapOf, type Profile, profilesOf } from "./similarity.ts";

// The less a cell's place says about it, the more alike its words must be.
const ALIKE_ANYWHERE = 0.65;
const ALIKE_IN_GAP = 0.4;
const CONTAINED = 0.9;
const SPELLED_ALIKE_IN_GAP = 0.7;
const ALIKE_IN_PLACE = 0.25;
const SPELLED_ALIKE_IN_PLACE = 0.45;

/** A cell is compared with a bounded number of others: those near its place, and those that share its rare words. */
const NEAR = 3;
const RARE = 6;
const MOST_BY_WORD = 12;
/** A shorter line, such as `plt.show()`, can stand in any cell. */
const TELLING_LINE = 16;

interface Eligible {
  readonly before: (i: number) => boolean;
  readonly after: (j: number) => boolean;
}

/** Adds to a matching the cells that were edited, by how alike they are. */
export class EditedCells {
  readonly #before: readonly Cell[];
  readonly #after: readonly Cell[];
  readonly #matching: Matching;
  #profiles: ReadonlyMap<Cell | undefined, Profile> | undefined;

  constructor(before: readonly Cell[], after: readonly Cell[], matching: Matching) {
    this.#before = before;
    this.#after = after;
    this.#matching = matching;
  }

  linkAnywhere(eligible: Eligible): void {
    if (this.#matching.isDone) return;
    const only = ({ before, after }: Gap): Gap => ({
      before: before.filter(eligible.before),
      after: after.filter(eligible.after),
    });
    const all = only({ before: unmatched(this.#matching.ofBefore), after: unmatched(this.#matching.ofAfter) });
    const near = this.#matching.gaps().map(only).flatMap(nearPairs);
    this.#linkBest([...near, ...this.#sharingRareWords(all)], (a, b) => {
      const score = this.#overlap(a, b).ofBoth;
      return score >= ALIKE_ANYWHERE && (a.type === b.type || a.source === b.source) ? score : 0;
    });
  }

  linkWithinGaps(): void {
    if (this.#matching.isDone) return;
    const pairs = this.#matching.gaps().flatMap((gap) => [...nearPairs(gap), ...this.#sharingRareWords(gap)]);
    this.#linkBest(pairs, (a, b) => {
      if (a.type !== b.type) return 0;
      const { ofBoth, ofShorter } = this.#overlap(a, b);
      const spelled = likeness(a.source, b.source);
      return ofBoth >= ALIKE_IN_GAP || ofShorter >= CONTAINED || spelled >= SPELLED_ALIKE_IN_GAP ? ofBoth + spelled : 0;
    });
  }

  linkInPlace(): void {
    if (this.#matching.isDone) return;
    this.#linkBest(this.#matching.gaps().flatMap(inPlace), (a, b) => Number(isEditInPlace(a, b, this.#overlap(a, b))));
  }

  /** For a cell that was both moved and much edited: it still opens with its own line, or has kept half of its lines. */
  linkByOwnLines(): void {
    if (this.#matching.isDone) return;
    const linesOf = ({ source }: Cell): string[] => source.split("\n").filter((line) => line.trim() !== "");
    const ownersIn = (cells: readonly Cell[]): Map<string, number | undefined> => {
      const owners = new Map<string, number | undefined>();
      cells.forEach((cell, i) => linesOf(cell).forEach((line) => owners.set(line, owners.has(line) ? undefined : i)));
      return owners;
    };
    const inBefore = ownersIn(this.#before);
    const inAfter = ownersIn(this.#after);
    const isOwn = (line: string): boolean =>
      line.length >= TELLING_LINE && inBefore.get(line) !== undefined && inAfter.get(line) !== undefined;
    const pairs = unmatched(this.#matching.ofAfter).flatMap((j) => {
      const cell = this.#after[j];
      const owners = new Set(cell && linesOf(cell).flatMap((line) => (isOwn(line) ? (inBefore.get(line) ?? []) : [])));
      return [...owners]
        .slice(0, MOST_BY_WORD)
        .flatMap((i): Pair[] => (this.#matching.ofBefore[i] === undefined ? [[i, j]] : []));
    });
    this.#linkBest(pairs, (a, b) => {
      const old = linesOf(a);
      const now = linesOf(b);
      const kept = new Set(old);
      const share = now.filter((line) => isOwn(line) && kept.has(line)).length / Math.max(old.length, now.length);
      return a.type === b.type && (share >= 0.5 || (old[0] === now[0] && isOwn(now[0] ?? ""))) ? share : 0;
    });
  }

  /** A score of 0 is no match. Of equal scores, the pair that is listed first wins. */
  #linkBest(pairs: readonly Pair[], scoreOf: (a: Cell, b: Cell) => number): void {
    const scored: { i: number; j: number; score: number }[] = [];
    for (const [i, j] of pairs) {
      const a = this.#before[i];
      const b = this.#after[j];
      const score = a && b ? scoreOf(a, b) : 0;
      if (score > 0) scored.push({ i, j, score });
    }
    for (const { i, j } of scored.sort((x, y) => y.score - x.score)) this.#matching.link(i, j);
  }

  #sharingRareWords({ before, after }: Gap): Pair[] {
    const holders = new Map<string, number[]>();
    for (const i of before) {
      for (const word of this.#profile(this.#before[i]).weights.keys()) addTo(holders, word, i);
    }
    return after.flatMap((j) => {
      const lists = [...this.#profile(this.#after[j]).weights.keys()].map((word) => holders.get(word) ?? []);
      const rarestFirst = lists.filter(({ length }) => length <= RARE).sort((x, y) => x.length - y.length);
      return [...new Set(rarestFirst.flat())].slice(0, MOST_BY_WORD).map((i): Pair => [i, j]);
    });
  }

  #overlap(a: Cell, b: Cell): Overlap {
    return overlap(this.#profile(a), this.#profile(b));
  }

  #profile(cell: Cell | undefined): Profile {
    if (!this.#profiles) {
      const cells = [
        ...this.#before.filter((_, i) => this.#matching.ofBefore[i] === undefined),
        ...this.#after.filter((_, j) => this.#matching.ofAfter[j] === undefined),
      ];
      this.#profiles = new Map(profilesOf(cells.map(({ source }) => source)).map((profile, k) => [cells[k], profile]));
    }
    return this.#profiles.get(cell) ?? { weights: new Map(), total: 0 };
  }
}

/** Whether `after`, which stands where `before` stood, is an edit of it and not something else altogether. */
function isEditInPlace(before: Cell, after: Cell, words: Overlap): boolean {
  const isAlike = words.ofBoth >= ALIKE_IN_PLACE || likeness(before.source, after.source) >= SPELLED_ALIKE_IN_PLACE;
  if (before.type !== after.type) return before.source === after.source || words.ofBoth >= ALIKE_ANYWHERE;
  const isWord = ({ source }: Cell): boolean => !/\W/.test(source.trim());
  return isAlike || (isWord(before) && isWord(after)) || before.source.trim() === "";
}

/** Whether a cell has nothing left of what it was. */
export function isRetyped(before: Cell, after: Cell): boolean {
  if (before.source === after.source || !sharesNoLine(before, after)) return false;
  return !isEditInPlace(before, after, overlapOf(before.source, after.source));
}

export function sharesNoLine(a: Cell, b: Cell): boolean {
  const lines = new Set(b.source.split("\n"));
  return a.source.split("\n").every((line) => line.trim() === "" || !lines.has(line));
}

/** The pairs that stand about as far from the gap's start, or from its end, as each other; the nearest first. */
function nearPairs({ before, after }: Gap): Pair[] {
  const shifts = new Set<number>();
  for (let off = 0; off <= NEAR; off++) {
    for (const shift of [0, before.length - after.length]) shifts.add(shift + off).add(shift - off);
  }
  const pairs: Pair[] = [];
  for (const shift of shifts) {
    after.forEach((j, k) => {
      const i = before[k + shift];
      if (i !== undefined) pairs.push([i, j]);
    });
  }
  return pairs;
}
