import path from "node:path";
import { notebookLanguage } from "../formats/languages.ts";
import { stringField, type JsonObject } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import type { Finding } from "../notebook/finding.ts";
import { RENDER_MESSAGES as SAY } from "./messages.ts";
import { CellSettings, layersOf } from "./cell-settings.ts";
import { cellName, cellNodes, inputNode } from "./cells.ts";
import { GluedValues } from "./glue.ts";
import { proseNodes } from "./markdown/prose.ts";
import { blockTokens, type Definitions, definitionsOf, inlineTokens } from "./markdown/syntax.ts";
import { element, type Maths, type Node, type Target } from "./nodes.ts";
import { outputNodes } from "./outputs.ts";
import type { Renderer } from "./plugins.ts";
import { type RenderOptions, rootOf } from "./render-options.ts";
import { Targets } from "./targets.ts";
import { Typesetter } from "./typesetter.ts";

export interface ViewOptions extends RenderOptions {
  readonly target: Target;
  readonly renderers: readonly Renderer[];
  /** Starts every id, to keep apart several notebooks on one page. */
  readonly idPrefix?: string;
  /** A review shows all that a notebook holds, whatever its tags and settings would hide. */
  readonly purpose: "reading" | "review";
}

// Files and cells can embed one another, so both the depth and the number of insertions need a bound.
const DEEPEST = 24;
const MOST_INSERTIONS = 5000;

/** Turns the engine's limits on the length of a string and the depth of calls into a `Problem`. */
export async function withinLimits<T>(file: string | undefined, render: () => Promise<T>): Promise<T> {
  try {
    return await render();
  } catch (error) {
    throw error instanceof RangeError ? new Problem(SAY.tooLarge, { file }) : error;
  }
}

/** What the cells of one notebook share while it is turned into nodes. */
export class NotebookView {
  readonly notebook: Notebook;
  readonly options: ViewOptions;
  readonly root: string;
  readonly language: string;
  readonly targets: Targets;
  readonly glued: GluedValues;
  readonly typesetter = new Typesetter();
  readonly footnotes = new Map<string, number>();
  readonly definitions: (cell: number) => Definitions;
  readonly #findings = new Map<string, Finding>();
  #names: Map<string | undefined, number> | undefined;
  insertions = 0;

  constructor(notebook: Notebook, options: ViewOptions) {
    const { metadata, cells } = notebook;
    this.notebook = notebook;
    this.options = options;
    this.root = rootOf(options);
    this.language = notebookLanguage(metadata) ?? "python";
    this.targets = new Targets(options.idPrefix ?? "");
    this.glued = new GluedValues(this);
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

  scopes(): Scope[] {
    const folder = this.options.file === undefined ? this.root : path.dirname(path.resolve(this.options.file));
    return this.notebook.cells.map((cell, index) => new Scope(this, cell, index, folder, 0));
  }

  indexOfCell(name: string): number | undefined {
    this.#names ??= new Map(this.notebook.cells.map((cell, i) => [cellName(cell), i] as const).reverse());
    return this.#names.get(name);
  }

  async nodes(): Promise<Node[]> {
    const cells: Node[][] = [];
    for (const scope of this.scopes()) cells.push(await cellNodes(scope));
    this.targets.resolve();
    return cells.flat();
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
    this.view.report({ kind: "render", severity: "warning", cell: this.index + 1, message, advice });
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
    const inner = this.#nested(this.index, folder);
    return inner ? proseNodes(blockTokens(source, this.view.definitions(this.index)), inner) : [];
  }

  async inline(source: string): Promise<Node[]> {
    const inner = this.#nested(this.index, this.folder);
    return inner ? proseNodes(inlineTokens(source, this.view.definitions(this.index)), inner) : [];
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

  /** Parts of the cell that has `name`, whatever its tags hide where it stands. */
  async embedded(name: string, parts: readonly ("input" | "output")[]): Promise<Node[]> {
    const index = this.view.indexOfCell(name.replace(/^#/, ""));
    if (index === undefined) return this.missing(SAY.missingCell(name), name);
    const inner = this.mayInsert() && this.#nested(index, this.folder);
    if (!inner) return [];
    if (inner.cell.type !== "code") return inner.blocks(inner.cell.source);
    const outputs = parts.includes("output") ? await outputNodes(inner) : [];
    return parts.includes("input") ? [inputNode(inner), ...outputs] : outputs;
  }

  #nested(index: number, folder: string): Scope | undefined {
    const cell = this.view.notebook.cells[index];
    if (cell && this.#depth < DEEPEST) return new Scope(this.view, cell, index, folder, this.#depth + 1);
    this.warn(SAY.nestedTooDeeply);
    return undefined;
  }
}
