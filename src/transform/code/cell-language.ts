import { notebookLanguage, usualName } from "../../formats/languages.ts";
import { stringField } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";

export const mainLanguage = ({ metadata }: Notebook): string => usualName(notebookLanguage(metadata) ?? "python");

/** The language of a code cell as Jupytext, VS Code or Polyglot Notebooks record it. A cell magic may overrule it. */
export function languageOf({ metadata }: Cell, main: string): string {
  const stated =
    stringField(metadata, "language") ??
    stringField(metadata, "dotnet_interactive", "language") ??
    stringField(metadata, "vscode", "languageId");
  return stated === undefined ? main : usualName(stated);
}
