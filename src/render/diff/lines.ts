import { type Hunk, hunks } from "../../merge/sequence-diff.ts";
import { highlightedLines, type Token } from "../highlight.ts";
import { tokenHtml } from "../html/coloured.ts";
import { counted } from "../messages.ts";
import { type Row, stretches } from "./rows.ts";

const CONTEXT = 4;
const LONGEST_REFINED = 2000;

export interface Listing {
  readonly text: string;
  readonly language: string;
}

type Range = readonly [start: number, end: number];

/** Two texts side by side, line against line. Long stretches of equal lines are folded. */
export function linesHtml(before: Listing | undefined, after: Listing | undefined): string {
  const left = linesOf(before);
  const right = linesOf(after);
  const rowHtml = (row: Row, isEqual: boolean): string => {
    const old = left[row.before ?? -1];
    const now = right[row.after ?? -1];
    const [removed, added] = old && now && !isEqual ? changedWords(textOf(old), textOf(now)) : [];
    const halves =
      half(old, row.before, isEqual ? "nb-equal" : "nb-removed", removed) +
      half(now, row.after, isEqual ? "nb-equal" : "nb-added", added);
    return `<span class="nb-row">${halves}</span>`;
  };
  const parts = stretches(left.map(textOf), right.map(textOf)).map(({ isEqual, rows }, i, all) => {
    const lines = rows.map((row) => rowHtml(row, isEqual));
    const lead = i === 0 ? 0 : CONTEXT;
    const spare = lines.length - lead - (i === all.length - 1 ? 0 : CONTEXT);
    if (!isEqual || spare <= CONTEXT) return lines.join("");
    const fold = folded(counted(spare, "unchanged line"), lines.slice(lead, lead + spare).join(""));
    return lines.toSpliced(lead, spare, fold).join("");
  });
  const html = parts.join("");
  return html && `<section class="nb-lines">${html}</section>`;
}

function linesOf(side: Listing | undefined): Token[][] {
  return side?.text ? highlightedLines(side.text.replaceAll("\r\n", "\n"), side.language) : [];
}

const textOf = (line: readonly Token[]): string => line.map(({ text }) => text).join("");

function half(line: Token[] | undefined, index = 0, state: string, marked: readonly Range[] = []): string {
  if (!line) return '<span class="nb-half nb-void"></span>';
  return `<span class="nb-half ${state}" data-line="${index + 1}">${withMarks(line, marked)}</span>`;
}

/** On paper, only what is `unchanged` stays folded. */
export function folded(label: string, html: string, holds: "changed" | "unchanged" = "unchanged"): string {
  return `<details class="nb-gap${holds === "unchanged" ? " nb-stays-closed" : ""}"><summary>${label}</summary>${html}</details>`;
}

/** Nothing, for lines with so little in common that marks would not help. */
function changedWords(before: string, after: string): Range[][] {
  if (before.length + after.length > LONGEST_REFINED) return [];
  const words = (line: string): string[] => line.match(/\d+\.\d+|\w+|\s+|./gsu) ?? [];
  const a = words(before);
  const b = words(after);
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
  let html = "";
  let at = 0;
  for (const [start, end] of marked) {
    if (end === start) continue;
    html += `${slice(at, start)}<mark>${slice(start, end)}</mark>`;
    at = end;
  }
  return html + slice(at, Infinity);
}
