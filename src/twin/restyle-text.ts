import { jsonKey, type JsonObject, patched, without } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { withoutLayout } from "./agreement.ts";
import { besideNotebook, type ParsedText, parseIfReadable, statedMetadata } from "./parsed-text.ts";
import { metadataToWrite, writeText } from "./round-trip.ts";
import { transferLines } from "./transfer-edits.ts";

/**
 * In place of `updateText` when the user sets `jupytext` metadata, as with `--opt`: the text with the notebook's edits,
 * respelled as these settings ask. A null removes one. The lines on which they have no bearing stay as typed.
 */
export function restyleText(given: ParsedText, notebook: Notebook, settings: JsonObject): string {
  const parsed = besideNotebook(given, notebook);
  const { dialect } = parsed;
  // The text may have been read with the new settings already, but it was not written with them.
  const options = without(dialect.context.options ?? {}, ...Object.keys(settings));
  const before = writeText(parsed.notebook, { ...dialect, context: { ...dialect.context, options } }).text;
  const metadata = patched(metadataToWrite(notebook.metadata, parsed), { jupytext: settings });
  const after = writeText({ ...notebook, metadata }, dialect).text;
  const kept = transferLines(before.split("\n"), after.split("\n"), parsed.text.split("\n")).join("\n");

  const said = (text: string): string | undefined => {
    // A text without a header is read with settings from elsewhere.
    const read = parseIfReadable(text, {
      ...dialect,
      context: { ...dialect.context, options: { ...options, ...settings } },
    });
    const cells = read?.notebook.cells.map((cell) => [cell.type, cell.source, withoutLayout(cell)]);
    return read && jsonKey([statedMetadata(read) ?? null, cells ?? []]);
  };
  return said(kept) === said(after) ? kept : after;
}
