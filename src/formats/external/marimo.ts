import { field } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { listed } from "../catalogue.ts";
import type { FormatContext, TextFormat, TextNotebook, WrittenText } from "../format.ts";
import { modernised, withKnownFormat } from "../notebook-metadata.ts";
import { inputsOf, notebookFrom, shownMetadata, textFrom } from "./exchange.ts";

const SCRIPT = "notebook.py";
const NOTEBOOK = "notebook.ipynb";
// marimo adds this cell for the sake of its Markdown cells, and keeps tags in this comment.
const IMPORT = "import marimo as mo";
const TAGS = "# Cell tags: ";

/** A marimo app. Converting one does not run it. */
export const marimo: TextFormat = {
  ...listed("marimo"),
  read,
  write,
  recognises: (text) => /^import marimo\b/m.test(text) && /^app = marimo\.App\(/m.test(text),
};

function read(text: string, context: FormatContext): TextNotebook {
  const args = ["export", "ipynb", "--sort", "top-down", SCRIPT, "-o", NOTEBOOK];
  const notebook = notebookFrom({ program: "marimo", args, files: { [SCRIPT]: text }, result: NOTEBOOK }, context);
  // marimo's ids only count the cells: after an insertion they would hand each cell its neighbour's outputs.
  const cells = notebook.cells
    .filter(({ type, source }) => type !== "code" || source !== IMPORT)
    .map((cell) => withTags({ ...cell, id: undefined }));
  const metadata = withKnownFormat(notebook.metadata, context.extension, marimo.name);
  return { notebook: { ...notebook, cells, metadata }, warnings: [] };
}

function withTags(cell: Cell): Cell {
  if (cell.type !== "code" || !cell.source.startsWith(TAGS)) return cell;
  const [comment = "", ...code] = cell.source.split("\n");
  const tags = comment.slice(TAGS.length).split(", ");
  return { ...cell, source: code.join("\n"), metadata: { ...cell.metadata, tags } };
}

function write(notebook: Notebook, context: FormatContext): WrittenText {
  // These hold the app's settings and the script's list of dependencies.
  const settings = field(notebook.metadata, "marimo");
  const shown = shownMetadata(modernised(notebook.metadata), context);
  const files = { [NOTEBOOK]: inputsOf(notebook, settings ? { ...shown, marimo: settings } : shown, context) };
  const args = ["convert", NOTEBOOK, "-o", SCRIPT];
  const text = textFrom({ program: "marimo", args, files, result: SCRIPT }, context);
  return { text: text.endsWith("\n") ? text : `${text}\n` };
}
