import type { Dialect, TextNotebook } from "../formats/format.ts";
import { languageOfExtension } from "../formats/languages.ts";
import { DERIVED_KEYS } from "../formats/layout-keys.ts";
import { askedFor, cellFilterIn } from "../formats/metadata-filter.ts";
import { formatOptions } from "../formats/notebook-metadata.ts";
import { harmfulCommandsIn } from "../formats/script/magics.ts";
import { field, isEmpty, jsonEqual, type JsonObject, objectField, stringField, without } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { unlessProblem } from "../notebook/problem.ts";
import { withoutRunRecords } from "../notebook/run-metadata.ts";
import { withMendedMetadata } from "../notebook/valid-metadata.ts";

/** A text, with `\n` line ends, and what its format reads in it. */
export interface ParsedText extends TextNotebook {
  readonly text: string;
  readonly dialect: Dialect;
  /** Where a twin holds what describes a run, which `notebook` leaves out as nobody's edit: its cells with that. */
  readonly wholeCells?: readonly Cell[] | undefined;
}

/** Keys of `jupytext` metadata that describe one file. Each twin has its own, and they are no edit of the notebook. */
export const FILE_KEYS: readonly string[] = ["text_representation", "executable", "encoding"];

/**
 * A script's shebang and coding line, as far as the notebook names them. Those it does name are kept in step like the
 * header; the others are the file's own. `metadata` is the notebook's, and the values are those in `of`.
 */
export function firstLinesNamed(metadata: JsonObject, of: JsonObject, { context }: Dialect): JsonObject {
  if (!languageOfExtension(context.extension)) return {};
  const entries = ["executable", "encoding"].flatMap((key) => {
    const line = stringField(metadata, "jupytext", key) === undefined ? undefined : stringField(of, "jupytext", key);
    return line === undefined ? [] : [[key, line] as const];
  });
  return Object.fromEntries(entries);
}

export function parseText(text: string, dialect: Dialect): ParsedText {
  const read = dialect.format.read(text, dialect.context);
  const whole = withMendedMetadata(read.notebook);
  const cells =
    dialect.context.purpose === "twin" && !dialect.format.keepsOutputs ? typedCells(whole, dialect) : undefined;
  return { text, dialect, wholeCells: cells && whole.cells, ...read, notebook: cells ? { ...whole, cells } : whole };
}

/** Undefined if no cell holds anything that describes a run. */
function typedCells({ cells, metadata }: Notebook, { context }: Dialect): Cell[] | undefined {
  const filter = cellFilterIn(formatOptions(metadata, context));
  const typed = cells.map((cell) => {
    const rest = isEmpty(cell.metadata)
      ? cell.metadata
      : withoutRunRecords(cell.metadata, askedFor(cell.metadata, filter));
    return rest === cell.metadata ? cell : { ...cell, metadata: rest };
  });
  return typed.some((cell, i) => cell !== cells[i]) ? typed : undefined;
}

/** The text as it reads beside this notebook: a comment such as `# rm old.csv` is code if the notebook has it so. */
export function besideNotebook(parsed: ParsedText, { cells }: Notebook): ParsedText {
  const commands = new Set(cells.flatMap(({ type, source }) => (type === "code" ? harmfulCommandsIn(source) : [])));
  const { text, dialect } = parsed;
  if (commands.size === 0 && !dialect.context.commands) return parsed;
  const knowing = { ...dialect, context: { ...dialect.context, commands } };
  return dialect.context.runProgram ? parsed : parseText(text, knowing);
}

export function parseIfReadable(text: string, dialect: Dialect): ParsedText | undefined {
  return unlessProblem(() => parseText(text, dialect));
}

/** The notebook to create for a text that has none. */
export function notebookFromText({ notebook, wholeCells = notebook.cells }: ParsedText): Notebook {
  const settings = without(objectField(notebook.metadata, "jupytext"), "text_representation");
  return { ...notebook, cells: wholeCells, metadata: withOnlySettings(notebook.metadata, settings) };
}

/** The notebook metadata that the text's header spells out, or undefined if it has no header. */
export function statedMetadata(parsed: ParsedText): JsonObject | undefined {
  const { notebook, dialect } = parsed;
  const top = topOf(parsed);
  const spelled = Object.entries(objectField(notebook.metadata, "jupytext")).filter(
    ([key]) => !DERIVED_KEYS.includes(key) || top.includes(`${key}:`) || top.includes(`"${key}":`),
  );
  const isSilent = spelled.length === 0 && Object.keys(notebook.metadata).every((key) => key === "jupytext");
  if (isSilent && !dialect.format.keepsOutputs) return undefined;
  // Jupytext copies the config file's options into the headers that it writes.
  const own = spelled.filter(
    ([key, value]) => !FILE_KEYS.includes(key) && !jsonEqual(value, field(dialect.context.options, key)),
  );
  return withOnlySettings(notebook.metadata, Object.fromEntries(own));
}

/** The metadata with this as its `jupytext` entry, or without one if it is empty. */
export function withOnlySettings(metadata: JsonObject, jupytext: JsonObject): JsonObject {
  return !isEmpty(jupytext) ? { ...metadata, jupytext } : without(metadata, "jupytext");
}

/** The part of the text that a header can stand in. Front matter makes the header a part of the first cell. */
function topOf({ text, spans, notebook, dialect }: ParsedText): string {
  const first = spans?.[0];
  if (!first || dialect.format.keepsOutputs) return text;
  return text.split("\n", notebook.cells[0]?.type === "raw" ? first.end : first.start).join("\n");
}
