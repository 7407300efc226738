// Cells as `show` and `run --print` give them, as data that can be printed or given as JSON.
import { stalePositions } from "../../decide/stale.ts";
import { stringField } from "../../notebook/json.ts";
import type { CellType, Notebook } from "../../notebook/model.ts";
import { clipped, clippedLine } from "../../render/text/clip.ts";
import { type TextOutput, textOutputs } from "../../render/text/outputs.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { Subject } from "../../twin/subject.ts";
import type { ImageFiles } from "./image-files.ts";

export interface Showing {
  readonly length: "clipped" | "full";
  readonly images: ImageFiles;
  readonly cwd: string;
}

export interface ShownCell {
  /** From 1. */
  readonly cell: number;
  readonly type: CellType;
  /** The text twin, and the line of it at which the cell's source starts. */
  readonly file: string | null;
  readonly line: number | null;
  readonly source: string;
  /** The file that MyST's `:load:` runs in place of the source. */
  readonly loads?: string | undefined;
  readonly count: number | null;
  readonly stale: boolean;
  readonly outputs: readonly ShownOutput[];
}

export interface ShownOutput extends Omit<TextOutput, "picture"> {
  readonly clipped: boolean;
  /** The absolute path of a file that holds its image. */
  readonly image?: string | undefined;
}

export function shownCells(
  { notebook, locate }: { readonly notebook: Notebook; readonly locate: Subject["locate"] },
  positions: readonly number[],
  showing: Showing,
): ShownCell[] {
  const stale = new Set(stalePositions(notebook));
  return positions.flatMap((position) => {
    const cell = notebook.cells[position];
    if (!cell) return [];
    const place = locate?.(position, 0);
    const lines = cell.source.split(/\r?\n/);
    return {
      cell: position + 1,
      type: cell.type,
      file: place ? shownPath(place.file, showing.cwd) : null,
      line: place?.line ?? null,
      source: (showing.length === "full" ? lines : lines.map(clippedLine)).join("\n"),
      loads: cell.type === "code" ? stringField(cell.metadata, "load") : undefined,
      count: cell.executionCount ?? null,
      stale: stale.has(position),
      outputs: textOutputs(cell).map((output) => shownOutput(output, showing)),
    };
  });
}

function shownOutput({ picture, ...output }: TextOutput, { length, images }: Showing): ShownOutput {
  const text = length === "full" ? output.text : clipped(output.text);
  const image = picture && images.fileFor(picture);
  const notShown = picture && !image ? picture.mime : output.notShown;
  return { ...output, text, clipped: text !== output.text, image, notShown };
}
