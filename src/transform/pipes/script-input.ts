// A notebook's code as a script. Every cell has its marker, and only code cells have anything below it.
import { type Language, usualName } from "../../formats/languages.ts";
import { commented, indentOf } from "../../formats/lines.ts";
import { activeIn } from "../../formats/options/active.ts";
import { END_OF_TEXT, outlookFrom, usualGap } from "../../formats/script/pep8.ts";
import { percentMarker } from "../../formats/script/percent.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { codeAmongProse, lostMagic, otherMarkers } from "./messages.ts";
import { withCells, withSource } from "../cells.ts";
import { languageOf, mainLanguage } from "../code/cell-language.ts";
import { betweenBlankLines, expose, type ExposedCell } from "../code/exposed-cell.ts";
import { importsUsedByMagics } from "../code/magic-uses.ts";
import { Masks } from "../code/masks.ts";
import { textOf, type ToolInput } from "./tool-input.ts";

export interface ScriptStyle {
  readonly language: Language;
  readonly extension: string;
  readonly marker: "%%" | "+";
}

export function scriptInput(notebook: Notebook, style: ScriptStyle): ToolInput {
  const { cells } = notebook;
  const { language, extension } = style;
  const main = mainLanguage(notebook);
  const masks = new Masks(
    cells.map(({ source }) => source),
    language.comment,
  );
  const exposed = cells.map((cell) => (runsIn(cell, main, style) ? expose(cell.source, language, masks) : undefined));
  const python = language.magics === "ipython" ? cells.filter((_, i) => exposed[i]) : [];
  const uses = masks.uses(importsUsedByMagics(python.map(({ source }) => source)));
  const ofCells = cells.map((cell, i) => blockOf(cell, exposed[i], style));
  const blocks = spaced(uses.length > 0 ? [...ofCells, uses] : ofCells, extension);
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
      return { cell, line: lines?.[Math.max(0, line - (starts[cell] ?? 0) - 1)] ?? lines?.at(-1) };
    },
    applyResult(result) {
      const lines = masks.withoutUses(textOf(result)).split("\n");
      const bodies = placed(cutLike(lines, sent, new Set(starts), style), exposed);
      const changed = cells.map((cell, i) => withSource(cell, exposed[i]?.restore(bodies[i] ?? "") ?? cell.source));
      if (masks.lost !== undefined) throw lostMagic(masks.lost);
      return withCells(notebook, changed);
    },
  };
}

function runsIn(cell: Cell, main: string, { language, extension }: ScriptStyle): boolean {
  const active = activeIn(extension, new Map(Object.entries(cell.metadata))) ?? cell.type === "code";
  return active && cell.type !== "markdown" && languageOf(cell, main) === usualName(language.name);
}

function blockOf({ type }: Cell, exposed: ExposedCell | undefined, { marker, language }: ScriptStyle): string[] {
  if (!exposed) return [commented(`${marker} [${type === "markdown" ? type : "raw"}]`, language.comment)];
  const lines = exposed.code === "" ? [] : exposed.code.split("\n");
  return [indentOf(lines[0] ?? "") + commented(marker, language.comment), ...lines];
}

/** With the blank lines that linters want between cells. */
function spaced(blocks: readonly string[][], extension: string): string[][] {
  let next = END_OF_TEXT;
  const withGaps = blocks.toReversed().map((block, i) => {
    const lines = block.concat(new Array<string>(i === 0 ? 0 : usualGap(block, next, extension)).fill(""));
    next = outlookFrom(lines, next);
    return lines;
  });
  return withGaps.reverse();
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
