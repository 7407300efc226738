import type { Notebook } from "../notebook/model.ts";
import { agrees } from "./agreement.ts";
import { type ParsedText, parseIfReadable, statedMetadata } from "./parsed-text.ts";
import { metadataToWrite } from "./round-trip.ts";
import { transferLines } from "./transfer-edits.ts";

/** Puts the notebook's header above a text that has none and otherwise agrees with it. The rest stays as typed. */
export function withHeader(parsed: ParsedText, notebook: Notebook): string {
  if (statedMetadata(parsed)) return parsed.text;
  const { format, context } = parsed.dialect;
  const without = format.write({ ...notebook, metadata: metadataToWrite(notebook.metadata, parsed) }, context).text;
  const { text } = format.write(notebook, context);
  const kept = transferLines(without.split("\n"), text.split("\n"), parsed.text.split("\n")).join("\n");
  const result = parseIfReadable(kept, parsed.dialect);
  return result && agrees(notebook, result) ? kept : text;
}
