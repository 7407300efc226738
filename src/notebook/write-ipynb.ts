import { type Carried, sameCarried } from "./carried.ts";
import { newCellId } from "./cell-ids.ts";
import { jsonEqual } from "./json.ts";
import { editArray, editObject, editValue, joinPieces, memberNamed, type Pieces } from "./json-editor.ts";
import { type JsonLayout, JUPYTER_LAYOUT, layOut, printJson } from "./json-printer.ts";
import { JsonReader } from "./json-reader.ts";
import type { Cell, Notebook } from "./model.ts";
import type { Origin } from "./origin.ts";
import { editSource } from "./source-lines.ts";

const MINOR_WITH_IDS = 5;
const CELL_DEPTH = 2;

/** What a new notebook or cell is edited from: an object with nothing in it. */
const BLANK = { bytes: new TextEncoder().encode("{}\n"), start: 0, end: 2, members: [] };

/**
 * The bytes of an .ipynb file. A notebook that was read from one keeps every byte that it has no reason to change;
 * a new one is laid out as Jupyter saves it.
 */
export function writeIpynb(notebook: Notebook): Uint8Array {
  const { origin, metadata, minor = MINOR_WITH_IDS } = notebook;
  const before = origin?.value;
  const file = { ...(origin ?? BLANK), layout: origin ? layoutOf(origin) : JUPYTER_LAYOUT, depth: 0 };
  const changes = new Map<string, Pieces | undefined>();

  if (before?.minor !== minor || !sameCells(notebook.cells, before.cells)) {
    const list = memberNamed(file.members, "cells");
    const span = { start: list?.valueStart ?? 0, end: list?.end ?? 0 };
    const old = before?.cells.flatMap((cell) => cell.origin ?? []) ?? [];
    const cells = withIds(notebook, minor).map((cell) => writeCell(cell, file.bytes, file.layout));
    changes.set("cells", editArray({ ...file, depth: 1 }, span, old, cells));
  }
  if (!jsonEqual(before?.metadata, metadata))
    changes.set("metadata", editValue(file, "metadata", before?.metadata, metadata));
  if (!before) changes.set("nbformat", "4");
  if (before?.minor !== minor) changes.set("nbformat_minor", String(minor));
  if (changes.size === 0) return file.bytes;
  return joinPieces([file.bytes.subarray(0, file.start), editObject(file, changes), file.bytes.subarray(file.end)]);
}

const sameCells = (a: readonly Cell[], b: readonly Cell[]): boolean =>
  a.length === b.length && a.every((cell, i) => cell === b[i]);

/** Cells that the file already held keep the id that they had, be it missing or used twice. Others get a valid one. */
function withIds({ cells, origin }: Notebook, minor: number): Cell[] {
  const seen = new Set<Origin<Cell>>();
  const settled = cells.map(({ id, origin: place }) => {
    if (!place || place.bytes !== origin?.bytes || seen.has(place)) return false;
    seen.add(place);
    return id === place.value.id && minor === origin.value.minor;
  });
  const used = new Set(cells.flatMap(({ id }, i) => (settled[i] && id !== undefined ? [id] : [])));
  const taken = new Set(cells.flatMap(({ id }) => id ?? []));
  return cells.map((cell, i) => {
    if (settled[i]) return cell;
    if (minor < MINOR_WITH_IDS) return { ...cell, id: undefined };
    const id = cell.id === undefined || used.has(cell.id) ? newCellId(cell, taken) : cell.id;
    used.add(id);
    taken.add(id);
    return { ...cell, id };
  });
}

function writeCell(cell: Cell, file: Uint8Array, layout: JsonLayout): Pieces {
  const { origin, type } = cell;
  const before = origin?.value;
  const object = { ...(origin ?? BLANK), layout, depth: CELL_DEPTH };
  const changes = new Map<string, Pieces | undefined>();
  const print = (value: Carried | undefined): Pieces | undefined =>
    value?.bytes
      ? layOut(value.bytes, layout, CELL_DEPTH + 1)
      : value && printJson(value.decode(), layout, CELL_DEPTH + 1);
  const retyped = before?.type !== type;

  if (retyped) changes.set("cell_type", JSON.stringify(type));
  if (before?.id !== cell.id) changes.set("id", cell.id === undefined ? undefined : JSON.stringify(cell.id));
  if (before?.source !== cell.source) changes.set("source", editSource(object, cell.source));
  if (!jsonEqual(before?.metadata, cell.metadata)) {
    changes.set("metadata", editValue(object, "metadata", before?.metadata, cell.metadata));
  }
  if (retyped || (before.executionCount ?? null) !== (cell.executionCount ?? null)) {
    changes.set("execution_count", type === "code" ? String(cell.executionCount ?? null) : undefined);
  }
  if (retyped || !sameCarried(before.outputs, cell.outputs)) {
    changes.set("outputs", type === "code" ? (print(cell.outputs) ?? "[]") : undefined);
  }
  if (retyped || !sameCarried(before.attachments, cell.attachments)) {
    changes.set("attachments", type === "code" ? undefined : print(cell.attachments));
  }
  const pieces = editObject(object, changes);
  return origin && origin.bytes !== file ? layOut(joinPieces(pieces), layout, CELL_DEPTH) : pieces;
}

function layoutOf({ bytes, start, members: [first, second] }: Origin<Notebook>): JsonLayout {
  if (!first) return JUPYTER_LAYOUT;
  const reader = new JsonReader(bytes);
  const colon = reader.text({ start: first.keyEnd, end: first.valueStart });
  const gap = reader.text(second ? { start: first.end, end: second.start } : { start: start + 1, end: first.start });
  const lastLine = gap.lastIndexOf("\n");
  if (lastLine < 0) return { newline: "", indent: "", comma: second ? gap : ",", colon };
  return { newline: gap[lastLine - 1] === "\r" ? "\r\n" : "\n", indent: gap.slice(lastLine + 1), comma: ",", colon };
}
