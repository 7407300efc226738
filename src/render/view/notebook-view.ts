import path from "node:path";
import type { Token } from "markdown-it";
import { type FrontMatter, frontMatterOf } from "../../config/quarto.ts";
import { stalePositions } from "../../decide/stale.ts";
import { notebookLanguage } from "../../formats/languages.ts";
import type { Finding } from "../../notebook/finding.ts";
import { type JsonObject, stringField } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { blockTokens, type Definitions, definitionsOf, inlineTokens } from "../markdown/syntax.ts";
import { Typesetter } from "../maths/typesetter.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { element, type Node, type Target } from "../nodes.ts";
import type { Plugin } from "../plugins.ts";
import { type ReadFile, type RenderOptions, rootOf } from "../render-options.ts";
import { withoutExtension } from "../site.ts";
import { type Bundle, cellName, gluedIn } from "../stored.ts";
import { Bibliography, nearestBibFiles } from "./bibliography.ts";
import { CellSettings, layersOf } from "./cell-settings.ts";
import { referredBytes } from "./repository-files.ts";
import { type Counts, slug, Targets } from "./targets.ts";

export interface ViewOptions extends RenderOptions {
  readonly target: Target;
  readonly renderers: readonly Plugin[];
  /** Prose can hold cells, and cells prose, so the one is handed to the other. */
  readonly proseNodes: (tokens: readonly Token[], scope: Scope) => Promise<Node[]>;
  /** Starts every id, to keep apart several notebooks on one page. */
  readonly idPrefix?: string;
  /** A review shows all that a notebook holds, whatever its tags and settings would hide. */
  readonly purpose: "reading" | "review";
  readonly read?: ReadFile | undefined;
  readonly book?: Book | undefined;
}

/** What a page knows of the book that it is in. */
export interface Book {
  readonly folder: string;
  readonly pages: readonly NotebookView[];
  readonly counts: Counts;
  readonly labels: Labels;
  /** For the formulae of every page. */
  readonly macros: Readonly<Record<string, string>>;
  readonly bibliography: Bibliography<NotebookView>;
  /** `file` is any file of a page's pair, or its path without an extension. */
  pageAt(file: string): NotebookView | undefined;
  /** The address of a page, or of an id on it. */
  address(from: NotebookView, to: NotebookView, id?: string): string;
  /** Asks for a file that is no page to be copied into the site. If it may not be, `onRefusal` hears why. */
  addressOfCopy(from: NotebookView, file: string, onRefusal: (why: string) => void): string | undefined;
  /** A list of links to the pages below this one. */
  contentsBelow(page: NotebookView): Node[];
}

/** Where each label was first used. The pages of a book share it. */
export type Labels = Map<string, { readonly page: NotebookView; readonly cell: number }>;

// Files and cells can embed one another, so both the depth and the number of insertions need a bound.
const DEEPEST = 24;
const MOST_INSERTIONS = 5000;

/** What the cells of one notebook share while it is turned into nodes. */
export class NotebookView {
  readonly notebook: Notebook;
  readonly options: ViewOptions;
  readonly root: string;
  readonly language: string;
  readonly targets: Targets;
  /** Where relative references start. */
  readonly folder: string;
  readonly frontMatter: FrontMatter | undefined;
  /** The notebook's metadata, with its front matter laid over it. */
  readonly metadata: JsonObject;
  readonly typesetter: Typesetter;
  readonly bibliography: Bibliography<NotebookView>;
  readonly stalePositions: ReadonlySet<number>;
  readonly footnotes = new Map<string, number>();
  readonly definitions: (cell: number) => Definitions;
  /** The files that were put into the page. */
  readonly filesRead = new Set<string>();
  readonly #labels: Labels;
  readonly #findings = new Map<string, Finding>();
  readonly #opened = new Map<string, Notebook>();
  readonly #glued = new Map<Notebook, ReadonlyMap<string, Bundle>>();
  readonly #waiting: (() => void)[] = [];
  #names: Map<string | undefined, number> | undefined;
  insertions = 0;

  constructor(notebook: Notebook, options: ViewOptions) {
    const { metadata, cells } = notebook;
    this.notebook = notebook;
    this.options = options;
    this.root = rootOf(options);
    this.language = notebookLanguage(metadata) ?? "python";
    this.targets = new Targets(options.idPrefix ?? "", options.book?.counts);
    this.folder = options.file === undefined ? this.root : path.dirname(path.resolve(options.file));
    this.frontMatter = options.purpose === "reading" ? frontMatterOf(notebook) : undefined;
    this.metadata = { ...metadata, ...this.frontMatter?.values };
    this.typesetter = new Typesetter(options.target, options.book?.macros);
    this.bibliography = options.book?.bibliography ?? new Bibliography(() => this.#bibFiles(), this.root);
    this.#labels = options.book?.labels ?? (new Map() as Labels);
    this.stalePositions = new Set(stalePositions(notebook));
    const sources = cells.map((cell) => (cell.type === "markdown" ? cell.source : ""));
    this.definitions = definitionsOf(sources, options.dialect ?? "jupyter");
  }

  get findings(): Finding[] {
    return [...this.#findings.values()].sort((a, b) => (a.cell ?? 0) - (b.cell ?? 0));
  }

  /** Known once the nodes are made. */
  get title(): string {
    const heading = this.targets.headings.find(({ level, title }) => level <= 2 && title !== "")?.title;
    return heading ?? stringField(this.metadata, "title") ?? path.parse(this.options.file ?? "Notebook").name;
  }

  report(finding: Finding): void {
    this.#findings.set(`${finding.cell} ${finding.message}`, { ...finding, file: this.options.file });
  }

  warn(cell: number | undefined, message: string, advice?: string): void {
    this.report({ kind: "render", severity: "warning", cell, message, advice });
  }

  /** Call it after each cell. Of two things with one label, a link reaches only one. */
  checkNewLabels(cell: number): void {
    for (const name of this.targets.takeNewLabels()) {
      const first = this.#labels.get(slug(name));
      if (!first) this.#labels.set(slug(name), { page: this, cell });
      else if (first.page !== this)
        this.warn(cell, SAY.labelUsedTwice(name, path.basename(first.page.options.file ?? "")));
      else
        this.warn(cell, SAY.labelUsedTwice(name, this.notebook.cells.length > 1 ? `cell ${first.cell}` : "this file"));
    }
  }

  scopes(): Scope[] {
    return this.notebook.cells.map((cell, index) => new Scope(this, cell, index, this.folder, 0));
  }

  indexOfCell(name: string): number | undefined {
    this.#names ??= new Map(this.notebook.cells.map((cell, i) => [cellName(cell), i] as const).reverse());
    return this.#names.get(name);
  }

  /** For what needs all targets and titles, on every page of a book. */
  later(task: () => void): void {
    this.#waiting.push(task);
  }

  /** Call it once the nodes of every page are made, and before any are written. */
  finish(): void {
    for (const task of this.#waiting.splice(0)) task();
  }

  /** A leading slash stands for the book's folder, or else the repository's. */
  pathOf(reference: string, folder: string): string {
    const top = this.options.book?.folder ?? this.root;
    return /^[\\/]/.test(reference) ? path.join(top, reference) : path.resolve(folder, reference);
  }

  /** The notebook at a path, with the outputs that its page shows. Throws a `Problem` if there is none. */
  async notebookAt(file: string, reference: string): Promise<Notebook> {
    const { book, open, read, file: own = "" } = this.options;
    const isOwn = [path.resolve(own), `${withoutExtension(path.resolve(own))}.ipynb`].includes(file);
    const known = book?.pageAt(file)?.notebook ?? (isOwn ? this.notebook : this.#opened.get(file));
    if (known) return known;
    const bytes = await referredBytes(file, reference, this.root, read);
    try {
      const notebook = open ? await open(file) : readIpynb(bytes);
      this.#opened.set(file, notebook);
      return notebook;
    } catch (error) {
      throw error instanceof Problem ? new Problem(SAY.unreadableNotebook(reference, error.message)) : error;
    }
  }

  /** The values that are glued in a notebook, by their keys. */
  glued(notebook: Notebook): ReadonlyMap<string, Bundle> {
    const known = this.#glued.get(notebook);
    if (known) return known;
    const values = new Map<string, Bundle>();
    for (const { key, bundle, cell } of gluedIn(notebook)) {
      if (values.has(key) && notebook === this.notebook) this.warn(cell, SAY.gluedTwice(key));
      values.set(key, bundle);
    }
    this.#glued.set(notebook, values);
    return values;
  }

  #bibFiles(): string[] {
    const named = [this.metadata.bibliography].flat().filter((name) => typeof name === "string");
    return named.length > 0
      ? named.map((name) => this.pathOf(name, this.folder))
      : nearestBibFiles(this.folder, this.root);
  }
}

/** A place in a notebook at which content is made: a cell, or something nested in one. */
export class Scope {
  readonly view: NotebookView;
  readonly cell: Cell;
  readonly index: number;
  /** Where relative references start. */
  readonly folder: string;
  readonly settings: CellSettings;
  readonly #depth: number;

  constructor(view: NotebookView, cell: Cell, index: number, folder: string, depth: number) {
    const { overrides = {}, settings = {} } = view.options;
    this.view = view;
    this.cell = cell;
    this.index = index;
    this.folder = folder;
    this.#depth = depth;
    const own = view.options.purpose === "review" ? () => [] : layersOf;
    const layers = [...own(cell.metadata), overrides, ...own(view.notebook.metadata), settings];
    this.settings = new CellSettings(layers as JsonObject[]);
  }

  /** Whether the notebook's scripts run where it is read. */
  get isLive(): boolean {
    return this.view.options.trust === true && this.view.options.target === "html";
  }

  /** Whether the cell's outputs are not the result of its code. */
  get isStale(): boolean {
    return this.view.stalePositions.has(this.index);
  }

  warn(message: string, advice?: string): void {
    this.view.warn(this.index + 1, message, advice);
  }

  /** A file that the notebook names. Nothing, with a warning, if it may not or cannot be read. */
  async read(reference: string, folder = this.folder): Promise<{ file: string; bytes: Buffer } | undefined> {
    const file = this.view.pathOf(reference, folder);
    this.view.filesRead.add(file);
    try {
      return { file, bytes: await referredBytes(file, reference, this.view.root, this.view.options.read) };
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.warn(error.message);
      return undefined;
    }
  }

  /** Warns of what only a trusted page would show. */
  warnOfTrust(message: string): void {
    const { target, trust } = this.view.options;
    this.warn(message, target === "html" && !trust ? SAY.needsTrust : undefined);
  }

  /** Warns, and gives a stand-in for what is wrong in the source. */
  missing(message: string, shown: string): Node[] {
    this.warn(message);
    return [element("span", [{ kind: "literal", text: shown }], { classes: "nb-missing", title: message })];
  }

  async blocks(source: string, folder = this.folder): Promise<Node[]> {
    const inner = this.nested(this.index, folder);
    return inner ? this.view.options.proseNodes(blockTokens(source, this.view.definitions(this.index)), inner) : [];
  }

  async inline(source: string): Promise<Node[]> {
    const inner = this.nested();
    return inner ? this.view.options.proseNodes(inlineTokens(source, this.view.definitions(this.index)), inner) : [];
  }

  /** Whether one more file or cell may be inserted. */
  mayInsert(): boolean {
    if (++this.view.insertions > MOST_INSERTIONS) this.warn(SAY.nestedTooDeeply);
    return this.view.insertions <= MOST_INSERTIONS;
  }

  nested(index = this.index, folder = this.folder): Scope | undefined {
    const cell = this.view.notebook.cells[index];
    if (cell && this.#depth < DEEPEST) return new Scope(this.view, cell, index, folder, this.#depth + 1);
    this.warn(SAY.nestedTooDeeply);
    return undefined;
  }
}
