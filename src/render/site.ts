import path from "node:path";
import { statsOf } from "../system/files.ts";

/** A notebook that is to get a page. */
interface Source {
  readonly file: string;
  /** All files of its pair. */
  readonly files: readonly string[];
}

export interface SiteLayout {
  /** The deepest folder that holds all that was asked for. */
  readonly base: string;
  /** Where the tree below `base` is mirrored. */
  readonly folder: string;
  readonly extension: string;
}

/** Where the pages of one run go, and how they reach one another. */
export class Site {
  readonly #layout: SiteLayout;
  readonly #pages = new Map<string, string>();
  /** In lower case, since not every file system tells cases apart. */
  readonly #taken = new Set<string>();

  constructor(layout: SiteLayout) {
    this.#layout = layout;
  }

  /** Returns the path of the notebook's page. */
  add({ file, files }: Source, chosen?: string): string {
    const inner = path.relative(this.#layout.base, file);
    const page = chosen ?? this.#free(withoutExtension(inner), inner);
    // MyST's {doc} names a notebook without its extension, and a link may name the page that it is to get.
    const otherNames = files.map(withoutExtension).flatMap((stem) => [stem, stem + this.#layout.extension]);
    for (const name of otherNames) if (!this.#pages.has(name)) this.#pages.set(name, page);
    for (const each of files) this.#pages.set(each, page);
    return page;
  }

  /** Returns the path of the list of pages. Call it last: a notebook has the first claim to a name. */
  addIndex(): string {
    const page = this.#free("index", "notebooks");
    this.#pages.set(path.join(this.#layout.base, path.basename(page)), page);
    return page;
  }

  /** Where the copy of a file goes. Nothing, for the name of a page. */
  placeOfCopy(file: string): string | undefined {
    const { base, folder } = this.#layout;
    return this.#pages.has(file) ? undefined : path.join(folder, path.relative(base, file));
  }

  /** A link leads to a notebook's page, else to the file where it lies. A link to nothing has no address. */
  address(page: string, file: string): string | undefined {
    const target = this.#pages.get(file) ?? (statsOf(file) && file);
    return target && addressFrom(page, target);
  }

  #free(best: string, next: string): string {
    for (let n = 0; ; n++) {
      const page = path.join(this.#layout.folder, [best, next][n] ?? `${next}-${n}`) + this.#layout.extension;
      if (this.#taken.has(page.toLowerCase())) continue;
      this.#taken.add(page.toLowerCase());
      return page;
    }
  }
}

export function withoutExtension(file: string): string {
  return file.slice(0, file.length - path.extname(file).length);
}

/** The relative URL by which a page reaches a file. */
export function addressFrom(page: string, file: string): string {
  return path.relative(path.dirname(page), file).split(path.sep).map(encodeURIComponent).join("/") || ".";
}

export function commonFolder(folders: readonly string[]): string {
  const holds = (outer: string, inner: string): boolean =>
    path.join(inner, path.sep).startsWith(path.join(outer, path.sep));
  return folders.reduce((common, folder) => {
    while (!holds(common, folder) && common !== path.dirname(common)) common = path.dirname(common);
    return common;
  });
}
