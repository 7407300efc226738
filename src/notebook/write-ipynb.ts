import { type Carried, NO_OUTPUTS, sameCarried } from "./carried.ts";
import { MINOR_WITH_IDS, withIds } from "./cell-ids.ts";
import { equalEnds } from "./equal-ends.ts";
import { jsonEqual, type JsonObject } from "./json.ts";
import {
  editArray,
  editObject,
  editValue,
  joinPieces,
  joinRuns,
  memberNamed,
  type Pieces,
  type PlacedObject,
  type Replacement,
  runsOf,
  withReplaced,
} from "./json-editor.ts";
import { type JsonLayout, JUPYTER_LAYOUT, layOut, printJson } from "./json-printer.ts";
import { JsonReader, type Member, membersAt, type Span, viewOf } from "./json-reader.ts";
import type { Cell, Notebook, Origin } from "./model.ts";
import { editSource } from "./source-lines.ts";
import { validCellMetadata, validNotebookMetadata } from "./valid-metadata.ts";

export { withIds };

const CELL_DEPTH = 2;

/** What a new notebook or cell is edited from: an object with nothing in it. */
const BLANK = { bytes: new TextEncoder().encode("{}\n"), start: 0, end: 2 };

/**
 * The bytes of an .ipynb file. A notebook that was read from one keeps every byte that it has no reason to change;
 * a new one is laid out as Jupyter saves it.
 */
export function writeIpynb(notebook: Notebook): Uint8Array {
  return joinRuns(ipynbRuns(notebook));
}

/** The same bytes in runs, most of which are views of the file that was read, so that it is not held twice. */
export function ipynbRuns(notebook: Notebook): readonly Uint8Array[] {
  const { origin, minor = MINOR_WITH_IDS } = notebook;
  const metadata = validNotebookMetadata(notebook);
  const before = origin?.value;
  const file = placed(origin, origin ? layoutOf(origin) : JUPYTER_LAYOUT, 0);
  const changes = new Map<string, Pieces | undefined>();

  if (before?.minor !== minor || !sameCells(notebook.cells, before.cells)) {
    changes.set("cells", writeCells({ ...notebook, minor }, file));
  }
  if (!jsonEqual(before?.metadata, metadata))
    changes.set("metadata", editValue(file, "metadata", before?.metadata, metadata));
  if (!before) changes.set("nbformat", "4");
  if (before?.minor !== minor) changes.set("nbformat_minor", String(minor));
  if (changes.size === 0) return [file.bytes];
  return runsOf([file.bytes.subarray(0, file.start), editObject(file, changes), file.bytes.subarray(file.end)]);
}

function writeCells(notebook: Notebook, file: PlacedObject): Pieces {
  const { minor, origin } = notebook;
  const cells = withIds(notebook);
  const list = memberNamed(file.members, "cells");
  const span = { start: list?.valueStart ?? 0, end: list?.end ?? 0 };
  const written = (cell: Cell, at: number): Pieces =>
    writeCell(cell, validCellMetadata(cell, at + 1, file.bytes), file);

  const read = origin?.value.cells ?? [];
  if (read.length > 0 && cells.length === read.length) {
    const replacements: Replacement[] = [];
    cells.forEach((cell, at) => {
      const place = cell === read[at] ? undefined : read[at]?.origin;
      if (place) replacements.push({ start: place.start, end: place.end, value: written(cell, at) });
    });
    return withReplaced(file.bytes, span, replacements);
  }

  const { head, tail } = origin?.value.minor === minor ? untouchedEnds(read, cells) : { head: 0, tail: 0 };
  const asOne = (run: readonly Cell[]): Span[] => {
    const first = run[0]?.origin;
    const last = run.at(-1)?.origin;
    return first && last ? [{ start: first.start, end: last.end }] : [];
  };
  // The first cell stands alone, to show how cells are separated.
  const opening = head > 0 ? [...asOne(read.slice(0, 1)), ...asOne(read.slice(1, head))] : [];
  const closing = asOne(read.slice(read.length - tail));
  const replaced = read.slice(head, read.length - tail).flatMap((cell) => cell.origin ?? []);
  const inner = cells.slice(head, cells.length - tail).map((cell, i) => written(cell, head + i));
  const bytesOf = ({ start, end }: Span): Pieces => viewOf(file.bytes, start, end);
  const items = [...opening.map(bytesOf), ...inner, ...closing.map(bytesOf)];
  return editArray({ ...file, depth: 1 }, span, [...opening, ...replaced, ...closing], items);
}

/** How many cells at the start and at the end are the very ones that were read there. */
function untouchedEnds(before: readonly Cell[], after: readonly Cell[]): { head: number; tail: number } {
  const { head, tail } = equalEnds(before, after);
  return { head, tail: head > 0 ? tail : Math.min(tail, Math.max(0, Math.min(before.length, after.length) - 1)) };
}

const sameCells = (a: readonly Cell[], b: readonly Cell[]): boolean =>
  a.length === b.length && a.every((cell, i) => cell === b[i]);

function writeCell(cell: Cell, metadata: JsonObject, { bytes: file, layout }: PlacedObject): Pieces {
  const { origin, type } = cell;
  const before = origin?.value;
  const object = placed(origin, layout, CELL_DEPTH);
  const changes = new Map<string, Pieces | undefined>();
  const retyped = before?.type !== type;

  if (retyped) changes.set("cell_type", JSON.stringify(type));
  if (before?.id !== cell.id) changes.set("id", cell.id === undefined ? undefined : JSON.stringify(cell.id));
  if (before?.source !== cell.source) changes.set("source", editSource(object, before?.source, cell.source));
  if (!jsonEqual(before?.metadata, metadata)) {
    changes.set("metadata", editValue(object, "metadata", before?.metadata, metadata));
  }
  if (retyped || (before.executionCount ?? null) !== (cell.executionCount ?? null)) {
    changes.set("execution_count", type === "code" ? String(cell.executionCount ?? null) : undefined);
  }
  if (retyped || !sameCarried(before.outputs, cell.outputs)) {
    changes.set("outputs", type === "code" ? printCarried(cell.outputs ?? NO_OUTPUTS, layout) : undefined);
  }
  if (retyped || !sameCarried(before.attachments, cell.attachments)) {
    changes.set(
      "attachments",
      type === "code" ? undefined : cell.attachments && printCarried(cell.attachments, layout),
    );
  }
  const pieces = editObject(object, changes);
  return origin && origin.bytes !== file ? layOut(joinPieces(pieces), layout, CELL_DEPTH) : pieces;
}

function printCarried(value: Carried, layout: JsonLayout): Pieces {
  if (value === NO_OUTPUTS) return "[]";
  return value.bytes ? layOut(value.bytes, layout, CELL_DEPTH + 1) : printJson(value.decode(), layout, CELL_DEPTH + 1);
}

function placed(origin: Omit<Origin<unknown>, "value"> | undefined, layout: JsonLayout, depth: number): PlacedObject {
  const { bytes, start, end } = origin ?? BLANK;
  return { bytes, start, end, members: origin ? membersOf(origin) : [], layout, depth };
}

function membersOf(origin: Omit<Origin<unknown>, "value">): readonly Member[] {
  return origin.members ?? membersAt(origin.bytes, origin);
}

function layoutOf(origin: Origin<Notebook>): JsonLayout {
  const { bytes, start } = origin;
  const [first, second] = membersOf(origin);
  if (!first) return JUPYTER_LAYOUT;
  const reader = new JsonReader(bytes);
  const colon = reader.text({ start: first.keyEnd, end: first.valueStart });
  const gap = reader.text(second ? { start: first.end, end: second.start } : { start: start + 1, end: first.start });
  const lastLine = gap.lastIndexOf("\n");
  if (lastLine < 0) return { newline: "", indent: "", comma: second ? gap : ",", colon };
  return { newline: gap[lastLine - 1] === "\r" ? "\r\n" : "\n", indent: gap.slice(lastLine + 1), comma: ",", colon };
}
