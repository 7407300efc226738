// What sets apart the formats that share Jupytext's header and its rules for metadata, languages and blank lines.
import type { Json, JsonObject } from "../notebook/json.ts";
import type { CellType } from "../notebook/model.ts";
import type { CellSpan, Enclosure, Purpose } from "./format.ts";
import type { CommentSyntax } from "./languages.ts";
import type { Options } from "./options/cell-options.ts";
import type { Outlook } from "./script/pep8.ts";

export interface Syntax {
  readonly name: string;
  readonly version: string;
  readonly extensions: readonly string[];
  /** Where it is not the comment of the extension's language. */
  readonly headerComment?: CommentSyntax;
  /** Whether magics are commented out when no option says. */
  readonly commentsMagics: boolean;
  /** For a format whose code is all in one language, where a `%%language` line stays in the source. */
  readonly languageOfText?: (lines: readonly string[]) => string | undefined;
  /** Whether a `%%language` line stays in the source, rather than becoming a `language` option. */
  readonly keepsLanguageMagics?: boolean;
  /** Whether the header may be just `jupyter: python3`. */
  readonly abridgesKernel?: boolean;
  /** Whether a kernel that the header spells out must name its language. */
  readonly needsKernelLanguage?: boolean;
  /** Reads the cell that starts at a line. It is made once for each text. */
  readonly reader: (reading: Reading) => (start: number) => CellRead;
  /** Adds the cells that the text implies, and drops those that are only layout. `first` is the line after the header. */
  readonly arrange?: (cells: readonly CellRead[], first: number) => CellRead[];
  /** Those in one cell of a text that was read. */
  readonly enclosures: (lines: readonly string[], span: CellSpan, style: Style) => Enclosure[];
  readonly write: (cell: CellToWrite, style: Style, next: Following) => CellText;
}

/** How one file is written. */
export interface Style {
  /** The format's name. */
  readonly format: string;
  /** As the format lists it, whatever its case in the file's name. */
  readonly extension: string;
  readonly comment: CommentSyntax;
  /** The notebook's. A Markdown text that is being read may not say. */
  readonly language: string | undefined;
  /** As the kernel spells it. */
  readonly kernelLanguage?: string | undefined;
  readonly options: JsonObject;
  readonly purpose: Purpose;
  readonly magics: "all" | "marked";
  readonly optionStyle: "pairs" | "json";
  readonly customMagics: readonly string[];
}

export interface Reading extends Style {
  readonly lines: readonly string[];
  /** Notes a format option that the text's own layout reveals. */
  readonly reveal: (option: string, value: Json) => void;
  /** The context's. */
  readonly commands: ReadonlySet<string> | undefined;
  /** `last` is the index of the last line, if the warning holds for several. */
  readonly warn: (index: number, message: string, last?: number) => void;
}

export interface CellRead {
  readonly type: CellType;
  readonly source: readonly string[];
  readonly options: Options;
  readonly span: CellSpan;
  /** Where the next cell starts. */
  readonly next: number;
  /** The lines that decide how many blank lines usually follow. Without them, one does. */
  readonly body?: readonly string[];
  /** The lines before a closing marker, and how many blank ones stand between. */
  readonly closed?: { readonly body: readonly string[]; readonly padding: number };
  /** How many of the blank lines after it are there to end it. */
  readonly spare?: number;
}

export interface CellToWrite {
  readonly type: CellType;
  /** Without a `%%language` line, which is among the options instead. */
  readonly source: string[];
  /** The metadata that the filter lets through. The writer may change them. */
  readonly options: Options;
  readonly metadata: JsonObject;
  readonly language: string | undefined;
  /** Whether it is the notebook's first cell, or else the first of its type. */
  readonly rank: "first" | "first-of-type" | "later";
}

/** What comes after a cell, which is known since cells are written from the last to the first. */
export interface Following extends Outlook {
  readonly cell: CellText | undefined;
}

export interface CellText {
  /** Empty for a cell that the format drops. */
  readonly lines: readonly string[];
  /** How many of them come before the source. */
  readonly opening: number;
  /** Prose with nothing around it, which only blank lines set apart. */
  readonly isBareProse?: boolean;
  /** The blank lines after it, where neither the usual number nor the cell's metadata decides. */
  readonly gap?: number;
  readonly extraGap?: number;
  /** A line after the blank ones, which counts as the first of the next cell. */
  readonly separator?: string;
}
