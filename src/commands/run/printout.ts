import type { Finding, Outcome } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { shownPath } from "../../system/shown-path.ts";
import { type Showing, type ShownCell, shownCells } from "../show/cells.ts";
import { ImageFiles } from "../show/image-files.ts";
import { outputsMarkdown } from "../show/markdown.ts";
import type { NotebookRun, OnOutputs } from "./run.ts";

/** What `run --print` shows: of each notebook, the cells that have outputs. */
export class Printout {
  readonly #showing: Showing;
  readonly #cells = new Map<string, ShownCell[]>();

  constructor({ env, cwd }: Context) {
    this.#showing = { length: "clipped", images: new ImageFiles(env), cwd };
  }

  readonly take: OnOutputs = (file, ran) => {
    const all = shownCells(ran, [...ran.notebook.cells.keys()], this.#showing);
    const withOutputs = all.filter(({ outputs }) => outputs.length > 0);
    this.#cells.set(file, withOutputs);
  };

  cellsOf(file: string): readonly ShownCell[] {
    return this.#cells.get(file) ?? [];
  }

  /** `--json` has the cells in its data, and so gets no Markdown. */
  addedTo(outcome: Outcome, runs: readonly NotebookRun[], form: "markdown" | "json"): Outcome {
    const findings = [...outcome.findings, ...this.#showing.images.findings];
    if (form === "json") return { ...outcome, findings };
    const opened = runs.filter(({ file }) => this.#cells.has(file));
    const documents = opened.map(({ file }) => outputsMarkdown(shownPath(file, this.#showing.cwd), this.cellsOf(file)));
    return { ...outcome, findings: findings.map(withoutTraceback), output: documents.join("\n") };
  }
}

/** That of a failed cell is among its outputs. */
const withoutTraceback = (finding: Finding): Finding =>
  finding.kind === "cell-failed" ? { ...finding, detail: undefined } : finding;
