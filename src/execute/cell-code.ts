import fs from "node:fs";
import path from "node:path";
import { stringField } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { projectFolders } from "../system/find-program.ts";
import { cannotLoad, loadsFromOutside } from "./messages.ts";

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

/** Without what a text format may lose: outer blank lines, and the kind of line end. */
export const comparableCode = (code: string): string => code.replaceAll("\r\n", "\n").trim();

export const codeIn = ({ cells }: Notebook): string[] =>
  cells.flatMap(({ type, source }) => (type === "code" && comparableCode(source)) || []);
