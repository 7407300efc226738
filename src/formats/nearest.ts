import { distance } from "fastest-levenshtein";

/** The candidate that a misspelt word most likely stands for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    // Two edits turn a short word into an unrelated one, unless they only swap its letters.
    const isAlike = 2 * edits <= Math.max(word.length, candidate.length) || lettersOf(word) === lettersOf(candidate);
    if (edits >= least || !isAlike) continue;
    best = candidate;
    least = edits;
  }
  return best;
}

function lettersOf(word: string): string {
  return word.toLowerCase().split("").sort().join("");
}
