import type { Cell } from "../notebook/model.ts";
import { linesOf } from "./line-edits.ts";
import { type Matches, pairsOf } from "./matching.ts";
import { mergeCleanly } from "./merge-lines.ts";
import { type Side, versionIn } from "./merge-order.ts";

/** Stands for the border between two cells among their lines. No line can equal it. */
const BORDER = "\n";

/**
 * Where `cutter` split or joined cells that `editor` edited, moves those edits into the cutter's cells, and into the
 * base so that they do not count twice. Edits that do not fit are left to conflict. Returns the pieces of split cells
 * that are left without a line.
 */
export function followCuts(base: Cell[], cutter: Side, editor: Side): Cell[] {
  const emptied: Cell[] = [];
  // A piece that fits the cells on both sides of it goes to the first.
  const splitClaims = [...cutter.matching.ofAfter];
  const joinClaims = [...cutter.matching.ofBefore];
  for (const [i, j] of pairsOf(cutter.matching.ofAfter)) {
    const old = base[i];
    const cut = cutter.cells[j];
    if (!old || !cut || old.source === cut.source) continue;
    const split = piecesOf(old, cutter.cells, j, splitClaims);
    const joined = piecesOf(cut, base, i, joinClaims);
    splitClaims.fill(i, split.start, split.end);
    joinClaims.fill(j, joined.start, joined.end);
    if (split.end - split.start === 1 && joined.end - joined.start === 1) continue;

    const olds = base.slice(joined.start, joined.end);
    const edits = olds.flatMap((_, k) => versionIn(editor, joined.start + k) ?? []);
    if (edits.length < olds.length || olds.some((_, k) => isCut(base, joined.start + k, editor))) continue;
    if (split.end - split.start > 1) cutter.pieces.set(i, split);
    const cuts = cutter.cells.slice(split.start, split.end);
    const sources = sourcesOf(mergeCleanly(withBorders(olds), withBorders(cuts), withBorders(edits)));
    if (sources.length !== cuts.length) continue;
    cuts.forEach((cell, k) => {
      if (sources[k] === cell.source) return;
      const edited = (cutter.cells[split.start + k] = { ...cell, source: sources[k] ?? "" });
      if (edited.source === "" && sources.some(Boolean)) emptied.push(edited);
    });
    olds.forEach((cell, k) => (base[joined.start + k] = { ...cell, source: edits[k]?.source ?? "" }));
  }
  return emptied;
}

function isCut(base: readonly Cell[], i: number, { cells, matching }: Side): boolean {
  const old = base[i];
  const j = matching.ofBefore[i] ?? -1;
  const cell = cells[j];
  if (!old || !cell || old.source === cell.source) return false;
  const runs = [piecesOf(old, cells, j, matching.ofAfter), piecesOf(cell, base, i, matching.ofBefore)];
  return runs.some(({ start, end }) => end - start > 1);
}

/** The run of `cells` around the one at `at` that are unmatched and made mostly of lines that it lacks of `whole`. */
function piecesOf(whole: Cell, cells: readonly Cell[], at: number, matches: Matches): { start: number; end: number } {
  const filled = (cell: Cell | undefined): string[] => linesOf(cell?.source ?? "").filter((line) => line.trim() !== "");
  const spare = new Map<string, number>();
  const count = (line: string, change: number): number => {
    const left = (spare.get(line) ?? 0) + change;
    spare.set(line, left);
    return left;
  };
  for (const line of filled(whole)) count(line, 1);
  for (const line of filled(cells[at])) count(line, -1);
  const isPiece = (k: number): boolean => {
    const lines = matches[k] === undefined ? filled(cells[k]) : [];
    return lines.length > 0 && lines.filter((line) => count(line, -1) >= 0).length * 2 >= lines.length;
  };
  let start = at;
  let end = at + 1;
  while (isPiece(end)) end++;
  while (isPiece(start - 1)) start--;
  return { start, end };
}

function withBorders(cells: readonly Cell[]): string[] {
  return cells.flatMap(({ source }) => [BORDER, ...linesOf(source)]).slice(1);
}

function sourcesOf(lines: readonly string[] | undefined): string[] {
  const cells: string[][] = lines ? [[]] : [];
  for (const line of lines ?? []) {
    if (line === BORDER) cells.push([]);
    else cells.at(-1)?.push(line);
  }
  return cells.map((cell) => cell.join("\n"));
}
