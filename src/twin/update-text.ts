import { GAP_KEY, LAYOUT_KEYS } from "../formats/layout-keys.ts";
import { parseFilter, printFilter } from "../formats/metadata-filter.ts";
import { contentKey, matchCells } from "../merge/match-cells.ts";
import { inPlace, type Matches, Matching } from "../merge/matching.ts";
import { commonPairs } from "../merge/sequence-diff.ts";
import { field, jsonEqual, jsonKey, type JsonObject, patched } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import {
  type Expected,
  expectedOf,
  groupsFor,
  headerOf,
  isAsExpected,
  sameContent,
  shownCellMetadata,
  tripAgrees,
  withoutLayout,
} from "./agreement.ts";
import { besideNotebook, type ParsedText, parseIfReadable, parseText, statedMetadata } from "./parsed-text.ts";
import { EVERY_CELL_KEY, forcing, metadataToWrite, type RoundTrip, roundTrip, writeText } from "./round-trip.ts";
import { withChanges } from "./shown-metadata.ts";
import { frontCells, type Layout, layoutOf } from "./text-layout.ts";
import { transferLines } from "./transfer-edits.ts";

/**
 * The text with the notebook's edits. The text is written anew as it is and as it should be, and only what differs
 * between those two is changed in it, so that all that was typed by hand stays.
 */
export function updateText(text: ParsedText, notebook: Notebook): string {
  const parsed = besideNotebook(text, notebook);
  const trip = roundTrip(notebook, parsed);
  if (tripAgrees(trip, parsed)) return parsed.text;
  const expected = expectedOf(groupsFor(trip, parsed));
  const draft = drafter(trip, expected, parsed);

  // An edit can change how its neighbours are read. Cells that come out wrong are written anew, then those around them.
  const anew = new Set<number>();
  for (const reach of draft ? [0, 1, Infinity, Infinity] : []) {
    const drafted = draft?.(anew) ?? "";
    const result = parseIfReadable(drafted, parsed.dialect);
    if (result && tripAgrees(trip, result)) return drafted;
    const isRight = result && reach !== Infinity ? cellsAsExpected(expected, result) : new Set();
    expected.forEach((_, j) => {
      const near = reach === 1 ? [j - 1, j, j + 1] : [j];
      if (!isRight.has(j)) for (const k of near) anew.add(k);
    });
  }
  const from = write(parsed.notebook, parsed).text.split("\n");
  const edited = transferLines(from, trip.text.split("\n"), parsed.text.split("\n")).join("\n");
  const result = parseIfReadable(edited, parsed.dialect);
  // Parsing throws if the notebook has no readable text, which must not replace a good one.
  return result && tripAgrees(trip, result) ? edited : parseText(trip.text, parsed.dialect).text;
}

function write(notebook: Notebook, { dialect }: ParsedText, options: JsonObject = {}): Layout {
  return layoutOf(writeText(notebook, forcing(dialect, options)), notebook.cells);
}

/** Gives the new text, with the given cells written anew. Undefined if the format does not say where its cells stand. */
function drafter(
  trip: RoundTrip,
  expected: readonly Expected[],
  parsed: ParsedText,
): ((anew: ReadonlySet<number>) => string) | undefined {
  if (!parsed.spans) return undefined;
  const { cells, metadata } = parsed.notebook;
  const matches = matchInText(cells, expected);
  const onto = layoutOf(parsed, cells);
  const indexOf = (j: number): number => (j < 0 ? -1 : (matches[j] ?? NaN));
  const isFollowedAsBefore = (j: number): boolean =>
    indexOf(j) + 1 === (j + 1 < expected.length ? matches[j + 1] : cells.length);
  const isEdited = (j: number): boolean => !!expected[j] && !isAsExpected(expected[j], cells[indexOf(j)], parsed);
  // Jupytext's hook wants the blank lines that the notebook gives, so only those typed by hand may differ from them.
  const wanted = expected.map((one, j) => {
    const typed = cells[indexOf(j)];
    const cell = cellToWrite(one, typed, parsed);
    const given = (sameContent(cell, one.form) ? one.form : one.own).metadata[GAP_KEY];
    const isRecut = !isFollowedAsBefore(j) || (isEdited(j) && !isFollowedAsBefore(j - 1));
    const isUsual = !(GAP_KEY in cell.metadata);
    const mayChange = isEdited(j) || given === onto.cells.get(indexOf(j))?.gap.length;
    const takesGiven = typed && (isRecut || (isUsual && mayChange));
    return takesGiven ? { ...cell, metadata: patched(cell.metadata, { [GAP_KEY]: given ?? null }) } : cell;
  });

  const { shown, stated } = headerOf(trip, parsed);
  const writeCells = (list: readonly Cell[], all: JsonObject): Layout =>
    write({ ...parsed.notebook, cells: list, metadata: all }, parsed, EVERY_CELL_KEY);
  const newMetadata = withChanges(metadata, stated, shown);
  const from = writeCells(cells, metadata);
  const to = writeCells(wanted, newMetadata);

  const head = editHead(parsed, { cells, metadata: stated }, { cells: wanted, metadata: shown }, onto.head.lines);
  const isAlike =
    [from, to].every(({ cells: { size } }) => size > 0) && (head.length === 0) === (onto.head.lines.length === 0);
  const usualGap = head.length > 0 ? [""] : [];
  const headGap = isAlike ? gapOf(from.head.gap, to.head.gap, onto.head.gap) : usualGap;

  return (anew) => {
    const mixed = expected.map((one, j) =>
      anew.has(j) ? cellToWrite(one, undefined, parsed) : (wanted[j] ?? one.own),
    );
    const parts = [head, headGap];
    for (const [j, fresh] of (anew.size > 0 ? writeCells(mixed, newMetadata) : to).cells) {
      const i = anew.has(j) ? -1 : (matches[j] ?? -1);
      const old = from.cells.get(i);
      const typed = onto.cells.get(i);
      parts.push(old && typed ? transferLines(old.lines, fresh.lines, typed.lines) : fresh.lines);
      parts.push(old && typed && isFollowedAsBefore(j) ? gapOf(old.gap, fresh.gap, typed.gap) : fresh.gap);
    }
    return parts.flat().join("\n");
  };
}

/** Blank lines that were the usual ones stay the usual ones, which depend on the code around them. */
function gapOf(from: readonly string[], to: readonly string[], onto: readonly string[]): readonly string[] {
  return jsonEqual(from, onto) ? to : onto;
}

/** The lines above the cells, with the changes to the notebook's metadata and front matter. */
function editHead(parsed: ParsedText, before: Notebook, after: Notebook, typed: readonly string[]): readonly string[] {
  // Of what the config's filter hides, a header may hold typed keys, but nothing that the writer would add by itself.
  const { excluded } = parseFilter(field(parsed.dialect.context.options, "notebook_metadata_filter"));
  const hidden = [excluded].flat().filter((path) => path.startsWith("jupytext.text_representation"));
  const filter = printFilter({ additional: "all", excluded: hidden });
  const written = ({ cells, metadata }: Notebook): readonly string[] => {
    const head = { ...parsed.notebook, cells: frontCells(cells), metadata: metadataToWrite(metadata, parsed) };
    const ownFilter = field(head.metadata, "jupytext", "notebook_metadata_filter");
    return write(head, parsed, { notebook_metadata_filter: ownFilter ?? filter }).head.lines;
  };
  const said = (lines: readonly string[]): string | undefined => {
    const read = parseIfReadable(`${lines.join("\n")}\n`, parsed.dialect);
    return read && jsonKey([statedMetadata(read) ?? {}, read.notebook.cells.map(contentKey)]);
  };
  const fresh = written(after);
  const edited = transferLines(written(before), fresh, typed);
  return edited === typed || said(edited) === said(fresh) ? edited : fresh;
}

/** A cell that was rewritten from scratch still stands under the marker of the one whose place it took. */
function matchInText(cells: readonly Cell[], expected: readonly Expected[]): Matches {
  const forms = expected.map(({ form }) => form);
  const matching = Matching.of(matchCells(cells, forms), cells.length);
  for (const [i, j] of matching.gaps().flatMap(inPlace)) if (cells[i]?.type === forms[j]?.type) matching.link(i, j);
  return matching.ofAfter;
}

/** The notebook's cell. In the place of a cell of the text, it is the form, laid out as that cell is. */
function cellToWrite(expected: Expected, typed: Cell | undefined, parsed: ParsedText): Cell {
  if (typed && isAsExpected(expected, typed, parsed)) return typed;
  const { metadata } = typed?.type === expected.form.type ? typed : expected.own;
  const layout = Object.entries(metadata).filter(([key]) => LAYOUT_KEYS.includes(key));
  // By way of the text's options, to keep their order.
  const old = typed ? withoutLayout(typed) : {};
  const options = withChanges(old, old, shownCellMetadata(expected, typed));
  return { ...(typed ? expected.form : expected.own), metadata: { ...options, ...Object.fromEntries(layout) } };
}

function cellsAsExpected(expected: readonly Expected[], result: ParsedText): Set<number> {
  const { cells } = result.notebook;
  const keys = expected.map(({ form }) => contentKey(form));
  const pairs = commonPairs(keys, cells.map(contentKey));
  return new Set(pairs.flatMap(([j, k]) => (expected[j] && isAsExpected(expected[j], cells[k], result) ? j : [])));
}
