import type { Notebook } from "../../notebook/model.ts";
import type { Spot } from "../../twin/subject.ts";

/** A notebook in the form in which a command gets it. */
export interface Parcel {
  readonly extension: string;
  /** Undefined when the notebook holds nothing that a command may see. */
  readonly content: Uint8Array | undefined;
  /** What a line of the content, counted from 0, belongs to. */
  spotAt(line: number): Spot | undefined;
  /** The notebook with a command's changes. A result that cannot be trusted throws a `Problem` that says why. */
  unpack(result: Uint8Array): Notebook;
}
