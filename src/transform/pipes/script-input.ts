// A notebook's code as a script. Every cell has its marker, and only code cells have anything below it.
import { type Language, usualName } from "../../formats/languages.ts";
import { blankLines, commented, indentOf } from "../../formats/lines.ts";
import { activeIn } from "../../formats/options/active.ts";
import { percentMarker } from "../../formats/script/percent.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import type { Subject } from "../../twin/subject.ts";
import { codeAmongProse, lostMagic, otherMarkers } from "./messages.ts";
import { withCells, withSource } from "../cells.ts";
import type { Languages } from "../code/language.ts";
import { betweenBlankLines, expose, type ExposedCell } from "../code/exposed-cell.ts";
import { cellsInBlocks } from "../code/indent.ts";
import { Masks } from "../code/masks.ts";
import { addedLines, gapBetween, startsWithDefinition } from "./python-script.ts";
import { textOf, type ToolInput } from "./tool-input.ts";

export interface ScriptStyle {
  readonly language: Language;
  readonly extension: string;
  readonly marker: "%%" | "+";
}

export function scriptInput(notebook: Notebook, style: ScriptStyle, languages: Languages, subject: Subject): ToolInput {
  const { cells } = notebook;
  const { language, extension } = style;
  const isPython = language.magics === "ipython";
  const sources = cells.map((cell) => (runsIn(cell, languages, style) ? cell.source : undefined));
  const masks = new Masks(
    cells.map(({ source }) => source),
    language.comment,
  );
  const inBlocks = cellsInBlocks(isPython ? cells : [], subject);
  const exposed = cells.map((cell, i) =>
    sources[i] === undefined
      ? undefined
      : expose(cell.source, language, masks, inBlocks.has(cell) ? "in a block" : "alone"),
  );
  const codes = exposed.map((cell) => cell?.code);
  const { above, atEnd } = addedLines(isPython ? sources : [], isPython ? codes : [], masks);
  const heads = cells.map((cell, i) => headOf(cell, codes[i], above[i] ?? [], style));
  const ofCells = heads.map((head, i) => head.concat(codes[i] ? codes[i].split("\n") : []));
  const blocks = withGaps(atEnd.length > 0 ? [...ofCells, atEnd] : ofCells, language);
  const sent = blocks.flat();
  const starts = [0];
  for (const block of blocks.slice(0, cells.length - 1)) starts.push((starts.at(-1) ?? 0) + block.length);

  return {
    extension,
    content: exposed.some((cell) => cell?.code) ? Buffer.from(`${sent.join("\n")}\n`) : undefined,
    spotAt(line) {
      const cell = starts.findLastIndex((start) => start <= line);
      if (cell < 0) return undefined;
      const lines = exposed[cell]?.lines;
      return {
        cell,
        line: lines?.[Math.max(0, line - (starts[cell] ?? 0) - (heads[cell]?.length ?? 0))] ?? lines?.at(-1),
      };
    },
    inUsersWords: (said) => masks.inUsersWords(said),
    applyResult(result) {
      const lines = masks.withoutAdded(textOf(result)).split("\n");
      const bodies = placed(cutLike(lines, sent, new Set(starts), style), exposed);
      const changed = cells.map((cell, i) => withSource(cell, exposed[i]?.restore(bodies[i] ?? "") ?? cell.source));
      if (masks.lost !== undefined) throw lostMagic(masks.lost);
      return withCells(notebook, changed);
    },
  };
}

function runsIn(cell: Cell, languages: Languages, { language, extension }: ScriptStyle): boolean {
  const active = activeIn(extension, new Map(Object.entries(cell.metadata))) ?? cell.type === "code";
  return active && cell.type !== "markdown" && languages.of(cell) === usualName(language.name);
}

/** What stands above a cell's code. */
function headOf({ type }: Cell, code: string | undefined, added: readonly string[], style: ScriptStyle): string[] {
  const { marker, language } = style;
  if (code === undefined) return [commented(`${marker} [${type === "markdown" ? type : "raw"}]`, language.comment)];
  const gap = blankLines(added.length > 0 && startsWithDefinition(code) ? 2 : 0);
  return [indentOf(code) + commented(marker, language.comment), ...added, ...gap];
}

/** Markers with nothing below them stand together as one comment, around which Black and Ruff want the same gaps. */
function withGaps(blocks: readonly string[][], { magics }: Language): string[][] {
  let below: string | undefined;
  const spaced = blocks.toReversed().map((block) => {
    const next = below;
    if (block.length === 1 && next !== undefined) return block;
    below = block.join("\n");
    if (next === undefined) return block;
    return block.concat(blankLines(magics === "ipython" ? gapBetween(below, next) : 1));
  });
  return spaced.reverse();
}

/**
 * What stands above the first marker, and below each. A line in a cell may look like a marker too, so the result's
 * markers are matched one for one with those that were sent.
 */
function cutLike(result: string[], sent: string[], starts: ReadonlySet<number>, style: ScriptStyle): string[] {
  const [before, after] = [markersIn(sent, style), markersIn(result, style)];
  if (before.length !== after.length || before.some(({ text }, i) => text !== after[i]?.text)) {
    throw otherMarkers(before.length, after.length);
  }
  const cuts = after.filter((_, i) => starts.has(before[i]?.line ?? -1)).map(({ line }) => line);
  return [-1, ...cuts].map((cut, i) => betweenBlankLines(result.slice(cut + 1, cuts[i]).join("\n")).body);
}

function markersIn(lines: readonly string[], { marker, language }: ScriptStyle): { line: number; text: string }[] {
  const light = commented(marker, language.comment).slice(0, language.comment.prefix.length + 2);
  const markerOf = (line: string): string | undefined => {
    if (marker === "%%") return percentMarker(line, language.comment);
    return line.trimStart().startsWith(light) ? line : undefined;
  };
  return lines.flatMap((each, line) => {
    const text = markerOf(each)?.trim();
    return text === undefined ? [] : { line, text };
  });
}

/** What a command put above the first code cell, as isort does with imports, goes to the top of that cell. */
function placed([top = "", ...bodies]: readonly string[], exposed: readonly (ExposedCell | undefined)[]): string[] {
  const first = exposed.findIndex((cell) => cell?.code);
  const stray = bodies.findIndex((body, i) => i > first && body !== "" && !exposed[i]);
  if (stray >= 0) throw codeAmongProse(stray + 1);
  const above = [top, ...bodies.slice(0, first + 1)].filter(Boolean).join("\n\n");
  return bodies.with(first, above).fill("", 0, first);
}
