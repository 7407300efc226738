import type { Token } from "markdown-it";
import { percentDecoded } from "../addresses.ts";
import { embeddedNodes } from "../cells/cells.ts";
import { formulaNode } from "../cells/formula.ts";
import { markupNodes } from "../cells/markup.ts";
import { alignment, append, element, HEADINGS, type Node, plainText, TAGS, text } from "../nodes.ts";
import { imageLayout } from "../pictures.ts";
import type { Scope } from "../view/notebook-view.ts";
import { pictureAt } from "../view/images.ts";
import { linkNode } from "../view/links.ts";
import { jupyterId } from "../view/targets.ts";
import { admonition } from "./admonitions.ts";
import { type Attributes, pandocAttributes } from "./directive-parts.ts";
import { fenceNodes } from "./directives.ts";
import { TRAILING_ATTRIBUTES } from "./pandoc-syntax.ts";
import { captioned, divNodes, pandocCitationNodes, spanNodes } from "./pandoc.ts";
import { roleNodes } from "./roles.ts";

const DEEPEST = 100;

/** Turns markdown-it's flat list of tokens into a tree. */
export async function proseNodes(tokens: readonly Token[], scope: Scope): Promise<Node[]> {
  const open: { token: Token; siblings: Node[]; names: string[] }[] = [];
  let nodes: Node[] = [];
  /** Those of the `(name)=` lines that wait for a heading. */
  let names: string[] = [];
  let flattened = 0;
  const anchors = (): Node[] =>
    names.splice(0).map((name) => element("span", [], { id: scope.view.targets.add(name) }));
  for (const token of tokens) {
    if (token.type === "target") {
      names.push(token.content);
      continue;
    }
    if (token.type !== "heading_open") append(nodes, anchors());
    if (token.nesting === 0) {
      append(nodes, await leafNodes(token, scope));
    } else if (token.nesting === 1 ? open.length >= DEEPEST : flattened > 0) {
      flattened += token.nesting;
    } else if (token.nesting === 1) {
      open.push({ token, siblings: nodes, names });
      nodes = [];
      names = [];
    } else {
      const parent = open.pop();
      if (!parent) continue;
      const table = parent.token.type === "paragraph_open" ? captionedTable(parent.siblings, nodes, scope) : undefined;
      append(parent.siblings, table ?? parentNodes(parent.token, nodes, parent.names, scope));
      nodes = parent.siblings;
    }
  }
  append(nodes, anchors());
  return nodes;
}

async function leafNodes(token: Token, scope: Scope): Promise<Node[]> {
  const { content } = token;
  switch (token.type) {
    case "inline":
      return proseNodes(token.children ?? [], scope);
    case "softbreak":
      return [text("\n")];
    case "hardbreak":
      return [element("br", [])];
    case "hr":
      return [element("hr", [])];
    case "code_inline":
      return [{ kind: "literal", text: content }];
    case "code_block":
      return [{ kind: "code", text: content.trimEnd(), language: "" }];
    case "fence":
      return fenceNodes(token.info, content, scope);
    case "html_inline":
    case "html_block":
      return markupNodes(content, scope, "prose");
    case "maths_inline":
      return [formulaNode(content, "inline", scope)];
    case "maths_display":
      return [formulaNode(content, "display", scope, token.info || undefined)];
    case "role":
      return roleNodes(token.info, content, scope);
    case "div":
      return divNodes(token.info, content, scope);
    case "span":
      return spanNodes(token.info, content, scope);
    case "citation":
      return pandocCitationNodes(content, scope);
    case "image":
      return imageNodes(token, scope);
    case "footnote_ref": {
      const { name, number } = footnote(token, scope);
      return [element("sup", [linkNode(`#${name}`, [text(String(number))], scope)])];
    }
    default:
      return content === "" ? [] : [text(content)];
  }
}

async function imageNodes(token: Token, scope: Scope): Promise<Node[]> {
  const address = token.attrGet("src") ?? "";
  if (address.startsWith("#")) return embeddedNodes(percentDecoded(address), ["output"], scope);
  const title = token.attrGet("title") ?? undefined;
  const { id, values } = pandocAttributes(token.info);
  const picture = await pictureAt(address, scope);
  const layout = imageLayout({ alt: token.content, ...values }, picture);
  const image: Node = { kind: "image", source: picture ?? address, ...layout, title };
  return [id?.startsWith("fig-") ? captioned([image], await scope.inline(token.content), id, scope) : image];
}

function parentNodes(token: Token, children: Node[], names: readonly string[], scope: Scope): Node[] {
  const { targets } = scope.view;
  if (token.type === "link_open") {
    return [linkNode(token.attrGet("href") ?? "", children, scope, token.attrGet("title") ?? undefined)];
  }
  if (token.type === "footnote_reference_open") {
    const { name, number } = footnote(token, scope);
    firstLine(children).unshift(element("sup", [text(String(number))]), text(" "));
    return [element("section", children, { classes: "nb-footnote", id: targets.addUnlabelled(name) })];
  }
  const tag = TAGS.find((each) => each === token.tag);
  if (!tag || token.hidden) return children;
  const level = HEADINGS.findIndex((each) => each === tag) + 1;
  if (level > 0) {
    const own = takeAttributes(children)?.id ?? [];
    const title = plainText(children).trim();
    const id = targets.addHeading(level, title, names.concat(own));
    return [element(tag, [...jupyterAnchor(title, id, scope), ...children], { id })];
  }
  if (tag === "p" && children.length === 1 && children[0]?.kind === "figure") return children;
  const alert = tag === "blockquote" && takeMarker(children, /^\[!(note|tip|important|warning|caution)\]/i);
  if (alert) return [admonition(alert.toLowerCase(), children)];
  const task = tag === "li" && takeMarker(children, /^\[([ xX])\] /);
  if (task) firstLine(children).unshift(text(task === " " ? "☐ " : "☑ "));
  const start = token.attrGet("start");
  const align = alignment(token.attrGet("style")?.replace("text-align:", ""));
  const classes = task ? "nb-task" : undefined;
  return [element(tag, children, { align, classes, start: start === null ? undefined : Number(start) })];
}

/** Links from other pages, and from trusted HTML, reach a heading by Jupyter's id for it too. */
function jupyterAnchor(title: string, ownId: string, { view: { options } }: Scope): Node[] {
  const id = jupyterId(title);
  const isNeeded = options.target === "html" && options.purpose === "reading" && id !== "" && id !== ownId;
  return isNeeded ? [element("span", [], { id })] : [];
}

/** Pandoc's `: Caption {#tbl-name}` below a table. The table is taken off the end of `above`. */
function captionedTable(above: Node[], paragraph: Node[], scope: Scope): Node[] | undefined {
  const last = above.at(-1);
  if (last?.kind !== "element" || last.tag !== "table" || !takeMarker(paragraph, /^(:|Table:) /)) return undefined;
  const id = takeAttributes(paragraph)?.id;
  const numbered = scope.view.targets.addCaptioned("Table", id, plainText(paragraph));
  return [{ kind: "figure", children: above.splice(-1), caption: paragraph, captionAt: "top", ...numbered }];
}

function firstLine(children: Node[]): Node[] {
  const [first] = children;
  return first?.kind === "element" && first.tag === "p" ? first.children : children;
}

/** Removes a marker from the start of a block, and returns its first group. */
function takeMarker(children: Node[], marker: RegExp): string | undefined {
  const line = firstLine(children);
  const start = line[0]?.kind === "text" ? line[0].text : "";
  const match = marker.exec(start);
  if (match) line[0] = text(start.slice(match[0].length));
  return match?.[1];
}

/** Removes Pandoc's attributes from the end of a heading or a caption. */
function takeAttributes(children: Node[]): Attributes | undefined {
  const last = children.at(-1);
  const match = last?.kind === "text" ? TRAILING_ATTRIBUTES.exec(last.text) : null;
  if (match) children[children.length - 1] = text(match.input.slice(0, match.index).trimEnd());
  return match ? pandocAttributes(match[0]) : undefined;
}

function footnote(token: Token, { view: { footnotes } }: Scope): { name: string; number: number } {
  const { label } = token.meta as { label: string };
  const number = footnotes.get(label) ?? footnotes.size + 1;
  footnotes.set(label, number);
  return { name: `footnote-${number}`, number };
}
