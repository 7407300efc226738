import path from "node:path";
import { detectFormat } from "../../formats/detect.ts";
import type { Dialect, FormatContext, Purpose, TextFormat } from "../../formats/format.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { findFormat } from "../../formats/registry.ts";
import type { FormatSpec } from "../../formats/spec.ts";
import type { JsonObject } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { inFile, Problem } from "../../notebook/problem.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { type ParsedText, parseText } from "../../twin/parsed-text.ts";
import { conflictsIn } from "../../decide/refusals.ts";
import { type DecodedNotebook, type DecodedText, decodeNotebook, decodeText } from "../../system/encoding.ts";
import { lineAt } from "../../system/line-ends.ts";

const READ_BY_PROGRAMS = ["pandoc", "marimo"];

/** What it takes to read or write a text, besides its format. A `Pair` is one. */
export interface FormatSetup {
  /** The config's. */
  readonly formatOptions: JsonObject;
  /** The context's: whether a format's program, such as pandoc, may come from the repository. */
  readonly trust: boolean;
  /** Without it, the text is a twin. */
  readonly purpose?: Purpose | undefined;
}

const NO_SETUP: FormatSetup = { formatOptions: {}, trust: false };

export async function dialectOf(format: TextFormat, extension: string, setup: FormatSetup): Promise<Dialect> {
  const context = { extension, options: setup.formatOptions, purpose: setup.purpose ?? "twin" };
  if (!READ_BY_PROGRAMS.includes(format.name)) return { format, context };
  const { runProgram, runUsersProgram } = await import("../../system/run-program.ts");
  return { format, context: { ...context, runProgram: setup.trust ? runProgram : runUsersProgram } };
}

/** One version of a file, from the work tree, git or standard input. Each step of reading it is taken at most once. */
export class Reading {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly extension: string;
  readonly #setup: FormatSetup;
  readonly #parsed = new Map<TextFormat, ParsedText>();
  #text?: DecodedText;
  #utf8?: DecodedNotebook;
  #notebook?: Notebook;

  constructor(file: string, bytes: Uint8Array, setup = NO_SETUP, extension = path.extname(file)) {
    this.file = file;
    this.bytes = bytes;
    this.extension = extension;
    this.#setup = setup;
  }

  get isIpynb(): boolean {
    return isIpynb(this.extension);
  }

  get context(): FormatContext {
    return { extension: this.extension, options: this.#setup.formatOptions };
  }

  get text(): DecodedText {
    return (this.#text ??= inFile(this.file, () => decodeText(this.bytes)));
  }

  get utf8(): DecodedNotebook {
    return (this.#utf8 ??= inFile(this.file, () => decodeNotebook(this.bytes)));
  }

  get notebook(): Notebook {
    return (this.#notebook ??= inFile(this.file, () => readIpynb(this.utf8.utf8)));
  }

  detected(): TextFormat {
    return inFile(this.file, () => detectFormat(this.text.text, this.extension));
  }

  /** Whether the text shows itself to be a notebook of this format. */
  shows(format: TextFormat): boolean {
    return inFile(this.file, () => format.recognises?.(this.text.text, this.context) ?? true);
  }

  /** The format to read it in, as a twin of this kind. A header that names another one is believed. */
  formatAs({ name }: Pick<FormatSpec, "name">): TextFormat {
    if (name === undefined) return this.detected();
    const named = /^\W*format_name: ['"]?(\w+)/m.exec(this.text.text.slice(0, 4096))?.[1];
    const detected = named === undefined || named === name ? undefined : this.detected();
    return detected && detected.name === named ? detected : findFormat(this.extension, name);
  }

  async parsed(format: TextFormat): Promise<ParsedText> {
    const known = this.#parsed.get(format);
    if (known) return known;
    const dialect = await dialectOf(format, this.extension, this.#setup);
    const parsed = inFile(this.file, () => withMarkersNamed(this.text.text, () => parseText(this.text.text, dialect)));
    this.#parsed.set(format, parsed);
    return parsed;
  }

  async content(spec: Pick<FormatSpec, "name">): Promise<Notebook | ParsedText> {
    return this.isIpynb ? this.notebook : this.parsed(this.formatAs(spec));
  }
}

function withMarkersNamed(text: string, parse: () => ParsedText): ParsedText {
  try {
    return parse();
  } catch (error) {
    const at = error instanceof Problem ? text.search(/^<{7}( |$)/m) : -1;
    if (at < 0) throw error;
    throw new Problem("holds git's conflict markers", {
      line: lineAt(text, at),
      advice: "Resolve the conflict first.",
    });
  }
}

/** Undefined where the file is at fault, as opposed to nbpair. */
export async function ifReadable<T>(read: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

/** The notebook, unless git or a merge driver has left a conflict in it. */
export async function wholeNotebook(reading: Reading): Promise<Notebook | undefined> {
  const notebook = await ifReadable(() => reading.notebook);
  return notebook && conflictsIn(notebook) === 0 ? notebook : undefined;
}
