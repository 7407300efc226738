import type { Dialect } from "../../formats/format.ts";
import type { Notebook } from "../../notebook/model.ts";
import { statedMetadata } from "../../twin/parsed-text.ts";
import type { Context } from "../context.ts";
import type { Gathered } from "../gather/gather.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { dialectFor } from "../plan/print-file.ts";
import { type Edited, type Edits, NO_EDIT } from "./edits.ts";
import { withFormatNames } from "./metadata.ts";
import { editNotebook, subjectOf } from "./transform.ts";

export interface TransformedPair extends Edited {
  /** By role, the format that each text is to have. */
  readonly dialects: ReadonlyMap<string, Dialect>;
}

export async function transformPair(
  { pair, facts: { sides } }: Gathered,
  notebook: Notebook,
  edits: Edits,
  { once }: Context,
): Promise<TransformedPair> {
  const dialects = new Map<string, Dialect>();
  for (const { role, spec } of pair.files.filter(({ path }) => !isIpynb(path))) {
    const existing = sides.find((side) => side.role === role)?.text;
    dialects.set(role, await dialectFor(spec, existing, notebook, pair));
  }
  const [lead] = sides;
  const occasion = {
    subject: { once, ...subjectOf(pair.file, pair.formatOptions, notebook, sides, [...dialects.values()]) },
    settings: pair.settings,
    ran: lead.text ? undefined : lead.notebook,
    isHeaderless: !!lead.text && !statedMetadata(lead.text),
  };
  const metadata = edits.metadata && withFormatNames(edits.metadata, dialects);
  // The transforms run the commands and Prettier plugins that the config names.
  const edit = pair.trust ? edits.edit : NO_EDIT;
  return { dialects, ...(await editNotebook(notebook, { ...edits, edit, metadata }, occasion)) };
}
