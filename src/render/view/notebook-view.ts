import fs from "node:fs";
import path from "node:path";
import type { Token } from "markdown-it";
import { notebookLanguage } from "../../formats/languages.ts";
import type { Finding } from "../../notebook/finding.ts";
import { type JsonObject, stringField } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { blockTokens, type Definitions, definitionsOf, inlineTokens } from "../markdown/syntax.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { element, type Maths, type Node, type Target } from "../nodes.ts";
import type { Renderer } from "../plugins.ts";
import { type RenderOptions, rootOf } from "../render-options.ts";
import { type Bundle, cellName, gluedIn } from "../stored.ts";
import { Typesetter } from "../typesetter.ts";
import { CellSettings, layersOf } from "./cell-settings.ts";
import { referredFile } from "./repository-files.ts";
import { Targets } from "./targets.ts";

export interface ViewOptions extends RenderOptions {
  readonly target: Target;
  readonly renderers: readonly Renderer[];
  /** Prose can hold cells, and cells prose, so the one is handed to the other. */
  readonly proseNodes: (tokens: readonly Token[], scope: Scope) => Promise<Node[]>;
  /** Starts every id, to keep apart several notebooks on one page. */
  readonly idPrefix?: string;
  /** A review shows all that a notebook holds, whatever its tags and settings would hide. */
  readonly purpose: "reading" | "review";
}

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
  readonly typesetter = new Typesetter();
  readonly footnotes = new Map<string, number>();
  readonly definitions: (cell: number) => Definitions;
  readonly #findings = new Map<string, Finding>();
  readonly #glued = new Map<string | undefined, ReadonlyMap<string, Bundle>>();
  #names: Map<string | undefined, number> | undefined;
  insertions = 0;

  constructor(notebook: Notebook, options: ViewOptions) {
    const { metadata, cells } = notebook;
    this.notebook = notebook;
    this.options = options;
    this.root = rootOf(options);
    this.language = notebookLanguage(metadata) ?? "python";
    this.targets = new Targets(options.idPrefix ?? "");
    const sources = cells.map((cell) => (cell.type === "markdown" ? cell.source : ""));
    this.definitions = definitionsOf(sources, options.dialect ?? "jupyter");
  }

  get findings(): Finding[] {
    return [...this.#findings.values()].sort((a, b) => (a.cell ?? 0) - (b.cell ?? 0));
  }

  /** Known once the nodes are made. */
  get title(): string {
    const heading = this.targets.headings.find(({ level, title }) => level <= 2 && title !== "")?.title;
    return stringField(this.notebook.metadata, "title") ?? heading ?? path.parse(this.options.file ?? "Notebook").name;
  }

  report(finding: Finding): void {
    this.#findings.set(`${finding.cell} ${finding.message}`, { ...finding, file: this.options.file });
  }

  warn(cell: number | undefined, message: string, advice?: string): void {
    this.report({ kind: "render", severity: "warning", cell, message, advice });
  }

  scopes(): Scope[] {
    const folder = this.options.file === undefined ? this.root : path.dirname(path.resolve(this.options.file));
    return this.notebook.cells.map((cell, index) => new Scope(this, cell, index, folder, 0));
  }

  indexOfCell(name: string): number | undefined {
    this.#names ??= new Map(this.notebook.cells.map((cell, i) => [cellName(cell), i] as const).reverse());
    return this.#names.get(name);
  }

  /** The values that are glued in this notebook, or in the one that `reference` names from `folder`. */
  async glued(reference: string | undefined, folder: string): Promise<ReadonlyMap<string, Bundle>> {
    const file = reference === undefined ? undefined : referredFile(reference, folder, this.root);
    const known = this.#glued.get(file);
    if (known) return known;
    const values = new Map<string, Bundle>();
    for (const { key, bundle, cell } of gluedIn(file ? await this.#open(file, reference ?? "") : this.notebook)) {
      if (values.has(key) && !file) this.warn(cell, SAY.gluedTwice(key));
      values.set(key, bundle);
    }
    this.#glued.set(file, values);
    return values;
  }

  async #open(file: string, reference: string): Promise<Notebook> {
    try {
      return (await this.options.open?.(file)) ?? readIpynb(fs.readFileSync(file));
    } catch (error) {
      throw error instanceof Problem ? new Problem(SAY.unreadableNotebook(reference, error.message)) : error;
    }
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

  warn(message: string, advice?: string): void {
    this.view.warn(this.index + 1, message, advice);
  }

  /** Gives nothing, and warns, if `action` meets a `Problem`. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.warn(error.message);
      return undefined;
    }
  }

  /** Warns, and gives a stand-in for what could not be shown. */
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

  maths(tex: string, layout: Maths["layout"], label = /\\label\{([^{}]+)\}/.exec(tex)?.[1]): Maths {
    const result = this.view.typesetter.typeset(tex, layout);
    if ("error" in result) this.warn(SAY.badMaths(tex, result.error));
    const numbered = label && layout === "display" ? this.view.targets.addNumbered("Equation", label) : {};
    const html = "html" in result ? result.html : undefined;
    return { kind: "maths", tex, layout, html, cell: this.index + 1, ...numbered };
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
