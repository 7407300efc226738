import type { JsonObject } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";

/** The one interface of every text format. Text has `\n` line ends. Text that cannot be read throws a `Problem`. */
export interface TextFormat {
  /** As it stands after the colon in `py:percent`. */
  readonly name: string;
  /** With their dots. */
  readonly extensions: readonly string[];
  /** Whether the text holds outputs, execution counts and attachments too. */
  readonly keepsOutputs?: boolean;
  read(text: string, context: FormatContext): TextNotebook;
  write(notebook: Notebook, context: FormatContext): WrittenText;
  /** Whether the text shows itself to be a notebook, by a marker or a header. Without this, any text is one. */
  recognises?(text: string, context: FormatContext): boolean;
  /** In order. `read` is what `read` gave for the text. Without this, nothing in a text can hide a marker. */
  enclosures?(text: string, read: TextNotebook, context: FormatContext): readonly Enclosure[];
}

export type Purpose = "twin" | "conversion";

export interface FormatContext {
  /** The file's extension, with its dot. For a script it decides the language. */
  readonly extension: string;
  /** A config file's format options, under Jupytext's names. Those in the notebook's `jupytext` metadata outrank them. */
  readonly options?: JsonObject | undefined;
  /** Format options that outrank those two, as when a text was written before they changed. A null unsets one. */
  readonly forcedOptions?: JsonObject | undefined;
  /** A twin leaves out what describes a run. A conversion, the default, writes it as Jupytext does. */
  readonly purpose?: Purpose | undefined;
  /** Lines such as `rm old.csv` that the notebook has as code. Without that, a text's `# rm old.csv` is a comment. */
  readonly commands?: ReadonlySet<string> | undefined;
  /** Needed only by formats that another program reads and writes. */
  readonly runProgram?: ProgramRunner | undefined;
}

/** Runs a program in a scratch folder that holds `files`, and returns the file named `result` that it leaves there. */
export type ProgramRunner = (call: {
  readonly program: string;
  readonly args: readonly string[];
  readonly files: Readonly<Record<string, string>>;
  readonly result: string;
}) => string;

/**
 * Where a cell stands in a text, as indexes into its lines: from 0, ends exclusive. `start` to `end` takes in its
 * markers or fences, and `sourceStart` is the first line of its source. Blank lines between cells belong to no cell.
 */
export interface CellSpan {
  readonly start: number;
  readonly sourceStart: number;
  readonly end: number;
}

export function mapSpan({ start, sourceStart, end }: CellSpan, move: (line: number) => number): CellSpan {
  return { start: move(start), sourceStart: move(sourceStart), end: move(end) };
}

export interface TextNotebook {
  readonly notebook: Notebook;
  /** One for each cell, in order. Absent where another program did the reading. */
  readonly spans?: readonly CellSpan[] | undefined;
  readonly warnings: readonly Warning[];
}

/** A string, a fence or the like that holds lines which would start cells outside it. Lines count from 0. */
export interface Enclosure {
  readonly what: "string" | "fence" | "region" | "HTML block";
  readonly start: number;
  /** The line that ends it. Past the text's end if none does. */
  readonly close: number;
  /** False too if that line was plainly meant for another block. */
  readonly isClosed: boolean;
  readonly markers: readonly number[];
}

/** On a text that was read, but perhaps not as its author meant. Lines count from 1. */
export interface Warning {
  readonly line: number;
  /** Where it holds for each of several lines, the last of them. */
  readonly lastLine?: number;
  readonly message: string;
}

export const NEVER_CLOSED = "this cell is never closed, so it runs to the end of the file.";

export interface WrittenText {
  readonly text: string;
  /** One for each cell of the notebook; empty for a cell that the format drops. Absent where another program wrote. */
  readonly spans?: readonly CellSpan[] | undefined;
}

/** A format together with all that it needs to read and write one file. */
export interface Dialect {
  readonly format: TextFormat;
  readonly context: FormatContext;
  /** For a text that was written under `options`, which may no longer be those of `present`. */
  readonly former?: { readonly options: JsonObject; readonly present: Dialect } | undefined;
}

export const presentOf = (dialect: Dialect): Dialect => dialect.former?.present ?? dialect;
