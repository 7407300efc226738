// Brings the edits of a text's cells into the notebook's cells that they stand for.
import { fitted } from "../merge/changes.ts";
import { matchCells } from "../merge/match-cells.ts";
import type { Cell } from "../notebook/model.ts";
import { sameResults } from "../notebook/same-cells.ts";
import { sameContent, shownCellMetadata, soleCell, withoutLayout } from "./agreement.ts";
import type { ParsedText } from "./parsed-text.ts";
import type { Group } from "./round-trip.ts";
import { withChanges } from "./shown-metadata.ts";
import { transferEdits } from "./transfer-edits.ts";

/** Whether an edit is made in the cell's own lines, or the text's version replaces them. */
export type Grain = "lines" | "cells";

// A text breaks a line wherever Python does.
// eslint-disable-next-line no-control-regex
const LINE_END = /(\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029])/;

/** The group's cells, changed so that they come back from the text as `typed`. */
export function editGroup(group: Group, typed: readonly Cell[], grain: Grain, parsed: ParsedText): readonly Cell[] {
  const { cells, forms } = group;
  const own = soleCell(group);
  const [form] = forms;
  const [cell] = typed;
  if (own && form && cell && typed.length === 1) {
    const edited = withOptions(own, form, cell, parsed);
    if (sameContent(form, cell) || sameContent(own, cell)) return [edited];
    const isLossy = grain === "lines" && form.type === cell.type && !sameContent(own, form);
    const { type, source } = (isLossy ? editLines(group, typed)[0] : undefined) ?? cell;
    return [fitted({ ...edited, type, source })];
  }
  const isUntouched = (other: Cell, k: number): boolean => {
    const old = forms[k];
    return !!old && sameContent(old, other) && withOptions(old, old, other, parsed) === old;
  };
  if (forms.length === typed.length && typed.every(isUntouched)) return cells;
  return grain === "lines" && cells.length > 0 ? editLines(group, typed) : replaced(group, typed, parsed);
}

/** The text's cells, each with the outputs, id and hidden metadata of the cell that it is most like. */
export function replaced({ cells, forms }: Group, typed: readonly Cell[], parsed: ParsedText): Cell[] {
  const shown = Object.fromEntries(forms.flatMap(({ metadata }) => Object.entries(metadata)));
  const matches = matchCells(cells, typed);
  return typed.map((cell, j) => {
    const own = cells[matches[j] ?? -1];
    if (!own) return cell;
    const edited = withOptions(own, { ...own, metadata: shown }, cell, parsed);
    return fitted({ ...edited, type: cell.type, source: cell.source });
  });
}

/** Takes over all but the type and the source. It returns `own` itself if that needs no change. */
function withOptions(own: Cell, form: Cell, cell: Cell, { dialect }: ParsedText): Cell {
  const metadata = withChanges(own.metadata, shownCellMetadata({ own, form }, cell), withoutLayout(cell));
  if (!dialect.format.keepsOutputs || sameResults(form, cell) || sameResults(own, cell)) {
    return metadata === own.metadata ? own : { ...own, metadata };
  }
  const { outputs, executionCount, attachments } = cell;
  return { ...own, metadata, outputs, executionCount, attachments };
}

interface Line {
  readonly text: string;
  /** The line end above it. */
  readonly lead?: string | undefined;
  /** Set on the line that stands for the start of a cell. */
  readonly opens?: Cell;
}

function linesOfCells(cells: readonly Cell[]): Line[] {
  return cells.flatMap((cell) => {
    const parts = cell.source === "" ? [] : cell.source.split(LINE_END);
    const lines = parts.flatMap((text, n): Line[] => (n % 2 === 0 ? [{ text, lead: parts[n - 1] }] : []));
    return [{ text: `\n${cell.type}`, opens: cell }, ...lines];
  });
}

function editLines({ cells, forms }: Group, typed: readonly Cell[]): Cell[] {
  const from = linesOfCells(forms);
  const to = linesOfCells(typed);
  const onto = linesOfCells(cells);
  const texts = (lines: readonly Line[]): string[] => lines.map(({ text }) => text);
  const built: { cell: Cell; lines: Line[] }[] = [];
  for (const { text, kept, taken } of transferEdits(texts(from), texts(to), texts(onto))) {
    const old = onto[kept ?? -1];
    const fresh = to[taken ?? -1];
    const opened = (fresh ?? old)?.opens;
    if (opened) built.push({ cell: old?.opens ? fitted({ ...old.opens, type: opened.type }) : opened, lines: [] });
    else if (!text.startsWith("\n")) built.at(-1)?.lines.push({ text, lead: old?.lead });
  }
  return built.flatMap(({ cell, lines }) => {
    const usual = cell.source.includes("\r\n") && !/(?<!\r)\n/.test(cell.source) ? "\r\n" : "\n";
    const source = lines.map(({ text, lead = usual }, n) => (n === 0 ? text : lead + text)).join("");
    const isEmptied = built.length > typed.length && source.trim() === "" && cell.source.trim() !== "";
    if (isEmptied) return [];
    return source === cell.source ? cell : { ...cell, source };
  });
}
