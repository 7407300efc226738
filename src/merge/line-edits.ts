import { between, type Hunk, hunks, type Pair } from "./sequence-diff.ts";
import { likeness } from "./similarity.ts";

const ALIKE = 0.5;
/** Pairing lines by likeness is quadratic, so it is done only in a hunk of which one side is this short. */
const MOST_LINES = 24;

/** An empty text has no lines, and line ends belong to no line: adding a last line is no edit of the one above. */
export function linesOf(text: string): string[] {
  return text === "" ? [] : text.split("\n");
}

/** Like `hunks`, but a line that was edited is a hunk of its own, apart from what was done to its neighbours. */
export function lineEdits(a: readonly string[], b: readonly string[]): Hunk[] {
  return hunks(a, b).flatMap((hunk) => {
    const old = a.slice(hunk.aStart, hunk.aEnd);
    const fresh = b.slice(hunk.bStart, hunk.bEnd);
    if (old.length === 0 || fresh.length === 0 || old.length + fresh.length === 2) return hunk;
    const pairs = Math.min(old.length, fresh.length) <= MOST_LINES ? alikePairs(old, fresh) : [];
    const parts = [
      ...pairs.map(([i, j]) => oneLine(i, j)),
      ...between(pairs, old.length, fresh.length).flatMap(lineByLine),
    ];
    return parts.sort((x, y) => x.aStart - y.aStart || x.bStart - y.bStart).map((part) => shifted(part, hunk));
  });
}

/** A hunk that was found inside `outer`, counted from the start of the whole. */
export function shifted({ aStart, aEnd, bStart, bEnd }: Hunk, outer: Hunk): Hunk {
  const a = outer.aStart;
  const b = outer.bStart;
  return { aStart: a + aStart, aEnd: a + aEnd, bStart: b + bStart, bEnd: b + bEnd };
}

function oneLine(i: number, j: number): Hunk {
  return { aStart: i, aEnd: i + 1, bStart: j, bEnd: j + 1 };
}

function lineByLine(hunk: Hunk): Hunk[] {
  const length = hunk.aEnd - hunk.aStart;
  if (length !== hunk.bEnd - hunk.bStart) return [hunk];
  return Array.from({ length }, (_, k) => oneLine(hunk.aStart + k, hunk.bStart + k));
}

/** The ascending pairs of alike lines whose likeness adds up to the most. */
function alikePairs(a: readonly string[], b: readonly string[]): Pair[] {
  const width = b.length + 1;
  const best = new Float64Array((a.length + 1) * width);
  const from = (i: number, j: number): number => best[i * width + j] ?? 0;
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      const score = likeness(a[i] ?? "", b[j] ?? "");
      best[i * width + j] = Math.max(from(i + 1, j), from(i, j + 1), score >= ALIKE ? score + from(i + 1, j + 1) : 0);
    }
  }
  const pairs: Pair[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (from(i, j) === from(i + 1, j)) i++;
    else if (from(i, j) === from(i, j + 1)) j++;
    else pairs.push([i++, j++]);
  }
  return pairs;
}
