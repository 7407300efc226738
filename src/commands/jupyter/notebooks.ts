// Notebooks as they travel in requests and answers.
import { Carried } from "../../notebook/carried.ts";
import type { Notebook } from "../../notebook/model.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";

export function notebookFrom(text: string): Notebook {
  return readIpynb(new TextEncoder().encode(text));
}

export function printed(notebook: Notebook): string {
  return new TextDecoder().decode(writeIpynb(notebook));
}

/** For a version that the extension keeps only to tell edits by. */
export function withoutOutputs(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) => (cell.outputs ? { ...cell, outputs: Carried.of([]) } : cell));
  return { ...notebook, cells };
}
