// The works in .bib files, and which of them a notebook or a book cites.
import fs from "node:fs";
import path from "node:path";
import { type JsonObject, stringField } from "../../notebook/json.ts";
import { Problem } from "../../notebook/problem.ts";
import { statsOf } from "../../system/files.ts";
import { installed } from "../../system/packages.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { isWithin, referredFile } from "./repository-files.ts";

interface CitationJs {
  readonly plugins: { readonly input: { chain(text: string, options: object): JsonObject[] } };
}

/** In the Citation Style Language's JSON. Its `id` is the key in the .bib file. */
export type Work = JsonObject;

/** A `{bibliography}` on a page. */
export interface WorkList<Page> {
  readonly page: Page;
  readonly cited: "anywhere" | "on its page" | "or not";
}

export class Bibliography<Page> {
  readonly #files: () => readonly string[];
  readonly #root: string;
  #works: Map<string, Work> | undefined;
  readonly #citers = new Map<Work, Set<Page>>();
  readonly #lists: WorkList<Page>[] = [];

  /** The files are looked for and read only if something is cited. */
  constructor(files: () => readonly string[], root: string) {
    this.#files = files;
    this.#root = root;
  }

  /** By their keys in lower case, which BibTeX does not tell from upper. `warn` hears of faults in the files, once. */
  works(warn: (message: string) => void): ReadonlyMap<string, Work> {
    if (this.#works) return this.#works;
    const works = this.#files().flatMap((file) => worksIn(file, this.#root, warn));
    return (this.#works = new Map(works.reverse().map((work) => [keyOf(work).toLowerCase(), work])));
  }

  cite(work: Work, page: Page): void {
    this.#citers.set(work, (this.#citers.get(work) ?? new Set<Page>()).add(page));
  }

  addList(list: WorkList<Page>): void {
    this.#lists.push(list);
  }

  /** The rest can be asked once every page is drawn. */
  listedIn(list: WorkList<Page>): Work[] {
    return [...(this.#works?.values() ?? [])].filter((work) => this.#isListed(work, list));
  }

  /** The page that lists a work, by preference `page` itself. */
  pageListing(work: Work, page: Page): Page | undefined {
    const pages = this.#lists.filter((list) => this.#isListed(work, list)).map((list) => list.page);
    return pages.includes(page) ? page : pages[0];
  }

  /** The works that a page cites and no list has. */
  unlisted(page: Page): Work[] {
    return this.listedIn({ page, cited: "on its page" }).filter((work) => !this.pageListing(work, page));
  }

  #isListed(work: Work, { page, cited }: WorkList<Page>): boolean {
    const citers = this.#citers.get(work);
    return cited === "or not" || (citers !== undefined && (cited === "anywhere" || citers.has(page)));
  }
}

export const keyOf = (work: Work): string => stringField(work, "id") ?? "";

/** The .bib files of a folder, or else of the nearest folder above it that has any. */
export function nearestBibFiles(folder: string, root: string): string[] {
  if (!isWithin(root, folder)) return [];
  const names = statsOf(folder)?.isDirectory() ? fs.readdirSync(folder).filter((name) => name.endsWith(".bib")) : [];
  if (names.length > 0) return names.sort().map((name) => path.join(folder, name));
  return path.dirname(folder) === folder ? [] : nearestBibFiles(path.dirname(folder), root);
}

function worksIn(file: string, root: string, warn: (message: string) => void): Work[] {
  const name = path.basename(file);
  let text: string;
  try {
    text = new TextDecoder().decode(fs.readFileSync(referredFile(file, name, root)));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    warn(error.message);
    return [];
  }
  const entries = text
    .replace(/^[ \t]*%.*/gm, "")
    .split(/^[ \t]*(?=@)/m)
    .filter((entry) => entry.startsWith("@"));
  const whole = parsed(entries.join(""));
  if (whole) return whole;
  // One bad entry must not cost the others.
  const strings = entries.filter((entry) => /^@string/i.test(entry) && parsed(entry)).join("");
  return entries.flatMap((entry) => {
    const works = parsed(strings + entry);
    if (!works) warn(SAY.badEntry(name, entry));
    return works ?? [];
  });
}

function parsed(bibtex: string): Work[] | undefined {
  const { plugins } = installed("@citation-js/core") as CitationJs;
  installed("@citation-js/plugin-bibtex");
  try {
    // Left to guess the type, the library would take some texts for an address to fetch.
    return plugins.input.chain(bibtex, { forceType: "@biblatex/text", generateGraph: false });
  } catch {
    return undefined;
  }
}
