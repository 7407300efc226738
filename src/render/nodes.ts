import type { ChartLibrary } from "../config/render-settings.ts";
import type { Parsed } from "./maths/parsed.ts";

export type Target = "html" | "latex";

/** What a notebook shows, with every rule applied. The HTML and LaTeX writers only spell it out. */
export type Node =
  | { readonly kind: "text" | "literal"; readonly text: string }
  | Element
  | Link
  | Code
  | Terminal
  | Maths
  | Image
  | Markup
  | Box
  | Fold
  | Figure
  | CodeCell
  | Chart
  | { readonly kind: "latex"; readonly source: string }
  | { readonly kind: "script"; readonly code: string }
  | { readonly kind: "widget"; readonly view: string };

export const HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"] as const;

export const TAGS = [
  ...HEADINGS,
  ...(["p", "blockquote", "ul", "ol", "li", "hr", "br", "table", "thead", "tbody", "tr", "th", "td"] as const),
  ...(["em", "strong", "s", "u", "sub", "sup", "kbd", "abbr", "span", "section"] as const),
];
export type Tag = (typeof TAGS)[number];

export type Alignment = "left" | "center" | "right";

export interface Element {
  readonly kind: "element";
  readonly tag: Tag;
  readonly children: Node[];
  readonly id?: string | undefined;
  readonly classes?: string | undefined;
  readonly title?: string | undefined;
  readonly align?: Alignment | undefined;
  /** The first number of a list. */
  readonly start?: number | undefined;
  /** How many a table's cell spans. */
  readonly columns?: number | undefined;
  readonly rows?: number | undefined;
  /** The number of the notebook's cell that it is. */
  readonly cell?: number | undefined;
}

/** A link is completed once all targets are known. Without an address it is plain text. */
export interface Link {
  readonly kind: "link";
  href: string | undefined;
  children: Node[];
  readonly title?: string | undefined;
  /** The name under which a browser saves what `href` holds. */
  readonly download?: string | undefined;
}

export interface Code {
  readonly kind: "code";
  readonly text: string;
  readonly language: string;
  /** The number of the first line, if lines are numbered. */
  readonly numberedFrom?: number | undefined;
  readonly emphasised?: ((line: number) => boolean) | undefined;
}

/** Text as a program printed it, with its escape sequences. */
export interface Terminal {
  readonly kind: "terminal";
  readonly text: string;
  readonly origin: "stdout" | "stderr" | "result" | "error";
}

export interface Maths {
  readonly kind: "maths";
  readonly tex: string;
  readonly layout: "inline" | "display";
  /** What KaTeX made of it for the document, or nothing if it is not valid. */
  typeset: { readonly html: string } | { readonly tree: readonly Parsed[] } | undefined;
  readonly ids: readonly string[];
  readonly number?: string | undefined;
}

/** What a script on the page draws. */
export interface Chart {
  readonly kind: "chart";
  readonly library: ChartLibrary;
  /** JSON. */
  readonly source: string;
}

export interface Picture {
  readonly mime: string;
  readonly bytes: Buffer;
}

export interface ImageLayout {
  readonly alt?: string | undefined;
  /** CSS lengths. */
  readonly width?: string | undefined;
  readonly height?: string | undefined;
  readonly align?: Alignment | undefined;
  readonly classes?: string | undefined;
  readonly title?: string | undefined;
}

export interface Image extends ImageLayout {
  readonly kind: "image";
  /** A string is the address of an image that is not at hand. */
  readonly source: Picture | string;
}

/** HTML that has not been sanitised. One node may open an element that a later sibling closes. */
export interface Markup {
  readonly kind: "html";
  readonly html: string;
  /** Finds the image that a `src` names. */
  readonly picture: (address: string) => Picture | undefined;
  /** Gives the address that an `href` should have. */
  readonly address: (href: string) => string | undefined;
}

export interface Box {
  readonly kind: "box";
  readonly tone: "note" | "tip" | "warning" | "danger" | "plain";
  readonly title: Node[];
  readonly children: Node[];
  readonly state?: "open" | "closed" | undefined;
}

/** A part of a cell that a tag hides. */
export interface Fold {
  readonly kind: "fold";
  readonly show: string;
  readonly hide: string;
  readonly children: Node[];
}

export interface Figure {
  readonly kind: "figure";
  readonly children: Node[];
  readonly caption: Node[];
  readonly captionAt: "top" | "bottom";
  readonly id?: string | undefined;
  /** Such as "Figure 2". */
  readonly label?: string | undefined;
  readonly align?: Alignment | undefined;
}

export interface CodeCell {
  readonly kind: "input" | "outputs";
  readonly children: Node[];
  readonly count?: number | undefined;
  readonly scrolls?: boolean;
}

export const text = (value: string): Node => ({ kind: "text", text: value });

export function element(tag: Tag, children: Node[], more: Omit<Element, "kind" | "tag" | "children"> = {}): Element {
  return { kind: "element", tag, children, ...more };
}

export function plainText(nodes: readonly Node[]): string {
  const of = (node: Node): string => {
    if ("text" in node) return node.text;
    if ("children" in node) return plainText(node.children);
    return node.kind === "maths" ? node.tex : "";
  };
  return nodes.map(of).join("");
}

export function alignment(value: unknown): Alignment | undefined {
  return value === "left" || value === "center" || value === "right" ? value : undefined;
}

/** Like `push(...nodes)`, for any number of them. */
export function append(list: Node[], nodes: readonly Node[]): void {
  for (const node of nodes) list.push(node);
}

/** Stands where something is left out. */
export function standIn(words: string, layout: Maths["layout"]): Node {
  const note = element("span", [text(words)], { classes: "nb-absent" });
  return layout === "inline" ? note : element("p", [note]);
}
