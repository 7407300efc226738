import type { Dialect } from "../formats/format.ts";
import type { JsonObject } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Place } from "../notebook/problem.ts";
import type { Finding } from "../notebook/finding.ts";

/** Gives what was found for `key` earlier in the run, such as the settings of a folder, or else finds it. */
export type Once = <Found>(key: string, find: () => Found) => Found;

export const ANEW: Once = (_, find) => find();

/** The notebook that is being transformed, as its user knows it. */
export interface Subject {
  /** Absolute. Findings name it, and tools and their settings are looked for near it. */
  readonly file: string;
  /** All files of its pair, where it has twins. */
  readonly paths?: readonly string[] | undefined;
  readonly formatOptions: JsonObject;
  /** The formats of the text files that hold the notebook. */
  readonly twins?: readonly Dialect[] | undefined;
  readonly once?: Once | undefined;
  /** Where a line of a cell stands in a text twin. Both arguments count from 0, the result from 1. */
  readonly locate?:
    | ((cellIndex: number, lineInCell: number) => { readonly file: string; readonly line: number } | undefined)
    | undefined;
}

export interface Transformed {
  readonly notebook: Notebook;
  readonly findings: readonly Finding[];
  /** To be applied to the text of each twin. It changes only blank lines between cells. */
  readonly finishText?: ((text: string, dialect: Dialect) => string) | undefined;
}

/** A cell, and perhaps a line of it, both counted from 0. */
export interface Spot {
  readonly cell: number;
  readonly line?: number | undefined;
}

export function placeOf({ file, locate }: Subject, { cell, line }: Spot): Place {
  return locate?.(cell, line ?? 0) ?? { file, cell: cell + 1, line: line === undefined ? undefined : line + 1 };
}
