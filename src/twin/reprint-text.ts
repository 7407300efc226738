// Prints a text anew after its format options changed. The lines on which they have no bearing stay as typed.
import { type Dialect, presentOf } from "../formats/format.ts";
import { withSettings } from "../formats/header.ts";
import { LAYOUT_KEYS } from "../formats/layout-keys.ts";
import {
  admitting,
  EVERY_KEY,
  filtered,
  parseFilter,
  printFilter,
  shownOfCell,
  shownOfNotebook,
} from "../formats/metadata-filter.ts";
import { isOptionName } from "../formats/options/cell-options.ts";
import { contentKey } from "../merge/match-cells.ts";
import {
  field,
  isEmpty,
  type Json,
  jsonEqual,
  jsonKey,
  type JsonObject,
  objectField,
  stringField,
  without,
} from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { agrees } from "./agreement.ts";
import { changedKeys, optionsInForce, valuesOf } from "./former-options.ts";
import { besideNotebook, type ParsedText, parseIfReadable, statedMetadata } from "./parsed-text.ts";
import { EVERY_CELL_KEY, forcing, withFileKeys, writeText } from "./round-trip.ts";
import { withChanges } from "./shown-metadata.ts";
import { frontCells, type Layout, layoutOf } from "./text-layout.ts";
import { transferLines } from "./transfer-edits.ts";
import { updateText } from "./update-text.ts";

const CELL_FILTER = "cell_metadata_filter";
const HEADER_FILTER = "notebook_metadata_filter";

/** Where the metadata that a filter takes out of a text stays. With `nowhere`, none is taken out. */
export type Keeper = "notebook" | "nowhere";

interface Change {
  readonly former: JsonObject;
  readonly present: JsonObject;
  /** What a cell of the text keeps of its metadata. */
  readonly keptOfCell: (metadata: JsonObject) => JsonObject;
  /** Likewise for the header. */
  readonly keptOfHeader: (metadata: JsonObject) => JsonObject;
}

/**
 * The text with the notebook's edits, under the options now in force. Undefined if those ask for nothing that
 * `updateText` would not do: they are the text's former ones, and it shows nothing that the config's filters hide.
 */
export function reprintText(text: ParsedText, notebook: Notebook, keeper: Keeper): string | undefined {
  if (text.dialect.format.keepsOutputs) return undefined;
  const dialect = presentOf(text.dialect);
  const change = changeOf(text, notebook, dialect, keeper);
  const isChanged = changedKeys(change.former, change.present).length > 0 || !!text.dialect.context.forcedOptions;
  if (!isChanged && !showsHidden(text, change)) return undefined;

  const parsed = besideNotebook(text, notebook);
  const respelled = parseIfReadable(respell(parsed, notebook, dialect, change), dialect);
  const updated = respelled && parseIfReadable(updateText(respelled, notebook), dialect);
  if (updated && agrees(notebook, updated)) return updated.text;
  return writeText({ ...notebook, metadata: withFileKeys(notebook.metadata, parsed) }, dialect).text;
}

function changeOf(parsed: ParsedText, notebook: Notebook, { context }: Dialect, keeper: Keeper): Change {
  const present = optionsInForce(notebook, context.options);
  const former = parsed.dialect.former?.options ?? present;
  const changed = changedKeys(former, present);
  // A key that was typed against the notebook's own filter stays, as in Jupytext. The config's filter always holds.
  const isEnforced = (key: string): boolean =>
    present[key] !== undefined && (jsonEqual(present[key], field(context.options, key)) || changed.includes(key));
  const kept =
    (key: string, shownOf: (metadata: JsonObject, options: JsonObject) => JsonObject) =>
    (metadata: JsonObject): JsonObject => {
      if (keeper === "nowhere" || isEmpty(metadata)) return metadata;
      const shown = changed.includes(key) ? shownOf(metadata, former) : {};
      const rest = withChanges(metadata, shown, shownOf(shown, present));
      return isEnforced(key) ? withoutExcluded(rest, present[key]) : rest;
    };
  const ofCell = (metadata: JsonObject, options: JsonObject): JsonObject =>
    shownOfCell(metadata, options, context.purpose ?? "conversion");
  return { former, present, keptOfCell: kept(CELL_FILTER, ofCell), keptOfHeader: kept(HEADER_FILTER, shownOfNotebook) };
}

/** The metadata without what the filter's own words take out. */
function withoutExcluded(metadata: JsonObject, filter: Json | undefined): JsonObject {
  const exempt = Object.keys(metadata).filter((key) => LAYOUT_KEYS.includes(key) || !isOptionName(key));
  const filterable = without(metadata, ...exempt);
  return withChanges(
    metadata,
    filtered(filterable, EVERY_KEY, EVERY_KEY),
    filtered(filterable, parseFilter(filter), EVERY_KEY),
  );
}

function showsHidden(parsed: ParsedText, { present, keptOfCell, keptOfHeader }: Change): boolean {
  const { wholeCells = parsed.notebook.cells } = parsed;
  if (present[CELL_FILTER] !== undefined && wholeCells.some(({ metadata }) => keptOfCell(metadata) !== metadata))
    return true;
  const header = present[HEADER_FILTER] === undefined ? undefined : spelledHeader(parsed);
  return header !== undefined && keptOfHeader(header) !== header;
}

/** What the header states, with what it says of its own format. */
function spelledHeader(parsed: ParsedText): JsonObject | undefined {
  const stated = statedMetadata(parsed);
  const own = field(parsed.notebook.metadata, "jupytext", "text_representation");
  if (own === undefined || !/^\W*text_representation:/m.test(parsed.text)) return stated;
  return withSettings(stated ?? {}, { text_representation: own });
}

/** The text's own cells and the notebook's header, spelled as the present options ask. */
function respell(parsed: ParsedText, notebook: Notebook, dialect: Dialect, change: Change): string {
  const { former, present, keptOfCell } = change;
  const { wholeCells: cells = parsed.notebook.cells } = parsed;
  const keptCells = cells.map((cell) => ({
    ...cell,
    metadata: withoutFormerQuotes(keptOfCell(cell.metadata), change),
  }));
  if (!parsed.spans) return writeText({ ...notebook, metadata: withFileKeys(notebook.metadata, parsed) }, dialect).text;

  const keys = changedKeys(former, present);
  const layoutUnder = (options: JsonObject, list: readonly Cell[]): Layout => {
    const forced = { ...valuesOf(keys, options), ...EVERY_CELL_KEY };
    return layoutOf(writeText({ ...parsed.notebook, cells: list }, forcing(parsed.dialect, forced)), list);
  };
  const from = layoutUnder(former, cells);
  const to = layoutUnder(present, keptCells);
  const onto = layoutOf(parsed, cells);

  const head = headUnder(parsed, notebook, dialect, change, onto.head.lines);
  const isHeadKept = (head.length === 0) === (onto.head.lines.length === 0);
  const parts = [head, isHeadKept ? onto.head.gap : head.slice(0, 1).map(() => "")];
  for (const [i, typed] of onto.cells) {
    const old = from.cells.get(i) ?? typed;
    const fresh = to.cells.get(i) ?? typed;
    parts.push(jsonEqual(fresh.lines, typed.lines) ? typed.lines : transferLines(old.lines, fresh.lines, typed.lines));
    parts.push(jsonEqual(old.gap, typed.gap) ? fresh.gap : typed.gap);
  }
  return parts.flat().join("\n");
}

/** A reader notes the quotes that a cell's prose stands in. Those that the former option asked for go with it. */
function withoutFormerQuotes(metadata: JsonObject, { former, present }: Change): JsonObject {
  const quotes = stringField(metadata, "cell_marker")?.replace(/^r/, "");
  const wereAskedFor = quotes !== undefined && quotes === former.cell_markers && quotes !== present.cell_markers;
  return wereAskedFor ? without(metadata, "cell_marker") : metadata;
}

/** A text without a header gets one only if it was the former filter that left it out. */
function headUnder(
  parsed: ParsedText,
  notebook: Notebook,
  dialect: Dialect,
  change: Change,
  typed: readonly string[],
): readonly string[] {
  const { former, present, keptOfHeader } = change;
  const spelled = spelledHeader(parsed);
  const cells = frontCells(parsed.notebook.cells);
  const written = (metadata: JsonObject, options: JsonObject, shown: JsonObject): readonly string[] => {
    const filter = admitting(parseFilter(options[HEADER_FILTER]), new Set(Object.keys(shown)));
    const unset = valuesOf(changedKeys(former, present), {});
    const forced = { ...unset, ...options, [HEADER_FILTER]: printFilter(filter) };
    return layoutOf(writeText({ cells, metadata: withFileKeys(metadata, parsed) }, forcing(dialect, forced)), cells)
      .head.lines;
  };
  const isBareByChoice =
    !spelled && !isEmpty(shownOfNotebook(withSettings(notebook.metadata, { text_representation: {} }), former));
  if (isBareByChoice) return typed;

  const unfiltered = (header: JsonObject, options: JsonObject): JsonObject =>
    without(header, ...Object.keys(shownOfNotebook(header, options)));
  // A setting that the notebook shares with the config is in the header too, though that does not count as stated.
  const inHeader = Object.entries(objectField(parsed.notebook.metadata, "jupytext"));
  const shared = inHeader.filter(([key, value]) => jsonEqual(value, field(notebook.metadata, "jupytext", key)));
  const stated = spelled ? withSettings(statedMetadata(parsed) ?? {}, Object.fromEntries(shared)) : {};
  const old = written(stated, former, unfiltered(spelled ?? {}, former));
  const fresh = written(notebook.metadata, present, unfiltered(keptOfHeader(spelled ?? {}), present));
  const said = (lines: readonly string[]): string | undefined => {
    const read = parseIfReadable(`${lines.join("\n")}\n`, dialect);
    return read && jsonKey([statedMetadata(read) ?? null, read.notebook.cells.map(contentKey)]);
  };
  const edited = transferLines(old, fresh, typed);
  const isRight = said(edited) === said(fresh) && !showsHiddenIn(edited);
  return isRight ? edited : fresh;

  function showsHiddenIn(lines: readonly string[]): boolean {
    const read = parseIfReadable(`${lines.join("\n")}\n`, dialect);
    const header = read && spelledHeader(read);
    return header !== undefined && keptOfHeader(header) !== header;
  }
}
