// A text agrees with a notebook if each of its cells is the notebook's, be it as it stands or as it comes back from the format.
import { withSettings } from "../formats/header.ts";
import { LAYOUT_KEYS } from "../formats/layout-keys.ts";
import { contentKey } from "../merge/match-cells.ts";
import {
  field,
  isEmpty,
  jsonEqual,
  type JsonObject,
  objectField,
  patched,
  stringField,
  without,
} from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { sameResults } from "../notebook/same-cells.ts";
import { besideNotebook, firstLinesNamed, type ParsedText, statedMetadata, withOnlySettings } from "./parsed-text.ts";
import { type Group, type RoundTrip, roundTrip } from "./round-trip.ts";
import { shownMetadata } from "./shown-metadata.ts";

/** A cell that the text is expected to hold. */
export interface Expected {
  readonly form: Cell;
  /** The notebook's cell, if the form stands for exactly one. Otherwise the form again. */
  readonly own: Cell;
  readonly group: Group;
}

/** Whether the two hold the same inputs, as far as the format can say; outputs too, if it keeps them. */
export function agrees(notebook: Notebook, text: ParsedText): boolean {
  const parsed = besideNotebook(text, notebook);
  return tripAgrees(roundTrip(notebook, parsed), parsed);
}

export function tripAgrees(trip: RoundTrip, parsed: ParsedText): boolean {
  if (trip.text === parsed.text) return true;
  const { shown, stated } = headerOf(trip, parsed);
  if (!jsonEqual(shown, stated)) return false;
  const { cells } = parsed.notebook;
  const fits = (groups: readonly Group[]): boolean => {
    if (groups.reduce((count, { forms }) => count + forms.length, 0) !== cells.length) return false;
    return expectedOf(groups).every((one, j) => isAsExpected(one, cells[j], parsed));
  };
  if (fits(trip.groups)) return true;
  const preferred = groupsFor(trip, parsed);
  if (preferred !== trip.groups && fits(preferred)) return true;
  return holdsVerbatim(trip.notebook, parsed) && fits(trip.groups.flatMap(verbatim));
}

/** Whether the text's cells have the very types and sources of the notebook's. */
export function holdsVerbatim({ cells }: Notebook, { notebook }: ParsedText): boolean {
  return cells.length === notebook.cells.length && cells.every((cell, i) => sameContent(cell, notebook.cells[i]));
}

/** Notebook metadata as the lines above the cells state it, and as they would show it if they agreed. */
interface HeaderMetadata {
  readonly shown: JsonObject;
  readonly stated: JsonObject;
}

export function headerOf(trip: RoundTrip, parsed: ParsedText): HeaderMetadata {
  const { shown, stated } = yamlOf(trip, parsed);
  const typed = firstLinesNamed({ jupytext: trip.firstLines }, parsed.notebook.metadata, parsed.dialect);
  return { shown: withSettings(shown, trip.firstLines), stated: withSettings(stated, typed) };
}

function yamlOf(trip: RoundTrip, parsed: ParsedText): HeaderMetadata {
  const stated = statedMetadata(parsed);
  if (!stated) return { shown: {}, stated: {} };
  const shown = withoutImplied(shownMetadata(trip.notebook.metadata, trip.metadata, stated), stated, parsed);
  const [own, typed] = [shown, stated].map((metadata) => stringField(metadata, "jupytext", "formats"));
  const isRespelled = own !== undefined && typed !== undefined && own !== typed && isSamePairing(own, typed);
  return { shown: isRespelled ? patched(shown, { jupytext: { formats: typed } }) : shown, stated };
}

/** A header need not state a setting that the reader finds by itself, such as the filter that lets its keys through. */
function withoutImplied(shown: JsonObject, stated: JsonObject, { notebook }: ParsedText): JsonObject {
  const settings = objectField(shown, "jupytext");
  const implied = Object.keys(settings).filter(
    (key) =>
      field(stated, "jupytext", key) === undefined &&
      jsonEqual(settings[key], field(notebook.metadata, "jupytext", key)),
  );
  return implied.length > 0 ? withOnlySettings(shown, without(settings, ...implied)) : shown;
}

/** Jupytext completes `py` or `auto` to `py:percent` in a header, and not in the notebook. */
function isSamePairing(a: string, b: string): boolean {
  const entries = (formats: string): string[][] => formats.split(",").map((entry) => entry.trim().split(":"));
  const isAutoFor = (one: string, other: string): boolean =>
    /(^|[./])auto$/.test(one) && one.slice(0, -"auto".length) === other.replace(/[^./]*$/, "");
  const others = entries(b);
  const fits = ([place = "", name]: string[], i: number): boolean => {
    const [otherPlace = "", otherName] = others[i] ?? [];
    const isSamePlace = place === otherPlace || isAutoFor(place, otherPlace) || isAutoFor(otherPlace, place);
    return isSamePlace && (name ?? otherName) === (otherName ?? name);
  };
  return entries(a).length === others.length && entries(a).every(fits);
}

/** A text that was typed by hand can hold, as they stand, cells that would not survive being written. */
export function groupsFor({ groups }: RoundTrip, { notebook }: ParsedText): readonly Group[] {
  const survives = (group: Group): boolean => {
    const own = soleCell(group);
    return own !== undefined && sameContent(own, group.forms[0]);
  };
  if (groups.every(survives)) return groups;
  const inText = new Set(notebook.cells.map(contentKey));
  return groups.flatMap((group) => {
    if (survives(group)) return group;
    const cells = new Set(group.cells.map(contentKey));
    const forms = new Set(group.forms.map(contentKey));
    const found = (keys: ReadonlySet<string>, others: ReadonlySet<string>): number =>
      [...keys].filter((key) => inText.has(key) && !others.has(key)).length;
    return forms.size > 0 && found(cells, forms) > found(forms, cells) ? verbatim(group) : group;
  });
}

/** Each of the group's cells as its own form. */
export function verbatim({ cells, forms }: Group): Group[] {
  const shownKeys = new Set(forms.flatMap(({ metadata }) => Object.keys(metadata)));
  return cells.map((cell) => {
    const metadata = Object.fromEntries(Object.entries(cell.metadata).filter(([key]) => shownKeys.has(key)));
    return { cells: [cell], forms: [{ ...cell, metadata }] };
  });
}

export function expectedOf(groups: readonly Group[]): Expected[] {
  const expected: Expected[] = [];
  for (const group of groups)
    for (const form of group.forms) expected.push({ form, own: soleCell(group) ?? form, group });
  return expected;
}

export function soleCell({ cells, forms }: Group): Cell | undefined {
  return cells.length === 1 && forms.length === 1 ? cells[0] : undefined;
}

export function isAsExpected(expected: Expected, cell: Cell | undefined, { dialect }: ParsedText): boolean {
  if (!cell) return false;
  const either = (same: (a: Cell, b: Cell) => boolean): boolean =>
    same(expected.form, cell) || same(expected.own, cell);
  return (
    either(sameContent) &&
    jsonEqual(shownCellMetadata(expected, cell), withoutLayout(cell)) &&
    (!dialect.format.keepsOutputs || either(sameResults))
  );
}

/** The metadata that `cell` would have if it agreed. */
export function shownCellMetadata({ own, form }: Pick<Expected, "own" | "form">, cell: Cell | undefined): JsonObject {
  const written = withoutLayout(form);
  const typed = cell ? withoutLayout(cell) : {};
  return jsonEqual(written, typed) ? written : shownMetadata(own.metadata, written, typed);
}

export function withoutLayout({ metadata }: Cell): JsonObject {
  return isEmpty(metadata) ? metadata : without(metadata, ...LAYOUT_KEYS);
}

export function sameContent(a: Cell, b: Cell | undefined): boolean {
  return a.type === b?.type && a.source === b.source;
}
