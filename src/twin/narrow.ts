// Most syncs follow an edit of a few cells. Cells at either end that the text plainly holds as they are need not be
// written and read back to see that.
import { shownOfCell, shownOfNotebook } from "../formats/metadata-filter.ts";
import { formatOptions } from "../formats/notebook-metadata.ts";
import { equalEnds } from "../notebook/equal-ends.ts";
import { jsonEqual, type JsonObject, objectField, without } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { withoutLayout } from "./agreement.ts";
import { FILE_KEYS, firstLinesNamed, type ParsedText, statedMetadata, withOnlySettings } from "./parsed-text.ts";

/** In these, how a cell is written and read depends on its neighbours at most. */
const LOCAL_FORMATS = ["percent", "hydrogen", "markdown", "myst"];

export interface Narrowed {
  readonly notebook: Notebook;
  readonly parsed: ParsedText;
  /** How many cells were left out at the start and at the end. */
  readonly head: number;
  readonly tail: number;
  /** Whether the text is the notebook with the stretch's cells, if any, added. */
  readonly isInsertion: boolean;
}

/** The stretch of both in which they may differ, between cells that they share. Undefined if that is all of them. */
export function narrowed(notebook: Notebook, parsed: ParsedText): Narrowed | undefined {
  const { format, context } = parsed.dialect;
  const isScript = format.name === "percent" || format.name === "hydrogen";
  // Without a kernel, a Markdown file's language is that of most of its cells.
  if (!LOCAL_FORMATS.includes(format.name) || !(isScript || parsed.notebook.metadata.kernelspec)) return undefined;
  const own = notebook.cells;
  const typed = parsed.notebook.cells;
  const options = formatOptions(notebook.metadata, context);
  // In a script, a cell's last blank line and the usual one after it are read as a gap of two.
  const isPadded = (a: Cell, b: Cell, j: number): boolean =>
    isScript &&
    a.source === `${b.source}\n` &&
    (parsed.spans?.[j + 1]?.start ?? 0) - (parsed.spans?.[j]?.end ?? 0) === 2;
  const isPlain = (a: Cell, b: Cell, j: number): boolean => {
    if (a.type !== b.type || (a.source !== b.source && !isPadded(a, b, j))) return false;
    const shown = withoutLayout(b);
    return (
      jsonEqual(a.metadata, shown) ||
      jsonEqual(shownOfCell(a.metadata, options, context.purpose ?? "conversion"), shown)
    );
  };
  let { head, tail } = equalEnds(own, typed, isPlain);

  // Which of several equal cells is which shows only in their neighbours, so they all stay in.
  const inner = [...own.slice(head, own.length - tail), ...typed.slice(head, typed.length - tail)];
  const sources = new Set(inner.map(({ source }) => source));
  const lengths = new Set(inner.map(({ source }) => source.length));
  const hasEqual = ({ source }: Cell): boolean => lengths.has(source.length) && sources.has(source);
  const first = inner.length > 0 ? own.findIndex(hasEqual) : -1;
  if (first >= 0) {
    head = Math.min(head, first);
    tail = Math.min(tail, own.length - 1 - own.findLastIndex(hasEqual));
  }

  // The stretch opens and closes with a cell of plain code, which no format reads differently at a text's edge.
  const isEdge = (cell: Cell | undefined): boolean =>
    cell?.type === "code" && /^\w/.test(cell.source) && /\S$/.test(cell.source.slice(-1));
  const isInsertion = head + tail === own.length && hasPlainHeader(notebook, parsed, options);
  if (inner.length > 0 && !isInsertion) {
    while (head > 0 && !isEdge(own[--head]));
    while (tail > 0 && !isEdge(own.at(-tail--)));
  }
  if (head + tail === 0) return undefined;
  const stretch = (cells: readonly Cell[]): readonly Cell[] => cells.slice(head, cells.length - tail);
  return {
    head,
    tail,
    isInsertion,
    notebook: { ...notebook, cells: stretch(own) },
    parsed: { ...parsed, notebook: { ...parsed.notebook, cells: stretch(typed) } },
  };
}

function hasPlainHeader({ metadata }: Notebook, parsed: ParsedText, options: JsonObject): boolean {
  const own = withOnlySettings(metadata, without(objectField(metadata, "jupytext"), ...FILE_KEYS));
  const firstLinesIn = (of: JsonObject): JsonObject => firstLinesNamed(metadata, of, parsed.dialect);
  return (
    jsonEqual(shownOfNotebook(own, options), statedMetadata(parsed)) &&
    jsonEqual(firstLinesIn(metadata), firstLinesIn(parsed.notebook.metadata))
  );
}
