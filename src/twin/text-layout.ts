import type { WrittenText } from "../formats/format.ts";
import { frontMatterOf } from "../formats/header.ts";
import type { Cell } from "../notebook/model.ts";

/** Some lines of a text, and the blank ones below them. The text's last line end counts as a blank line. */
export interface Block {
  readonly lines: readonly string[];
  readonly gap: readonly string[];
}

/** A text cut into blocks. Joined by line ends, they give it back. */
export interface Layout {
  readonly text: string;
  /** All that stands above the cells, and the front matter, which shares its lines with the header. */
  readonly head: Block;
  /** By the cell's index. */
  readonly cells: ReadonlyMap<number, Block>;
}

/** The first cell, if it is a document's front matter. */
export function frontCells(cells: readonly Cell[]): readonly Cell[] {
  return frontMatterOf(cells[0]) ? cells.slice(0, 1) : [];
}

export function layoutOf({ text, spans = [] }: WrittenText, cells: readonly Cell[]): Layout {
  const lines = text.split("\n");
  const first = frontCells(cells).length;
  const blocks: [number, Block][] = [];
  let next = lines.length;
  for (let i = spans.length - 1; i >= first; i--) {
    const { start = 0, end = 0 } = spans[i] ?? {};
    // A cell without lines has no place of its own, whatever its span says.
    if (start === end) blocks.push([i, { lines: [], gap: [] }]);
    else {
      blocks.push([i, { lines: lines.slice(start, Math.min(end, next)), gap: lines.slice(end, next) }]);
      next = start;
    }
  }
  let end = next;
  while (end > 0 && lines[end - 1]?.trim() === "") end--;
  return { text, head: { lines: lines.slice(0, end), gap: lines.slice(end, next) }, cells: new Map(blocks.reverse()) };
}
