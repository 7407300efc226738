// The pages of a book, drawn together so that each can refer to all the others.
import path from "node:path";
import type { Finding } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { harmlessAddress } from "../addresses.ts";
import { notebookNodes } from "../cells/cells.ts";
import { element, type Node, type Target, text } from "../nodes.ts";
import type { RenderOptions } from "../render-options.ts";
import { addressFrom, type Site, withoutExtension } from "../site.ts";
import { Bibliography } from "../view/bibliography.ts";
import type { Book, Labels, NotebookView } from "../view/notebook-view.ts";
import type { Counts } from "../view/targets.ts";
import { viewOf, withinLimits } from "../views.ts";
import type { BookConfig } from "./config.ts";
import { type Entry, filesOfBook } from "./contents.ts";
import { reasonNotToCopy } from "./linked-files.ts";

export interface BookSource {
  /** With no symbolic link in it. */
  readonly folder: string;
  /** No file outside it is read. */
  readonly root: string;
  readonly config: BookConfig;
  readonly entries: readonly Entry[];
  readonly site: Site;
  /** In the order of the entries. An entry whose file is not among them is passed over. */
  readonly pages: readonly PageSource[];
}

export interface PageSource {
  readonly notebook: Notebook;
  readonly options: RenderOptions & { readonly file: string };
  /** All files of its pair. */
  readonly files: readonly string[];
  /** The path of its HTML file. */
  readonly output: string;
}

export interface Page extends PageSource {
  readonly view: NotebookView;
  nodes: Node[];
}

export class DrawnBook implements Book {
  readonly source: BookSource;
  readonly folder: string;
  readonly macros: Book["macros"];
  readonly counts: Counts = new Map();
  readonly labels: Labels = new Map();
  /** Where the site is to have a copy of each file that a page links to. */
  readonly copies = new Map<string, string>();
  readonly bibliography: Bibliography<NotebookView>;
  readonly pages: NotebookView[] = [];
  readonly #target: Target;
  readonly #byView = new Map<NotebookView, Page>();
  readonly #byFile = new Map<string, Page>();

  private constructor(source: BookSource, target: Target) {
    const { folder, root, config } = source;
    this.source = source;
    this.folder = folder;
    this.macros = config.macros;
    this.#target = target;
    const bibFiles = (): readonly string[] =>
      config.bibFiles ?? filesOfBook(folder).filter((file) => file.endsWith(".bib"));
    this.bibliography = new Bibliography(bibFiles, root);
  }

  static async of(source: BookSource, target: Target): Promise<DrawnBook> {
    const book = new DrawnBook(source, target);
    for (const page of source.pages) await book.#add(page);
    for (const page of book.drawn) page.nodes = await withinLimits(page.options.file, () => notebookNodes(page.view));
    for (const view of book.pages) view.finish();
    return book;
  }

  async #add(source: PageSource): Promise<void> {
    // In LaTeX all pages are one document.
    const idPrefix = this.#target === "latex" ? `p${this.pages.length + 1}-` : "";
    const options = { ...source.options, target: this.#target, purpose: "reading", book: this, idPrefix } as const;
    const page = { ...source, view: await viewOf(source.notebook, options), nodes: [] };
    this.pages.push(page.view);
    this.#byView.set(page.view, page);
    const stems = source.files.map(withoutExtension);
    const otherNames = stems.flatMap((stem) => [stem, `${stem}.ipynb`, `${stem}.html`]);
    for (const name of otherNames) if (!this.#byFile.has(name)) this.#byFile.set(name, page);
    for (const file of source.files) this.#byFile.set(file, page);
  }

  get drawn(): Page[] {
    return [...this.#byView.values()];
  }

  get title(): string {
    return this.source.config.title ?? this.pages[0]?.title ?? path.basename(this.folder);
  }

  get findings(): Finding[] {
    return this.pages.flatMap(({ findings }) => findings);
  }

  /** Nothing, for a part, a link, or a file that could not be opened. */
  pageOf({ file }: Entry): Page | undefined {
    const page = this.#byFile.get(file ?? "");
    return page?.options.file === file ? page : undefined;
  }

  pageAt(file: string): NotebookView | undefined {
    return this.#byFile.get(file)?.view;
  }

  address(from: NotebookView, to: NotebookView, id?: string): string {
    if (this.#target === "latex") return `#${id ?? to.options.idPrefix}`;
    const fragment = id === undefined ? "" : `#${id}`;
    const [here = "", there = ""] = [from, to].map((view) => this.#byView.get(view)?.output);
    return from === to && fragment ? fragment : addressFrom(here, there) + fragment;
  }

  addressOfCopy(from: NotebookView, file: string, onRefusal: (why: string) => void): string | undefined {
    const copy = this.source.site.placeOfCopy(file);
    if (this.#target === "latex" || copy === undefined) return undefined;
    const reason = reasonNotToCopy(file, this.folder);
    if (reason !== undefined) {
      onRefusal(reason);
      return undefined;
    }
    this.copies.set(file, copy);
    return addressFrom(this.#byView.get(from)?.output ?? "", copy);
  }

  /** For the front page, or a page with none below it, that is the whole book. */
  contentsBelow(view: NotebookView): Node[] {
    const { entries } = this.source;
    const everyEntry = (list: readonly Entry[]): Entry[] =>
      list.flatMap((entry) => [entry, ...everyEntry(entry.children)]);
    const own = everyEntry(entries).find((entry) => this.pageOf(entry)?.view === view);
    const shown = own?.children.length ? own.children : entries.filter((entry) => entry !== own);
    return this.listOf(shown, (page) => this.address(view, page.view));
  }

  /** Entries as nested lists of links. */
  listOf(entries: readonly Entry[], addressOf: (page: Page) => string, below?: (page: Page) => Node[]): Node[] {
    const items = entries.flatMap((entry): Node[] => {
      const page = this.pageOf(entry);
      const inner = this.listOf(entry.children, addressOf, below);
      if (entry.file && !page) return inner.flatMap((list) => ("children" in list ? list.children : []));
      const words = [text(entry.title ?? page?.view.title ?? "")];
      const href = page ? addressOf(page) : entry.url && harmlessAddress(entry.url);
      const label: Node = href ? { kind: "link", href, children: words } : element("strong", words);
      return [element("li", [label, ...((page && below?.(page)) ?? []), ...inner])];
    });
    return items.length === 0 ? [] : [element("ul", items)];
  }
}
