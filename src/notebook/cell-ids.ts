import { equalEnds } from "./equal-ends.ts";
import type { Cell, Notebook, Origin } from "./model.ts";

/** The minor version of nbformat 4 that brought cell ids. It is the current one. */
export const MINOR_WITH_IDS = 5;
export const VALID_ID = /^[\w-]{1,64}$/;

/** Cells that the file already held keep the id that they had, be it missing or used twice. Others get a valid one. */
export function withIds({ cells, origin, minor = MINOR_WITH_IDS }: Notebook): readonly Cell[] {
  const read = minor === origin?.value.minor ? origin.value.cells : [];
  const isInPlace = (cell: Cell, i: number): boolean => cell.origin === read[i]?.origin && cell.id === read[i]?.id;
  if (cells.length === read.length && cells.every(isInPlace)) return cells;
  const { head, tail } = equalEnds(read, cells);
  const inner = cells.slice(head, cells.length - tail);
  // New cells, which the usual edit adds, need no more than an id that no other cell has.
  const needsSearch = inner.some((cell) => cell.id !== undefined || cell.origin !== undefined);
  const isFromFile = needsSearch ? cellsFromFile(cells, origin, minor) : undefined;
  const used = new Set<string>();
  const taken = new Set<string>();
  cells.forEach(({ id }, i) => {
    if (id !== undefined) taken.add(id);
    if (id !== undefined && isFromFile?.[i]) used.add(id);
  });
  return cells.map((cell, i) => {
    if (isFromFile ? isFromFile[i] : i < head || i >= cells.length - tail) return cell;
    if (minor < MINOR_WITH_IDS) return cell.id === undefined ? cell : { ...cell, id: undefined };
    const id = cell.id !== undefined && VALID_ID.test(cell.id) && !used.has(cell.id) ? cell.id : newCellId(cell, taken);
    used.add(id);
    taken.add(id);
    return { ...cell, id };
  });
}

/** For each cell, whether it is one that the file holds, with the id that it has there. */
function cellsFromFile(cells: readonly Cell[], origin: Notebook["origin"], minor: number): boolean[] {
  const seen = new Set<Origin<Cell>>();
  return cells.map(({ id, origin: place }) => {
    if (!place || place.bytes !== origin?.bytes || seen.has(place)) return false;
    seen.add(place);
    return id === place.value.id && minor === origin.value.minor;
  });
}

/** An id that is not in `taken`. It depends on the cell's content alone, so every machine picks the same one. */
function newCellId({ type, source }: Cell, taken: ReadonlySet<string>): string {
  const seed = fnv1a(`${type}:${source}`);
  // Counting from the number of ids in use keeps a run of equal cells from trying each other's ids.
  for (let attempt = 0; ; attempt++) {
    const hash = attempt === 0 ? seed : fnv1a(`${seed}:${taken.size + attempt}`);
    const id = hash.toString(16).padStart(8, "0");
    if (!taken.has(id)) return id;
  }
}

function fnv1a(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}
