import type { DiffSettings } from "../../config/diff-settings.ts";
import { without } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";

/** The notebook without what a diff is to pass over. The state of widgets counts as an output and as metadata. */
export function withoutIgnored(notebook: Notebook, { ignore_outputs, ignore_metadata }: DiffSettings): Notebook {
  const cells = notebook.cells.map((cell) => ({
    ...cell,
    ...(ignore_outputs && { outputs: undefined, metadata: without(cell.metadata, "user_expressions") }),
    ...(ignore_metadata && { metadata: {} }),
  }));
  const metadata = ignore_outputs ? without(notebook.metadata, "widgets") : notebook.metadata;
  return { ...notebook, cells, metadata: ignore_metadata ? {} : metadata };
}
