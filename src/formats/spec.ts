import type { JsonObject } from "../notebook/json.ts";
import { Problem } from "../notebook/problem.ts";
import { languageNamed, scriptExtension } from "./languages.ts";
import { nearest } from "./nearest.ts";
import { allListings, currentName, findListing, isNotebookExtension } from "./catalogue.ts";

/** One entry of `formats`, as in `root///prefix/.suffix.extension:name`. */
export interface FormatSpec {
  readonly prefixRoot?: string;
  /** Ends with `/` when it is a folder. */
  readonly prefix?: string;
  readonly suffix?: string;
  /** With its dot; `.auto` until it is resolved. */
  readonly extension: string;
  readonly name?: string;
}

const COMMON_NAMES = new Map([
  ["notebook", "ipynb"],
  ["script", "auto"],
  ["markdown", "md"],
  ["rmarkdown", "Rmd"],
  ["quarto", "qmd"],
  ["weave", "jmd"],
  ["myst", "md:myst"],
  ["pandoc", "md:pandoc"],
  ["marimo", "py:marimo"],
  ["databricks", "auto:databricks"],
  ["c++", "cpp"],
]);

export function parseFormatSpec(text: string): FormatSpec {
  const spelled = text.trim();
  const full = COMMON_NAMES.get(spelled.toLowerCase()) ?? spelled;
  const [folders, file] = cutAtLast(full, "/");
  const colon = file.lastIndexOf(":");
  const given = colon < 0 ? undefined : file.slice(colon + 1);
  const [suffix, ending] = cutAtLast(colon < 0 ? file : file.slice(0, colon), ".");
  const extension = extensionCalled(ending);
  // Early versions of Jupytext gave the notebook's entry a text format's name, which means nothing.
  const isIdle = extension === ".ipynb" && allListings().some((format) => format.name === given);
  const name = isIdle ? undefined : currentName(given);
  const root = folders.lastIndexOf("//", folders.length - 2);
  const prefix = root > 0 ? folders.slice(root + 2) : folders;
  check(spelled, extension, name);
  return {
    ...(root > 0 && { prefixRoot: folders.slice(0, root) }),
    ...(prefix && { prefix }),
    ...(suffix && { suffix }),
    extension,
    ...(name && { name }),
  };
}

function cutAtLast(text: string, separator: string): [string, string] {
  const at = text.lastIndexOf(separator);
  return [text.slice(0, Math.max(at, 0)), text.slice(at + 1)];
}

function extensionCalled(word: string): string {
  if (isNotebookExtension(`.${word}`)) return `.${word}`;
  const common = COMMON_NAMES.get(word.toLowerCase());
  if (common !== undefined && !common.includes(":")) return `.${common}`;
  return languageNamed(word)?.extensions[0] ?? `.${word}`;
}

function check(text: string, extension: string, name: string | undefined): void {
  if (extension === ".auto" || isNotebookExtension(extension)) {
    if (!name) return;
    if (extension.toLowerCase() === ".ipynb")
      throw new Problem(`"${text}" is not a format: an .ipynb file has no format name`, { advice: 'Use "ipynb".' });
    const scriptOnly = extension === ".auto" && name === "spin" ? ".R" : ".py";
    findListing(extension === ".auto" ? scriptOnly : extension, name);
    return;
  }
  const spellings = new Map([["ipynb", "ipynb"]]);
  for (const word of ["auto", ...COMMON_NAMES.keys()]) spellings.set(word, word);
  for (const format of allListings()) {
    const endings = format.extensions.map((dotted) => dotted.slice(1));
    for (const ending of endings) spellings.set(ending, ending);
    if (!spellings.has(format.name)) spellings.set(format.name, `${endings[0]}:${format.name}`);
  }
  const meant = spellings.get(nearest(extension.slice(1), spellings.keys()) ?? "");
  throw new Problem(`"${text}" is not a notebook format`, {
    advice: meant
      ? `Did you mean "${name && !meant.includes(":") ? `${meant}:${name}` : meant}"?`
      : 'Use one such as "ipynb", "py:percent", "md" or "md:myst".',
  });
}

export function parseFormatSpecs(commaSeparated: string): FormatSpec[] {
  return commaSeparated
    .split(",")
    .filter((entry) => entry.trim() !== "")
    .map(parseFormatSpec);
}

export function printFormatSpec({ prefixRoot, prefix, suffix, extension, name }: FormatSpec): string {
  const folders = (prefixRoot ? `${prefixRoot}//` : "") + (prefix ? `${prefix}/` : "");
  const named = name && name !== "markdown" && name !== "rmarkdown" ? `:${name}` : "";
  return folders + (suffix ? suffix + extension : extension.slice(1)) + named;
}

export function printFormatSpecs(specs: readonly FormatSpec[]): string {
  return specs.map(printFormatSpec).join(",");
}

export function resolveAuto(spec: FormatSpec, notebookMetadata: JsonObject): FormatSpec {
  if (spec.extension !== ".auto") return spec;
  const extension = scriptExtension(notebookMetadata);
  if (extension !== undefined) return { ...spec, extension };
  throw new Problem('names no language that has a script format, so "auto" stands for no extension', {
    advice: `Name the extension, as in "${printFormatSpec({ ...spec, extension: ".py" })}".`,
  });
}
