import imported from "diff-sequences";

// The package is CommonJS, and loaders differ on whether its default export is unwrapped.
const myers = (imported as unknown as { default?: typeof imported }).default ?? imported;

export type Pair = [number, number];

/** A stretch of two sequences: indexes from 0, ends exclusive. */
export interface Hunk {
  readonly aStart: number;
  readonly aEnd: number;
  readonly bStart: number;
  readonly bEnd: number;
}

// These two bounds keep the time near-linear. Beyond them the subsequence may be shorter than the longest.
const ANCHORING_ROUNDS = 6;
const COMPARISONS_PER_ITEM = 200;
const OVER_BUDGET = new Error("over budget");

/** Ascending index pairs of a common subsequence. */
export function commonPairs(a: readonly string[], b: readonly string[]): Pair[] {
  const pairs: Pair[] = [];
  const visit = ({ aStart, aEnd, bStart, bEnd }: Hunk, round: number): void => {
    while (aStart < aEnd && bStart < bEnd && a[aStart] === b[bStart]) pairs.push([aStart++, bStart++]);
    let tail = 0;
    while (aStart < aEnd - tail && bStart < bEnd - tail && a[aEnd - tail - 1] === b[bEnd - tail - 1]) tail++;
    aEnd -= tail;
    bEnd -= tail;
    if (aStart < aEnd && bStart < bEnd) {
      const inA = placesOf(a, aStart, aEnd);
      const inB = placesOf(b, bStart, bEnd);
      const anchors = round < ANCHORING_ROUNDS ? ascending(uniquePairs(inA, inB)) : [];
      for (const anchor of anchors) {
        visit({ aStart, aEnd: anchor[0], bStart, bEnd: anchor[1] }, round + 1);
        pairs.push(anchor);
        aStart = anchor[0] + 1;
        bStart = anchor[1] + 1;
      }
      if (anchors.length > 0) visit({ aStart, aEnd, bStart, bEnd }, round + 1);
      else for (const pair of repeatedPairs(a, b, inA, inB)) pairs.push(pair);
    }
    for (let i = 0; i < tail; i++) pairs.push([aEnd + i, bEnd + i]);
  };
  visit({ aStart: 0, aEnd: a.length, bStart: 0, bEnd: b.length }, 0);
  return pairs;
}

/** The stretches in which two sequences differ. */
export function hunks(a: readonly string[], b: readonly string[]): Hunk[] {
  return between(commonPairs(a, b), a.length, b.length);
}

/** The stretches that ascending pairs leave out. */
export function between(pairs: readonly Pair[], aLength: number, bLength: number): Hunk[] {
  const found: Hunk[] = [];
  let aStart = 0;
  let bStart = 0;
  for (const [aEnd, bEnd] of [...pairs, [aLength, bLength] as const]) {
    if (aEnd > aStart || bEnd > bStart) found.push({ aStart, aEnd, bStart, bEnd });
    aStart = aEnd + 1;
    bStart = bEnd + 1;
  }
  return found;
}

/** Of pairs that ascend in one index, the longest run that ascends in both. */
export function ascending(pairs: readonly Pair[]): Pair[] {
  interface Link {
    readonly pair: Pair;
    readonly previous: Link | undefined;
  }
  const ends: Link[] = [];
  for (const pair of pairs) {
    let low = 0;
    let high = ends.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      const end = ends[middle]?.pair;
      if (end && end[0] < pair[0] && end[1] < pair[1]) low = middle + 1;
      else high = middle;
    }
    ends[low] = { pair, previous: ends[low - 1] };
  }
  const run: Pair[] = [];
  for (let link = ends.at(-1); link; link = link.previous) run.push(link.pair);
  return run.reverse();
}

export type Places = ReadonlyMap<string, readonly number[]>;

/** Where each item stands. */
export function placesOf(items: readonly (string | undefined)[], start = 0, end = items.length): Places {
  const places = new Map<string, number[]>();
  for (let i = start; i < end; i++) {
    const item = items[i];
    if (item !== undefined) addTo(places, item, i);
  }
  return places;
}

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The places of the items that stand exactly once on each side, in the order of the first side. */
export function uniquePairs(inA: Places, inB: Places): Pair[] {
  const pairs: Pair[] = [];
  for (const [item, [i, again]] of inA) {
    const [j, twice] = inB.get(item) ?? [];
    if (i !== undefined && j !== undefined && again === undefined && twice === undefined) pairs.push([i, j]);
  }
  return pairs;
}

/** Pairs each item's first places on both sides, then its second places, and so on. */
export function pairsInTurn(inA: Places, inB: Places): Pair[] {
  const pairs = [...inA].flatMap(([item, places]) => {
    const others = inB.get(item) ?? [];
    return places.slice(0, others.length).map((i, turn): Pair => [i, others[turn] ?? 0]);
  });
  return pairs.sort((x, y) => x[0] - y[0]);
}

function repeatedPairs(a: readonly string[], b: readonly string[], inA: Places, inB: Places): Pair[] {
  const shared = (own: Places, other: Places): number[] =>
    [...own].flatMap(([item, places]) => (other.has(item) ? places : [])).sort((x, y) => x - y);
  const left = shared(inA, inB);
  const right = shared(inB, inA);
  const pairs: Pair[] = [];
  let budget = COMPARISONS_PER_ITEM * (left.length + right.length);
  const isCommon = (i: number, j: number): boolean => {
    if (budget-- === 0) throw OVER_BUDGET;
    return a[left[i] ?? 0] === b[right[j] ?? 0];
  };
  try {
    myers(left.length, right.length, isCommon, (count, i, j) => {
      for (let k = 0; k < count; k++) pairs.push([left[i + k] ?? 0, right[j + k] ?? 0]);
    });
    return pairs;
  } catch (error) {
    if (error !== OVER_BUDGET) throw error;
    return ascending(pairsInTurn(inA, inB));
  }
}
