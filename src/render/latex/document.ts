import type { Finding } from "../../notebook/finding.ts";
import { preamble } from "./preamble.ts";
import { withShortLines } from "./text.ts";

export interface RenderedLatex {
  readonly latex: string;
  /** The files that the document needs, by their paths from its folder. */
  readonly images: ReadonlyMap<string, Uint8Array>;
  readonly findings: readonly Finding[];
}

export function latexDocument(content: string, documentClass: "article" | "report"): string {
  const body = withShortLines(content.replace(/\n{3,}/g, "\n\n").trim());
  // A document with nothing on its page would make no PDF.
  return `${preamble(body, documentClass)}\n\\begin{document}\n\n${body || "\\null"}\n\n\\end{document}\n`;
}

/** Characters that TeX would misread become `_`. */
export const imageFolderNamed = (name = "images"): string => name.replace(/[^\w-]/g, "_");
