import type { Notebook } from "../../notebook/model.ts";
import type { Spot } from "../../twin/subject.ts";
import { notUtf8 } from "./messages.ts";

/** A notebook in the form in which a command gets it. */
export interface ToolInput {
  readonly extension: string;
  /** Undefined when the notebook holds nothing that a command may see. */
  readonly content: Uint8Array | undefined;
  /** What a line of the content, counted from 0, belongs to. */
  spotAt(line: number): Spot | undefined;
  /** What a command said, without the lines and names that were made up for it. */
  inUsersWords?(said: string): string;
  /** The notebook with a command's changes. A result that cannot be trusted throws a `Problem` that says why. */
  applyResult(result: Uint8Array): Notebook;
}

/** What a command returned, with `\n` line ends. A coding comment in it does not count: it was sent as UTF-8. */
export function textOf(result: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(result).replaceAll("\r\n", "\n");
  } catch {
    throw notUtf8();
  }
}
