// The library. docs/library.md describes it; after a change here, run `npm run lib`.
import type { Notebook } from "./notebook/model.ts";
import type { DiffedFile, DiffOptions } from "./render/diff-page.ts";
import type { RenderedHtml } from "./render/render-html.ts";
import type { RenderedLatex } from "./render/latex/document.ts";
import type { LatexOptions } from "./render/render-latex.ts";
import type { RenderOptions } from "./render/render-options.ts";
import type { Finding } from "./notebook/finding.ts";

export * from "./formats/index.ts";
export * from "./commands/library.ts";
export type { RunSettings } from "./config/run-settings.ts";
export type { FileStatus, PairStatus } from "./commands/status/status.ts";
export type { Watching } from "./commands/watch/watch.ts";
export type { Settings } from "./config/settings.ts";
export {
  type CellInput,
  type CellRenderer,
  registerRenderer,
  type Renderer,
  type RendererInput,
} from "./render/plugins.ts";
export { type CellChange, cellChanges } from "./merge/changes.ts";
export { type Conflict, type Merged, mergeNotebooks, type Resolution } from "./merge/merge.ts";
export type { DiffedFile, DiffOptions, Finding, LatexOptions, RenderedHtml, RenderedLatex, RenderOptions };

/** One HTML page that works offline. */
export async function renderHtml(notebook: Notebook, options?: RenderOptions): Promise<RenderedHtml> {
  return (await import("./render/render-html.ts")).renderHtml(notebook, options);
}

/** A LaTeX document and the images that it names. */
export async function renderLatex(notebook: Notebook, options?: LatexOptions): Promise<RenderedLatex> {
  return (await import("./render/render-latex.ts")).renderLatex(notebook, options);
}

/** A page that shows notebooks before and after a change. */
export async function renderDiff(
  files: readonly DiffedFile[],
  options: DiffOptions,
): Promise<{ html: string; findings: readonly Finding[] }> {
  return (await import("./render/diff-page.ts")).renderDiff(files, options);
}
