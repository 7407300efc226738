import type { Dialect, TextNotebook } from "../formats/format.ts";
import { languageOfExtension } from "../formats/languages.ts";
import { DERIVED_KEYS } from "../formats/layout-keys.ts";
import { field, isEmpty, jsonEqual, type JsonObject, objectField, stringField, without } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { unlessProblem } from "../notebook/problem.ts";
import { withMendedMetadata } from "../notebook/valid-metadata.ts";

/** A text, with `\n` line ends, and what its format reads in it. */
export interface ParsedText extends TextNotebook {
  readonly text: string;
  readonly dialect: Dialect;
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
  return { text, dialect, ...read, notebook: withMendedMetadata(read.notebook) };
}

export function parseIfReadable(text: string, dialect: Dialect): ParsedText | undefined {
  return unlessProblem(() => parseText(text, dialect));
}

/** The notebook to create for a text that has none. */
export function notebookFromText({ notebook }: ParsedText): Notebook {
  const settings = without(objectField(notebook.metadata, "jupytext"), "text_representation");
  return { ...notebook, metadata: withOnlySettings(notebook.metadata, settings) };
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
