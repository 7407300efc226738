import { distance } from "fastest-levenshtein";

/** Edit distance is quadratic, so it is taken on this many characters and scaled. */
const SAMPLE = 256;
/** Words are taken from this many characters at each end of a text. */
const WORDS_SAMPLE = 50_000;
/** An inline image would outweigh the words around it. */
const ENCODED_DATA = /[\w+/]{200,}/g;
// Without Unicode classes, which take milliseconds to compile: all but ASCII's and the usual spaces and signs.
const WORD = /[\w\u00c0-\u1fff]+|[\u3040-\ud7ff]/g;

/** From 0 to 1: how much of the longer text is spelled as in the other. */
export function likeness(a: string, b: string): number {
  if (a === b) return 1;
  const shorter = Math.min(a.length, b.length);
  const longer = Math.max(a.length, b.length);
  const { head, tail } = commonEnds(a, b);
  const middle = longer - head - tail;
  const sample = (text: string): string => text.slice(head, Math.min(text.length - tail, head + SAMPLE));
  const share = 1 - (distance(sample(a), sample(b)) * Math.max(1, middle / SAMPLE)) / longer;
  // A text that only grew is alike however much was added.
  return shorter > 0 && head + tail === shorter ? 0.5 + share / 2 : share;
}

/** How many characters two texts share at their start, and how many of the rest at their end. */
export function commonEnds(a: string, b: string): { readonly head: number; readonly tail: number } {
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return { head, tail };
}

function wordsOf(text: string): ReadonlySet<string> {
  const ends = text.length > 2 * WORDS_SAMPLE ? `${text.slice(0, WORDS_SAMPLE)} ${text.slice(-WORDS_SAMPLE)}` : text;
  return new Set(ends.replace(ENCODED_DATA, " ").toLowerCase().match(WORD));
}

/** The words of a text, each weighted by how rare it is among the texts that are compared. */
export interface Profile {
  readonly weights: ReadonlyMap<string, number>;
  readonly total: number;
}

export function profilesOf(texts: readonly string[]): Profile[] {
  const words = texts.map(wordsOf);
  const counts = new Map<string, number>();
  for (const set of words) for (const word of set) counts.set(word, (counts.get(word) ?? 0) + 1);
  return words.map((set) => {
    const weights = new Map<string, number>();
    let total = 0;
    for (const word of set) {
      // A word that stands in one text before and one after is as rare as a shared word can be.
      const weight = 1 / Math.log2(Math.max(2, counts.get(word) ?? 0));
      weights.set(word, weight);
      total += weight;
    }
    return { weights, total };
  });
}

/** From 0 to 1: the share of their words that two texts have in common, and that share in the shorter one alone. */
export interface Overlap {
  readonly ofBoth: number;
  readonly ofShorter: number;
}

export function overlapOf(a: string, b: string): Overlap {
  return overlap(...(profilesOf([a, b]) as [Profile, Profile]));
}

export function overlap(a: Profile, b: Profile): Overlap {
  const [few, many] = a.weights.size <= b.weights.size ? [a, b] : [b, a];
  let shared = 0;
  for (const word of few.weights.keys()) shared += many.weights.get(word) ?? 0;
  if (shared === 0) return { ofBoth: 0, ofShorter: 0 };
  return { ofBoth: (2 * shared) / (a.total + b.total), ofShorter: shared / few.total };
}
