import { terminalText } from "../ansi.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import {
  type Element,
  element,
  type Figure,
  HEADINGS,
  type Image,
  type Link,
  type Maths,
  type Node,
  plainText,
  type Tag,
} from "../nodes.ts";
import type { NotebookView } from "../view/notebook-view.ts";
import { words } from "../words.ts";
import { lackingIn } from "./characters.ts";
import { BeyondTex, formulaLatex } from "./formulae.ts";
import { withHtmlRead } from "./html.ts";
import { imageLatex } from "./images.ts";
import { tableLatex } from "./table.ts";
import { codeLatex, escapedForTex, inParagraphs, terminalLatex, typed, wordsLatex } from "./text.ts";

const SECTIONS = words("chapter section subsection subsubsection paragraph");

const STYLES: Partial<Record<Tag, string>> = {
  em: "emph",
  strong: "textbf",
  sub: "textsubscript",
  sup: "textsuperscript",
  kbd: "texttt",
};
/** These make a box, which no line can break. */
const BOXING_STYLES: Partial<Record<Tag, string>> = { s: "nbstruck", u: "underline" };

// LaTeX refuses to nest lists and quotations more deeply, and TeX groups.
const DEEPEST_LIST = 4;
const DEEPEST = 60;
const FITS_A_PARAGRAPH = 2000;

export interface LatexPlace {
  readonly imageFolder: string;
  /** What a first-level heading is: 0 for a chapter, 1 for a section, and so on. */
  readonly topLevel: number;
}

/** Spells the nodes of one notebook as LaTeX, and collects the images that it names. */
export class LatexWriter {
  /** By their paths from the document. */
  readonly images = new Map<string, Uint8Array>();
  readonly #view: NotebookView;
  readonly #place: LatexPlace;
  #room: "line" | "page" = "page";
  #lists = 0;
  #depth = 0;
  #cell: number | undefined;

  constructor(view: NotebookView, place: LatexPlace) {
    this.#view = view;
    this.#place = place;
  }

  /** A whole notebook. */
  body(nodes: readonly Node[]): string {
    const latex = this.#all(nodes);
    const lacking = lackingIn(latex);
    if (lacking.length > 0) this.#view.warn(undefined, SAY.noFont(lacking), SAY.noFontAdvice);
    return latex;
  }

  #all(nodes: readonly Node[]): string {
    if (this.#depth >= DEEPEST) return escapedForTex(plainText(nodes));
    this.#depth++;
    const parts = withHtmlRead(nodes).map((node) => this.#one(node));
    this.#depth--;
    return parts.join("");
  }

  /** For a heading, a table's cell or a command's argument, where no paragraph or display may stand. */
  #line(nodes: readonly Node[]): string {
    const room = this.#room;
    this.#room = "line";
    const latex = this.#all(nodes).replace(/\s*\n\s*/g, " ");
    this.#room = room;
    return latex;
  }

  #one(node: Node): string {
    switch (node.kind) {
      case "text":
        return this.#room === "page" ? inParagraphs(node.text) : wordsLatex(node.text);
      case "literal":
        return `\\texttt{${typed(node.text)}}`;
      case "element":
        this.#cell = node.cell ?? this.#cell;
        return this.#element(node);
      case "link":
        return this.#link(node);
      case "code":
      case "terminal":
        if (this.#room === "line") return `\\texttt{${typed(terminalText(node.text))}}`;
        return node.kind === "code" ? codeLatex(node) : terminalLatex(node);
      case "maths":
        return node.ids.map(anchor).join("") + this.#maths(node);
      case "image":
        return this.#image(node);
      case "latex":
        return `\n\n${node.source}\n\n`;
      case "box": {
        const title = `\\textbf{\\textcolor{nb${node.tone}}{${this.#line(node.title)}}}\n\n`;
        return this.#list("quote", () => title + this.#all(node.children));
      }
      case "figure":
        return this.#figure(node);
      case "fold":
      case "input":
      case "outputs":
        return this.#all(node.children);
      // HTML has been read by now, and the others are made only for a page.
      case "html":
      case "script":
      case "widget":
      case "chart":
        return "";
    }
  }

  #element(node: Element): string {
    const { tag, children, id, classes } = node;
    const level = HEADINGS.findIndex((each) => each === tag);
    if (level >= 0) return this.#heading(level, node);
    const style = classes === "nb-absent" ? "textit" : STYLES[tag];
    const boxing = BOXING_STYLES[tag];
    if (classes === "nb-stale") return `\n\n\\textcolor{nbwarning}{${this.#line(children)}}\n\n`;
    if (style) return `\\${style}{${this.#line(children)}}`;
    if (!boxing) return anchor(id) + this.#block(node);
    const inBoxes = (words: string): string =>
      words.replace(/\S{1,40}|\s+/gu, (word) => (word.trim() === "" ? " " : `\\${boxing}{${escapedForTex(word)}}`));
    const styled = (child: Node): string => {
      if (child.kind === "text") return inBoxes(child.text);
      const inner = child.kind === "element" || child.kind === "link";
      return this.#line([inner ? { ...child, children: [element(tag, child.children)] } : child]);
    };
    return withHtmlRead(children).map(styled).join("");
  }

  #heading(level: number, { children, id, classes }: Element): string {
    const title = this.#line(children);
    const isOfDocument = classes === "nb-title" && !this.#view.options.book;
    if (isOfDocument) return `\n\n{\\LARGE\\raggedright ${anchor(id)}${title}\\par}\n\n`;
    // A sectioning command would end the item of a list.
    if (this.#lists > 0 || this.#room === "line") return `\n\n${anchor(id)}\\textbf{${title}}\n\n`;
    const name = SECTIONS[level + this.#place.topLevel] ?? "paragraph";
    // LaTeX runs the smallest heading into the next paragraph, and loses it if none follows.
    const end = name === "paragraph" ? "\\leavevmode" : "";
    return `\n\n\\${name}*{${anchor(id)}${title}}${end}\n\n`;
  }

  #block({ tag, children, start }: Element): string {
    switch (tag) {
      case "br":
        return this.#room === "line" ? " " : "\\leavevmode\\newline\n";
      case "hr":
        return "\n\n\\noindent\\rule{\\linewidth}{.4pt}\n\n";
      case "blockquote":
        return this.#list("quote", () => this.#all(children));
      case "ul":
      case "ol": {
        const items = children.filter((child) => child.kind !== "text" || child.text.trim() !== "");
        if (items.length === 0) return "";
        return this.#list("itemize", (isList) => {
          const label = (i: number): string => (tag === "ol" ? `${(start ?? 1) + i}.` : "\\textbullet");
          const item = (i: number): string => (isList ? `\n\\item[${label(i)}] ` : `\n\n${label(i)}\\ `);
          return items.map((child, i) => item(i) + this.#all([child])).join("");
        });
      }
      case "table":
        if (this.#room === "line") return this.#all(children);
        return tableLatex(children, { page: (nodes) => this.#all(nodes), line: (nodes) => this.#line(nodes) });
      case "span":
      case "abbr":
      case "li":
        return this.#all(children);
      default:
        return `\n\n${this.#all(children)}\n\n`;
    }
  }

  #list(name: string, content: (isList: boolean) => string): string {
    if (this.#lists >= DEEPEST_LIST || this.#room === "line") return content(false);
    this.#lists++;
    const latex = `\n\\begin{${name}}\n${content(true)}\n\\end{${name}}\n`;
    this.#lists--;
    return latex;
  }

  #link({ href, children, download }: Link): string {
    const label = this.#line(children.flatMap(withoutLinks));
    if (href === undefined || download !== undefined || label.trim() === "") return label;
    if (href.startsWith("#")) return `\\hyperlink{${anchorName(href.slice(1))}}{${label}}`;
    const encode = (text: string): string => Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
    return `\\href{${href.replace(/[^\w:/?#@!&()*+,;=.%-]+/g, encode).replace(/[#%&]/g, "\\$&")}}{${label}}`;
  }

  #maths(node: Maths): string {
    try {
      if (node.typeset && "tree" in node.typeset) return formulaLatex(node.typeset.tree, node, this.#room);
    } catch (error) {
      if (!(error instanceof BeyondTex)) throw error;
      this.#view.warn(this.#cell, SAY.badMaths(node.tex, error.message));
    }
    const isBlock = node.layout === "display" || node.tex.length > FITS_A_PARAGRAPH;
    return this.#one(
      isBlock ? { kind: "code", text: node.tex.trim(), language: "" } : { kind: "literal", text: node.tex },
    );
  }

  #image(image: Image): string {
    const { source, alt, align } = image;
    const standIn = `\\textit{${escapedForTex(`[${alt || "image"}]`)}}`;
    if (typeof source === "string") return standIn;
    const placed = imageLatex(source, image, this.#place.imageFolder);
    if (!placed) {
      this.#view.warn(this.#cell, SAY.unfitImage);
      return standIn;
    }
    this.images.set(placed.name, source.bytes);
    return align && this.#room === "page" ? aligned(placed.latex, align) : placed.latex;
  }

  /** Not a float: a notebook's figure belongs where its cell is. */
  #figure({ children, caption, captionAt, id, label, align = "left" }: Figure): string {
    const words = `{\\small ${label ? `\\textbf{${label}.} ` : ""}${this.#line(caption)}}`;
    const parts = [this.#all(children), words];
    if (captionAt === "top") parts.reverse();
    if (this.#room === "line") return anchor(id) + parts.join(" ");
    return aligned(anchor(id) + parts.join("\n\\par\\nopagebreak\n"), align);
  }
}

/** A PDF cannot have a link inside a link. */
function withoutLinks(node: Node): Node[] {
  if (node.kind === "link") return node.children.flatMap(withoutLinks);
  return [node.kind === "element" ? { ...node, children: node.children.flatMap(withoutLinks) } : node];
}

function aligned(latex: string, align: string): string {
  return `\n\n{${{ center: "\\centering", right: "\\raggedleft" }[align] ?? ""}\n${latex}\\par}\n\n`;
}

const anchorName = (id: string): string => id.replace(/[^a-z\d-]/gi, (character) => `.${character.charCodeAt(0)}`);

const anchor = (id: string | undefined): string => (id ? `\\hypertarget{${anchorName(id)}}{}` : "");
