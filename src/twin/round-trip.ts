import { type CellSpan, type Dialect, mapSpan, type WrittenText } from "../formats/format.ts";
import { withSettings } from "../formats/header.ts";
import { LAYOUT_KEYS } from "../formats/layout-keys.ts";
import { contentKey, matchCells } from "../merge/match-cells.ts";
import { unmoved } from "../merge/matching.ts";
import { between } from "../merge/sequence-diff.ts";
import { type JsonObject, objectField, without } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import {
  FILE_KEYS,
  firstLinesNamed,
  type ParsedText,
  parseIfReadable,
  statedMetadata,
  withOnlySettings,
} from "./parsed-text.ts";

/**
 * Neighbouring cells of a notebook, and the cells that are read back from their text. Mostly it is one of each, but
 * formats split, join, drop and even add cells.
 */
export interface Group {
  readonly cells: readonly Cell[];
  readonly forms: readonly Cell[];
}

/** A notebook as it comes back from a text format. */
export interface RoundTrip {
  readonly notebook: Notebook;
  readonly text: string;
  /** What the header would state. */
  readonly metadata: JsonObject;
  /** The shebang and the coding line that the notebook names, as `jupytext` metadata, if the format holds them. */
  readonly firstLines: JsonObject;
  readonly groups: readonly Group[];
}

/** The options under which a text's own cells are written with all that they hold. */
export const EVERY_CELL_KEY = { cell_metadata_filter: ["all", ...LAYOUT_KEYS.map((key) => `-${key}`)].join() };

/** The dialect with options that outrank all others. A null unsets one. */
export function forcing(dialect: Dialect, options: JsonObject): Dialect {
  const { context } = dialect;
  return { ...dialect, context: { ...context, forcedOptions: { ...context.forcedOptions, ...options } } };
}

/** Writes the notebook in the manner of `like`, and reads it back. */
export function roundTrip(notebook: Notebook, like: ParsedText): RoundTrip {
  const { dialect } = like;
  const metadata = metadataToWrite(notebook.metadata, like);
  const { text, spans } = writeText({ ...notebook, metadata }, dialect);
  const read = text === like.text ? like : parseIfReadable(text, dialect);
  const forms = read?.notebook.cells ?? notebook.cells.map((cell) => ({ ...cell, metadata: {} }));
  const groups =
    spans && read?.spans ? byPlace(notebook.cells, spans, forms, read.spans) : byContent(notebook.cells, forms);
  const firstLines = firstLinesNamed(notebook.metadata, read?.notebook.metadata ?? {}, dialect);
  return { notebook, text, metadata: (read && statedMetadata(read)) ?? {}, firstLines, groups };
}

/** The text as it is read back from a file. Some formats pass a cell's `\r` through, which there ends a line. */
export function writeText(notebook: Notebook, { format, context }: Dialect): WrittenText {
  const written = format.write(notebook, context);
  if (!written.text.includes("\r")) return written;
  const starts = [0];
  for (const line of written.text.split("\n")) starts.push((starts.at(-1) ?? 0) + line.split(/\r(?!$)/).length);
  const moved = (line: number): number => starts[line] ?? line;
  return { text: written.text.replace(/\r\n?/g, "\n"), spans: written.spans?.map((span) => mapSpan(span, moved)) };
}

/** The metadata with what `like` says of its own file: who wrote it, that it has no header, its own first lines. */
export function metadataToWrite(metadata: JsonObject, like: ParsedText): JsonObject {
  if (like.dialect.format.keepsOutputs) return metadata;
  const own = withFileKeys(metadata, like);
  return statedMetadata(like) ? own : withSettings(own, { notebook_metadata_filter: "-all" });
}

/** Likewise, but for whether it has a header. */
export function withFileKeys(metadata: JsonObject, like: ParsedText): JsonObject {
  const ofFile = Object.entries(objectField(like.notebook.metadata, "jupytext"));
  return withOnlySettings(metadata, {
    ...without(objectField(metadata, "jupytext"), ...FILE_KEYS),
    ...Object.fromEntries(ofFile.filter(([key]) => FILE_KEYS.includes(key))),
    ...firstLinesNamed(metadata, metadata, like.dialect),
  });
}

/** Cells and forms belong together if they share lines of the text. */
function byPlace(
  cells: readonly Cell[],
  written: readonly CellSpan[],
  forms: readonly Cell[],
  read: readonly CellSpan[],
): Group[] {
  const groups: Group[] = [];
  for (let i = 0, k = 0; i < cells.length || k < forms.length;) {
    const firstCell = i;
    const firstForm = k;
    const cell = cells[i];
    const a = written[i];
    const form = forms[k];
    const b = read[k];
    if (!form || !b) i++;
    else if (!cell || !a) k++;
    else if (a.start === a.end || b.start === b.end) {
      const isSame = contentKey(cell) === contentKey(form);
      if (isSame || a.start === a.end) i++;
      if (isSame || a.start !== a.end) k++;
    } else if (a.end <= b.start) i++;
    else if (b.end <= a.start) k++;
    else {
      for (let end = Math.max(a.end, b.end); ;) {
        const isCell = (written[i]?.start ?? end) < end;
        if (!isCell && (read[k]?.start ?? end) >= end) break;
        const overlapping = isCell ? written[i++] : read[k++];
        end = Math.max(end, overlapping?.end ?? end);
      }
    }
    groups.push({ cells: cells.slice(firstCell, i), forms: forms.slice(firstForm, k) });
  }
  return groups;
}

function byContent(cells: readonly Cell[], forms: readonly Cell[]): Group[] {
  const pairs = unmoved(matchCells(cells, forms));
  return [
    ...pairs.map(([i, k]) => ({ aStart: i, aEnd: i + 1, bStart: k, bEnd: k + 1 })),
    ...between(pairs, cells.length, forms.length),
  ]
    .sort((x, y) => x.aStart - y.aStart || x.bStart - y.bStart)
    .map(({ aStart, aEnd, bStart, bEnd }) => ({ cells: cells.slice(aStart, aEnd), forms: forms.slice(bStart, bEnd) }));
}
