import { createHash } from "node:crypto";
import { attributesOf, piecesOf } from "../html/pieces.ts";
import { entitiesDecoded } from "../markdown/syntax.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import {
  type Element,
  type Figure,
  type Image,
  type Link,
  type Markup,
  type Maths,
  type Node,
  plainText,
  type Tag,
} from "../nodes.ts";
import type { NotebookView } from "../view/notebook-view.ts";
import { Formulae } from "./formulae.ts";
import { codeLatex, escaped, terminalLatex, typed } from "./text.ts";

const HEADINGS: Partial<Record<Tag, string>> = {
  h1: "section",
  h2: "subsection",
  h3: "subsubsection",
  h4: "paragraph",
  h5: "paragraph",
  h6: "paragraph",
};

const STYLES: Partial<Record<Tag, string>> = {
  em: "emph",
  strong: "textbf",
  s: "nbstruck",
  u: "underline",
  sub: "textsubscript",
  sup: "textsuperscript",
  kbd: "texttt",
};

// LaTeX refuses to nest lists and quotations more deeply.
const DEEPEST_LIST = 4;
const WIDEST_PLAIN_TABLE = 80;

/** Spells nodes as LaTeX, and collects the images that it names. */
export class LatexWriter {
  /** By their paths from the document. */
  readonly images = new Map<string, Uint8Array>();
  readonly #view: NotebookView;
  readonly #folder: string;
  readonly #formulae: Formulae;
  #room: "line" | "page" = "page";
  #lists = 0;

  constructor(view: NotebookView, imageFolder: string) {
    this.#view = view;
    this.#folder = imageFolder;
    this.#formulae = new Formulae(view.options.trust ?? false);
  }

  write(nodes: readonly Node[]): string {
    return nodes.map((node) => this.#one(node)).join("");
  }

  /** For a heading, a table's cell or a command's argument, where no paragraph or display may stand. */
  #line(nodes: readonly Node[]): string {
    const room = this.#room;
    this.#room = "line";
    const latex = this.write(nodes).replace(/\n\s*\n/g, " ");
    this.#room = room;
    return latex;
  }

  #one(node: Node): string {
    switch (node.kind) {
      case "text":
        return escaped(node.text);
      case "literal":
        return `\\texttt{${typed(node.text)}}`;
      case "element":
        return anchor(node.id) + this.#element(node);
      case "link":
        return this.#link(node);
      case "code":
      case "terminal":
        if (this.#room === "line") return this.#one({ kind: "literal", text: node.text });
        return node.kind === "code" ? codeLatex(node) : terminalLatex(node);
      case "maths":
        return anchor(node.id) + this.#maths(node);
      case "image":
        return this.#image(node);
      case "html":
        return this.#html(node);
      case "latex":
        return `\n\n${node.source}\n\n`;
      case "box": {
        const title = `\\textbf{\\textcolor{nb${node.tone}}{${this.#line(node.title)}}}\n\n`;
        return this.#list("quote", () => title + this.write(node.children));
      }
      case "figure":
        return this.#figure(node);
      case "fold":
      case "input":
      case "outputs":
        return this.write(node.children);
      case "script":
      case "widget":
        return "";
    }
  }

  #element({ tag, children, start }: Element): string {
    const heading = HEADINGS[tag];
    const style = STYLES[tag];
    const isLine = this.#room === "line";
    if (style) return `\\${style}{${this.#line(children)}}`;
    // A sectioning command would end the item of a list.
    if (heading && this.#lists > 0) return `\n\n\\textbf{${this.#line(children)}}\n\n`;
    if (heading && !isLine) return `\n\n\\${heading}*{${this.#line(children)}}\n\n`;
    switch (tag) {
      case "br":
        return isLine ? " " : "\\leavevmode\\newline\n";
      case "hr":
        return "\n\n\\noindent\\rule{\\linewidth}{.4pt}\n\n";
      case "blockquote":
        return this.#list("quote", () => this.write(children));
      case "ul":
      case "ol":
        return this.#list("itemize", (isList) => {
          const label = (i: number): string => (tag === "ol" ? `${(start ?? 1) + i}.` : "\\textbullet");
          const item = (i: number): string => (isList ? `\n\\item[${label(i)}] ` : `\n\n${label(i)}\\ `);
          return children.map((child, i) => item(i) + this.#one(child)).join("");
        });
      case "table":
        return isLine ? escaped(plainText(children)) : this.#table(children);
      case "span":
      case "abbr":
      case "li":
        return this.write(children);
      default:
        return `\n\n${this.write(children)}\n\n`;
    }
  }

  #list(name: string, content: (isList: boolean) => string): string {
    if (this.#lists >= DEEPEST_LIST || this.#room === "line") return content(false);
    this.#lists++;
    const latex = `\n\\begin{${name}}\n${content(true)}\n\\end{${name}}\n`;
    this.#lists--;
    return latex;
  }

  #table(parts: readonly Node[]): string {
    const inside = (nodes: readonly Node[]): Element[] => nodes.filter((node) => node.kind === "element");
    const groups = inside(parts).map((part) => inside(part.children).map((row) => inside(row.children)));
    const columns: { width: number; align: string }[] = [];
    for (const row of groups.flat()) {
      row.forEach(({ children, align = "left" }, i) => {
        columns[i] = { width: Math.max(columns[i]?.width ?? 4, Math.min(plainText(children).length, 60)), align };
      });
    }
    if (columns.length === 0) return "";
    const total = columns.reduce((sum, { width }) => sum + width + 3, 0);
    const spec = columns.map(({ width, align }) =>
      total <= WIDEST_PLAIN_TABLE
        ? align.charAt(0)
        : `p{\\dimexpr${((width + 3) / total).toFixed(3)}\\linewidth-2\\tabcolsep}`,
    );
    const cell = ({ tag, children }: Element): string => `${tag === "th" ? "\\textbf" : ""}{${this.#line(children)}}`;
    const body = groups
      .map((rows) => rows.map((row) => `${row.map(cell).join(" & ")} \\\\\n`).join(""))
      .join("\\midrule\n");
    return `\n\n\\begin{longtable}[l]{${spec.join("")}}\n\\toprule\n${body}\\bottomrule\n\\end{longtable}\n\n`;
  }

  #link({ href, children }: Link): string {
    const label = this.#line(children);
    if (href === undefined) return label;
    if (href.startsWith("#")) return `\\hyperlink{${anchorName(href.slice(1))}}{${label}}`;
    const encode = (text: string): string => Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
    return `\\href{${href.replace(/[^\w:/?#@!&()*+,;=.%-]+/g, encode).replace(/[#%&]/g, "\\$&")}}{${label}}`;
  }

  #maths(node: Maths): string {
    const isValid = node.html !== undefined;
    const spelled = isValid ? this.#formulae.spell(node, this.#room) : undefined;
    if (spelled && "latex" in spelled) return spelled.latex;
    if (spelled) this.#view.warn(node.cell, SAY.notInLatex(spelled.foreign));
    return `\\texttt{${typed(node.tex)}}`;
  }

  #image({ source, alt, width, height, align }: Image): string {
    if (typeof source === "string") return `\\textit{${escaped(`[${alt || "image"}]`)}}`;
    const hash = createHash("sha256").update(source.bytes).digest("hex").slice(0, 16);
    const name = `${this.#folder}/${hash}.${source.mime.replace(/.*\//, "").replace("jpeg", "jpg")}`;
    this.images.set(name, source.bytes);
    const sizes = [
      width && `width=${length(width, "\\linewidth")}`,
      height && `height=${length(height, "\\textheight")}`,
    ];
    const image = `\\nbimage[${sizes.filter(Boolean).join()}]{${name}}`;
    return align && this.#room === "page" ? aligned(image, align) : image;
  }

  /** Of HTML in prose, the words, the breaks and the images are kept. */
  #html({ html, picture }: Markup): string {
    const parts = piecesOf(html).map((piece) => {
      if (piece.kind === "text") return escaped(entitiesDecoded(piece.html));
      if (piece.kind !== "open") return "";
      if (/^(br|p|div|tr|li|h\d|summary|figcaption)$/.test(piece.name)) return "\n\n";
      if (piece.name !== "img") return /^t[dh]$/.test(piece.name) ? "\\quad " : "";
      const attributes = attributesOf(piece);
      return this.#image({
        kind: "image",
        source: picture(attributes.get("src") ?? "") ?? "",
        alt: attributes.get("alt"),
      });
    });
    return parts.join("") + (html.endsWith("\n") ? "\n\n" : "");
  }

  /** Not a float: a notebook's figure belongs where its cell is. */
  #figure({ children, caption, captionAt, id, label, align = "left" }: Figure): string {
    const words = `{\\small ${label ? `\\textbf{${label}.} ` : ""}${this.#line(caption)}}`;
    const parts = [this.write(children).trim(), words];
    if (captionAt === "top") parts.reverse();
    if (this.#room === "line") return parts.join(" ");
    return aligned(anchor(id) + parts.join("\n\\par\\nopagebreak\n"), align);
  }
}

function aligned(latex: string, align: string): string {
  return `\n\n{${{ center: "\\centering", right: "\\raggedleft" }[align] ?? ""}\n${latex}\\par}\n\n`;
}

const anchorName = (id: string): string => id.replace(/[^a-z\d-]/gi, (character) => `.${character.charCodeAt(0)}`);

const anchor = (id: string | undefined): string => (id ? `\\hypertarget{${anchorName(id)}}{}` : "");

/** A CSS length for TeX, which has neither pixels nor per cents, and no length beyond a few metres. */
function length(css: string, whole: string): string {
  const number = Math.max(parseFloat(css), 0.1);
  if (css.endsWith("%")) return `${Math.min(number, 100) / 100}${whole}`;
  const points = { px: 0.75, pt: 1, pc: 12, in: 72, cm: 28.35, mm: 2.835, em: 11, ex: 5 }[css.slice(-2)] ?? 1;
  return `${Math.min(number * points, 2000).toFixed(1)}bp`;
}
