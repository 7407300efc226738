import type { Finding } from "../notebook/finding.ts";
import { stringField } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { notebookNodes } from "./cells/cells.ts";
import { preamble } from "./latex/preamble.ts";
import { escaped, withShortLines } from "./latex/text.ts";
import { LatexWriter } from "./latex/writer.ts";
import type { RenderOptions } from "./render-options.ts";
import { viewOf, withinLimits } from "./views.ts";

export interface LatexOptions extends RenderOptions {
  /** The name of the folder for images, beside the document. Characters that TeX would misread become `_`. */
  readonly imageFolder?: string | undefined;
}

export interface RenderedLatex {
  readonly latex: string;
  /** The files that the document needs, by their paths from its folder. */
  readonly images: ReadonlyMap<string, Uint8Array>;
  readonly findings: readonly Finding[];
}

export function renderLatex(notebook: Notebook, options: LatexOptions = {}): Promise<RenderedLatex> {
  return withinLimits(options.file, async () => {
    const view = await viewOf(notebook, { ...options, target: "latex", purpose: "reading" });
    const nodes = await notebookNodes(view);
    view.targets.resolve();
    const writer = new LatexWriter(view, (options.imageFolder ?? "images").replace(/[^\w-]/g, "_"));
    const title = stringField(notebook.metadata, "title");
    const heading = title === undefined ? "" : `\\title{${escaped(title)}}\\author{}\\date{}\\maketitle\n\n`;
    const body = withShortLines((heading + writer.write(nodes)).replace(/\n{3,}/g, "\n\n").trim());
    // A document with nothing on its page would make no PDF.
    const latex = `${preamble(body)}\n\\begin{document}\n\n${body || "\\null"}\n\n\\end{document}\n`;
    return { latex, images: writer.images, findings: view.findings };
  });
}
