import { imageFolderNamed, latexDocument, type RenderedLatex } from "../latex/document.ts";
import { escapedForTex, typed } from "../latex/text.ts";
import { LatexWriter } from "../latex/writer.ts";
import { element, type Node, text } from "../nodes.ts";
import { words } from "../words.ts";
import type { DrawnBook } from "./book.ts";
import type { Entry } from "./contents.ts";

const LEVELS = words("chapter section subsection subsubsection");

/** A page is a chapter, a page below it a section, and so on. */
export function bookLatex(book: DrawnBook, imageFolder: string): RenderedLatex {
  const images = new Map<string, Uint8Array>();
  const entryLatex = (entry: Entry, depth: number): string => {
    const page = book.pageOf(entry);
    const below = entry.children.map((child) => entryLatex(child, page ? depth + 1 : depth)).join("");
    if (!page) {
      const title = escapedForTex(entry.title ?? "");
      if (entry.url) return `\n\n${title}: \\texttt{${typed(entry.url)}}\n\n`;
      return entry.file || depth > 0 ? below : `\n\n\\part{${title}}\n\n${below}`;
    }
    const { view, nodes } = page;
    const writer = new LatexWriter(view, { imageFolder: imageFolderNamed(imageFolder), topLevel: depth });
    const heading = takeTitle(nodes) ?? element("h1", [text(view.title)]);
    const listing = `\\addcontentsline{toc}{${LEVELS[depth] ?? "paragraph"}}{${escapedForTex(entry.title ?? view.title)}}`;
    const top = element("span", [], { id: view.options.idPrefix });
    const latex = writer.body([heading, { kind: "latex", source: listing }, top, ...nodes]);
    for (const [name, bytes] of writer.images) images.set(name, bytes);
    return latex + below;
  };
  const latex = latexDocument(
    frontMatter(book) + book.source.entries.map((entry) => entryLatex(entry, 0)).join(""),
    "report",
  );
  return { latex, images, findings: book.findings };
}

/** The title page and the first after it both have the number 1, so only one of them may be an anchor. */
function frontMatter({ title, source }: DrawnBook): string {
  return String.raw`\title{${escapedForTex(title)}}\author{${escapedForTex(source.config.author ?? "")}}\date{}
\hypersetup{pageanchor=false}\maketitle\hypersetup{pageanchor=true}
\tableofcontents`;
}

/** Takes the first heading of the highest level out of the cells, since code or a badge may stand above it. */
function takeTitle(nodes: Node[]): Node | undefined {
  for (const [i, node] of nodes.entries()) {
    if (node.kind !== "element") continue;
    if (node.tag === "h1") return nodes.splice(i, 1)[0];
    const found = node.tag === "section" ? takeTitle(node.children) : undefined;
    if (found) return found;
  }
  return undefined;
}
