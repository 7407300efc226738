import fs from "node:fs";
import path from "node:path";
import { chunkOf, frontMatterOf, tagsFor } from "../config/quarto.ts";
import { stringField } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { projectFolders } from "../system/find-program.ts";
import { cannotLoad, loadsFromOutside } from "./messages.ts";
import { listField } from "./protocol.ts";

/** What a run does with a cell. Only code runs. */
export type Treatment = "skip" | "run" | "may-fail";

/** One for each cell, by its tags and by Quarto's options, its own or the front matter's. */
export function treatmentsOf(notebook: Notebook): Treatment[] {
  const document = { ...notebook.metadata, ...frontMatterOf(notebook)?.values };
  return notebook.cells.map((cell) => {
    if (cell.type !== "code") return "skip";
    const tags = [...listField(cell.metadata, "tags"), ...tagsFor(chunkOf(cell, document).options)];
    if (tags.includes("skip-execution")) return "skip";
    return tags.includes("raises-exception") ? "may-fail" : "run";
  });
}

/** What the kernel gets for a code cell: its source, or the file that MyST's `:load:` names, from beside `file`. */
export function codeOf(cell: Cell, number: number, file: string): string {
  const name = stringField(cell.metadata, "load");
  if (name === undefined) return cell.source;
  const root = projectFolders(path.dirname(file)).find((folder) => fs.existsSync(path.join(folder, ".git")));
  let code: string | undefined;
  let isOutside = false;
  try {
    const loaded = fs.realpathSync(path.resolve(path.dirname(file), name));
    isOutside = root !== undefined && !loaded.startsWith(path.join(fs.realpathSync(root), path.sep));
    if (!isOutside && fs.statSync(loaded).isFile()) code = new TextDecoder().decode(fs.readFileSync(loaded));
  } catch {
    // Reported below.
  }
  if (code === undefined) throw isOutside ? loadsFromOutside(name, number) : cannotLoad(name, number);
  return code.replaceAll("\r\n", "\n");
}
