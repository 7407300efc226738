// A book's _toc.yml, in the forms that Jupyter Book has had.
import fs from "node:fs";
import path from "node:path";
import picomatch from "picomatch";
import { parseYaml } from "../../config/parse-yaml.ts";
import type { Finding } from "../../notebook/finding.ts";
import { field, isArray, type Json, stringField } from "../../notebook/json.ts";
import { inFile } from "../../notebook/problem.ts";
import { decodeText } from "../../system/encoding.ts";
import { readFile } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";
import { withoutExtension } from "../site.ts";
import { words } from "../words.ts";
import { BOOK_MESSAGES as SAY } from "./messages.ts";

export const CONTENTS_FILE = "_toc.yml";

/** A page has a `file`, a link a `url`, and a part neither. */
export interface Entry {
  readonly file?: string | undefined;
  readonly url?: string | undefined;
  readonly title?: string | undefined;
  readonly children: readonly Entry[];
}

export interface Contents {
  /** The first is the book's front page. */
  readonly entries: readonly Entry[];
  readonly findings: readonly Finding[];
}

const LISTS = words("parts chapters sections entries subtrees");

/** Whether its name shows that it could be a page. That of a script does not. */
export const isPageFile = (file: string): boolean => /\.(ipynb|md|myst|qmd|rmd|rst)$/i.test(file);

/** `fileFor` gives the file that a path from the folder stands for, with or without its extension. */
export function readContents(folder: string, fileFor: (named: string) => string | undefined): Contents {
  const source = path.join(folder, CONTENTS_FILE);
  const findings: Finding[] = [];
  const listed = new Set<string>();
  const page = (name: string, title: string | undefined, children: () => Entry[]): Entry[] => {
    const file = fileFor(path.join(folder, name));
    if (file && !listed.has(file)) {
      listed.add(file);
      return [{ file, title, children: children() }];
    }
    findings.push(file ? SAY.listedTwice(source, name) : SAY.noSuchPage(source, name));
    return children();
  };
  const globbed = (glob: string): Entry[] => {
    const matches = picomatch(glob);
    const names = filesOfBook(folder)
      .filter(isPageFile)
      .map((file) => shownPath(file, folder))
      .filter((name) => matches(name) || matches(withoutExtension(name)));
    const stems = [...new Set(names.map(withoutExtension))].sort(new Intl.Collator("en", { numeric: true }).compare);
    const fresh = stems.filter((stem) => !listed.has(fileFor(path.join(folder, stem)) ?? ""));
    if (fresh.length === 0) findings.push(SAY.matchesNothing(source, glob));
    return fresh.flatMap((stem) => page(stem, undefined, () => []));
  };
  const below = (table: Json): Entry[] => LISTS.flatMap((key) => [field(table, key) || []].flat()).flatMap(entriesOf);
  const entriesOf = (item: Json): Entry[] => {
    const [file, glob, url, title] = ["file", "glob", "url", "title"].map((key) => stringField(item, key));
    const caption = stringField(item, "caption") ?? stringField(item, "part") ?? stringField(item, "header");
    if (file) return page(file, title, () => below(item));
    if (glob) return globbed(glob);
    if (url) return [{ url, title: title ?? url, children: [] }];
    if (caption) return [{ title: caption, children: below(item) }];
    if (LISTS.some((key) => field(item, key) !== undefined)) return below(item);
    throw SAY.badEntry(source, JSON.stringify(item));
  };

  // Else a page named 010 or 1_2 would be taken for another number, and one named "no" for false.
  const table = readYamlFile(source, "failsafe");
  const root = stringField(table, "root") ?? stringField(table, "file");
  const front = root ? page(root, stringField(table, "title"), () => []) : [];
  const entries = [...front, ...(isArray(table) ? table.flatMap(entriesOf) : below(table))];
  if (listed.size === 0 && findings.length === 0) throw SAY.noPages(source);
  return { entries, findings };
}

export const filesIn = (entries: readonly Entry[]): string[] =>
  entries.flatMap(({ file, children }) => [...(file ? [file] : []), ...filesIn(children)]);

export function readYamlFile(file: string, schema?: "failsafe"): Json {
  const bytes = readFile(file)?.bytes;
  return bytes ? inFile(file, () => parseYaml(decodeText(bytes).text, schema)) : null;
}

/** All files below a folder, less what is hidden, built or installed. */
export function filesOfBook(folder: string): string[] {
  const entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  if (entries.some(({ name }) => name === "pyvenv.cfg" || name === "conda-meta")) return [];
  return entries.flatMap((entry) => {
    if (/^(\.|_build$|node_modules$)/.test(entry.name)) return [];
    return entry.isDirectory() ? filesOfBook(path.join(folder, entry.name)) : path.join(folder, entry.name);
  });
}
