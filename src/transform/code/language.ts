// Which language code is in. Much of R, Julia or a shell parses as Python, so Python is never simply assumed.
import path from "node:path";
import { languageNamed, languageOfExtension, scriptExtension, usualName } from "../../formats/languages.ts";
import { isEmpty, type JsonObject, stringField } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import type { Subject } from "../../twin/subject.ts";
import { assignsAsR, looksLike } from "./looks.ts";

/** Undefined stands for a language that is in doubt. */
export interface Languages {
  readonly main: string | undefined;
  /** Of a code cell. A cell magic may overrule it. */
  readonly of: (cell: Cell) => string | undefined;
}

/** What kernels, lexers and editors call a language, where that is not its usual name. */
const OTHER_NAMES: readonly (readonly [names: RegExp, language: string])[] = [
  [/^(?:[ix]?python|py|pypy|pyspark|pyodide)(?:\d[\d.]*|kernel)?$/, "python"],
  [/^(?:ir|irkernel|xr|ark|sparkr|sparkrkernel|rscript)$/, "R"],
  [/^(?:js|jslab|ijavascript|node|nodejs)$/, "javascript"],
  [/^(?:ts|tslab|deno)$/, "typescript"],
  [/^(?:cpp|xcpp|cling)$/, "c++"],
  [/^(?:sh|zsh|shell|shellscript)$/, "bash"],
  [/^(?:almond|spylon|sparkkernel)$/, "scala"],
  [/^(?:gophernotes|gonb)$/, "go"],
  [/^(?:sqlite|xsqlite|postgres|mariadb|sparksql)$/, "sql"],
  [/^sagemath$/, "sage"],
  [/^wolfram(?:language)?$/, "wolfram language"],
  [/^robotkernel$/, "robotframework"],
  [/^evcxr$/, "rust"],
  [/^pwsh$/, "powershell"],
  [/^md$/, "markdown"],
];

const NOTEBOOK_KEYS = [
  ["language_info", "name"],
  ["jupytext", "main_language"],
  ["jupytext", "default_lexer"],
  ["application/vnd.databricks.v1+notebook", "language"],
  ["microsoft", "language"],
  ["kaggle", "language"],
];
const KERNEL_NAME_KEYS = [
  ["kernelspec", "name"],
  ["kernelspec", "display_name"],
  ["kernel_info", "name"],
  ["language_info", "pygments_lexer"],
  ["language_info", "mimetype"],
];
/** Those of Jupytext, Polyglot Notebooks, Azure and VS Code. */
const CELL_KEYS = [
  ["language"],
  ["dotnet_interactive", "language"],
  ["polyglot_notebook", "kernelName"],
  ["microsoft", "language"],
  ["vscode", "languageId"],
];

export function languagesOf(notebook: Notebook, subject: Subject): Languages {
  const { metadata } = notebook;
  // Older Sage kernels say that they are Python.
  const [stated] = scriptExtension(metadata) === ".sage" ? ["sage"] : stringsAt(metadata, [["kernelspec", "language"]]);
  if (stated !== undefined) {
    const main = canonicalName(stated);
    return { main, of: (cell) => ownLanguage(cell) ?? main };
  }
  const main = bySigns(signsIn(notebook, subject), notebook);
  return { main, of: (cell) => ownLanguage(cell) ?? (main === "python" && assignsAsR(cell.source) ? "R" : main) };
}

export function canonicalName(name: string): string {
  const lower = name.toLowerCase();
  return OTHER_NAMES.find(([names]) => names.test(lower))?.[1] ?? usualName(name);
}

function ownLanguage({ metadata }: Cell): string | undefined {
  return isEmpty(metadata) ? undefined : stringsAt(metadata, CELL_KEYS).map(canonicalName)[0];
}

function signsIn({ metadata }: Notebook, { file, twins = [] }: Subject): Set<string> {
  const extensions = [
    path.extname(file),
    ...twins.map(({ context }) => context.extension),
    ...stringsAt(metadata, [["language_info", "file_extension"]]),
  ];
  return new Set([
    ...stringsAt(metadata, NOTEBOOK_KEYS).map(canonicalName),
    ...stringsAt(metadata, KERNEL_NAME_KEYS).flatMap((name) => languageInName(name) ?? []),
    ...extensions.flatMap((extension) => languageOfExtension(extension)?.name ?? []),
  ]);
}

/** As in `julia-1.9` or `R (4.3)`. The rest of a Python kernel's name is its user's, and may be any word. */
function languageInName(name: string): string | undefined {
  const words = (name.match(/[a-z][a-z+#]*/gi) ?? []).map(canonicalName);
  return words.includes("python") ? "python" : words.find((word) => word === "sql" || languageNamed(word));
}

function bySigns(signs: ReadonlySet<string>, { cells }: Notebook): string | undefined {
  const [other] = [...signs].filter((sign) => sign !== "python");
  if (signs.has("python") !== (other !== undefined)) return other ?? "python";

  const looks = cells.filter(({ type }) => type === "code").map(looksOf);
  const python = looks.filter((each) => each === "python").length;
  const foreign = looks.filter((each) => each === "foreign").length;
  if (python > 0 && python >= foreign) return "python";
  // Editors write Python into the metadata by default, so a sign of another language weighs more.
  return other ?? (foreign === 0 ? "python" : undefined);
}

function looksOf(cell: Cell): ReturnType<typeof looksLike> {
  const own = ownLanguage(cell);
  if (own === undefined) return looksLike(cell.source);
  if (own === "python") return own;
  // SQL or HTML is a guest in a notebook of any language.
  return languageNamed(own) ? "foreign" : "either";
}

function stringsAt(metadata: JsonObject, paths: readonly (readonly string[])[]): string[] {
  return paths.flatMap((keys) => stringField(metadata, ...keys) || []);
}
