import { field, stringsIn } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { chunkOf, frontMatterOf, tagsFor } from "./quarto.ts";

/** What a run does with a cell. Only code runs. */
export interface Treatment {
  readonly isSkipped: boolean;
  readonly mayFail: boolean;
}

/** One for each cell, by its tags and by Quarto's options, its own or the front matter's. */
export function treatmentsOf(notebook: Notebook): Treatment[] {
  const document = { ...notebook.metadata, ...frontMatterOf(notebook)?.values };
  return notebook.cells.map((cell) => {
    if (cell.type !== "code") return { isSkipped: true, mayFail: false };
    const tags = [...stringsIn(field(cell.metadata, "tags")), ...tagsFor(chunkOf(cell, document).options)];
    return { isSkipped: tags.includes("skip-execution"), mayFail: tags.includes("raises-exception") };
  });
}
