import type { Notebook } from "../notebook/model.ts";
import { notebookNodes } from "./cells/cells.ts";
import { imageFolderNamed, latexDocument, type RenderedLatex } from "./latex/document.ts";
import { LatexWriter } from "./latex/writer.ts";
import type { RenderOptions } from "./render-options.ts";
import { viewOf, withinLimits } from "./views.ts";

export interface LatexOptions extends RenderOptions {
  /** The name of the folder for images, beside the document. Characters that TeX would misread become `_`. */
  readonly imageFolder?: string | undefined;
}

export function renderLatex(notebook: Notebook, options: LatexOptions = {}): Promise<RenderedLatex> {
  return withinLimits(options.file, async () => {
    const view = await viewOf(notebook, { ...options, target: "latex", purpose: "reading" });
    const nodes = await notebookNodes(view);
    view.finish();
    const writer = new LatexWriter(view, { imageFolder: imageFolderNamed(options.imageFolder), topLevel: 1 });
    const latex = latexDocument(writer.body(nodes), "article");
    return { latex, images: writer.images, findings: view.findings };
  });
}
