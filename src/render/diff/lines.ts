import { type Hunk, hunks } from "../../merge/sequence-diff.ts";
import { counted } from "../messages.ts";
import { highlightedLines, type Token } from "../highlight.ts";
import { tokenHtml } from "../html/coloured.ts";

const CONTEXT = 4;
const LONGEST_REFINED = 2000;

export interface Listing {
  readonly text: string;
  readonly language: string;
}

type Range = readonly [start: number, end: number];

/** Two texts side by side, line against line. Long stretches of equal lines are folded. */
export function linesHtml(before: Listing | undefined, after: Listing | undefined): string {
  const tokens = (side: Listing | undefined): Token[][] =>
    side?.text ? highlightedLines(side.text.replaceAll("\r\n", "\n"), side.language) : [];
  const [left, right] = [tokens(before), tokens(after)];
  const texts = (lines: Token[][]): string[] => lines.map((line) => line.map(({ text }) => text).join(""));
  const [a, b] = [texts(left), texts(right)];
  const half = (lines: Token[][], i: number | undefined, state: string, marked: readonly Range[] = []): string =>
    i === undefined
      ? '<span class="nb-half nb-void"></span>'
      : `<span class="nb-half ${state}" data-line="${i + 1}">${withMarks(lines[i] ?? [], marked)}</span>`;
  const row = (halves: string): string => `<span class="nb-row">${halves}</span>`;

  let [html, i, j] = ["", 0, 0];
  const equalUpTo = (end: number): void => {
    const [lead, trail] = [i + j === 0 ? 0 : CONTEXT, end === a.length && j + end - i === b.length ? 0 : CONTEXT];
    const rows: string[] = [];
    while (i < end) rows.push(row(half(left, i++, "nb-equal") + half(right, j++, "nb-equal")));
    const hidden = rows.length > lead + trail + CONTEXT ? rows.splice(lead, rows.length - lead - trail) : [];
    if (hidden.length > 0) rows.splice(lead, 0, folded(counted(hidden.length, "unchanged line"), hidden.join("")));
    html += rows.join("");
  };
  for (const { aStart, aEnd, bEnd } of hunks(a, b)) {
    equalUpTo(aStart);
    while (i < aEnd || j < bEnd) {
      const [x, y] = [i < aEnd ? i++ : undefined, j < bEnd ? j++ : undefined];
      const [removed, added] = x === undefined || y === undefined ? [] : changedWords(a[x] ?? "", b[y] ?? "");
      html += row(half(left, x, "nb-removed", removed) + half(right, y, "nb-added", added));
    }
  }
  equalUpTo(a.length);
  return html && `<section class="nb-lines">${html}</section>`;
}

export function folded(label: string, html: string): string {
  return `<details class="nb-gap"><summary>${label}</summary>${html}</details>`;
}

/** Nothing, for lines with so little in common that marks would not help. */
function changedWords(before: string, after: string): Range[][] {
  if (before.length + after.length > LONGEST_REFINED) return [];
  const words = (line: string): string[] => line.match(/\d+\.\d+|\w+|\s+|./gsu) ?? [];
  const [a, b] = [words(before), words(after)];
  const changes = hunks(a, b);
  const ranges = (list: string[], pick: (hunk: Hunk) => Range): Range[] => {
    const offsets = [0];
    for (const word of list) offsets.push((offsets.at(-1) ?? 0) + word.length);
    return changes.map(pick).map(([start, end]) => [offsets[start] ?? 0, offsets[end] ?? 0]);
  };
  const sides = [ranges(a, (hunk) => [hunk.aStart, hunk.aEnd]), ranges(b, (hunk) => [hunk.bStart, hunk.bEnd])];
  const changed = sides.flat().reduce((sum, [start, end]) => sum + end - start, 0);
  return changed > 0.7 * (before.length + after.length) ? [] : sides;
}

function withMarks(tokens: readonly Token[], marked: readonly Range[]): string {
  const slice = (start: number, end: number): string => {
    let at = 0;
    const parts = tokens.map(({ text, kind }) => {
      const part = text.slice(Math.max(0, start - at), Math.max(0, end - at));
      at += text.length;
      return part && tokenHtml({ text: part, kind });
    });
    // Characters that cannot be seen, or that turn the text around, must not escape a review.
    return parts.join("").replace(/[\u200b\u202a-\u202e\u2066-\u2069\ufeff]/g, (character) => {
      return `<span class="nb-missing">[U+${character.charCodeAt(0).toString(16).toUpperCase()}]</span>`;
    });
  };
  let [html, at] = ["", 0];
  for (const [start, end] of marked) {
    if (end === start) continue;
    html += `${slice(at, start)}<mark>${slice(start, end)}</mark>`;
    at = end;
  }
  return html + slice(at, Infinity);
}
