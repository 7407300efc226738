import path from "node:path";
import { embeddedNodes, rawNodes } from "../cells/cells.ts";
import { workListNode } from "../cells/citations.ts";
import { formulaNode } from "../cells/formula.ts";
import { evaluatedNodes, gluedNodes, type Paste } from "../cells/glue.ts";
import { csvRows, tableOf } from "../cells/tables.ts";
import { isKnownLanguage } from "../highlight.ts";
import { enclosed, readTex } from "../maths/tex.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { alignment, type Box, element, type Node, plainText, standIn, type Tag, text } from "../nodes.ts";
import { imageLayout } from "../pictures.ts";
import type { Scope } from "../view/notebook-view.ts";
import { pictureAt } from "../view/images.ts";
import { linkNode, pageLink } from "../view/links.ts";
import { byName } from "../words.ts";
import { admonition, toneOf } from "./admonitions.ts";
import { type Directive, directiveOf, lineSelection } from "./directive-parts.ts";
import { contentsNode, executionTable, toctreeNode } from "./overviews.ts";

type Use = Directive & { readonly options: NonNullable<Directive["options"]>; readonly scope: Scope };
type Handler = (use: Use) => Node[] | Promise<Node[]>;

const HANDLERS = byName<Handler>({
  "admonition dropdown toggle card grid-item-card topic sidebar margin aside tab-item tabbed": box,
  "exercise solution": box,
  "container div grid grid-item tab-set compound panels": ({ scope, body }) => scope.blocks(body),
  glossary,
  "epigraph pull-quote highlights": async ({ scope, body }) => [element("blockquote", await scope.blocks(body))],
  rubric: async ({ scope, argument }) => [element("p", [element("strong", await scope.inline(argument))])],
  "code code-block sourcecode": (use) => listing(use.body, use.argument, use),
  "code-cell": (use) => {
    use.scope.warn(SAY.nestedCell);
    return listing(use.body, use.argument || use.scope.view.language, use);
  },
  "eval-rst": ({ scope, body }) => rawNodes(body, "reStructuredText", scope),
  mermaid: async (use) => diagram((use.argument ? (await included(use))?.text : use.body) ?? "", use.scope),
  literalinclude: async (use) =>
    listing((await included(use))?.text, use.options.language ?? path.extname(use.argument).slice(1), use),
  include: async (use) => {
    const found = await included(use);
    return "literal" in use.options || !found
      ? listing(found?.text, "", use)
      : use.scope.blocks(found.text, found.folder);
  },
  math: ({ scope, argument, body, options }) => [
    formulaNode(asLines(`${argument}\n${body}`.trim()), "display", scope, options.label ?? options.name),
  ],
  image,
  figure: async (use) => figure(await image({ ...use, options: { ...use.options, align: "" } }), use),
  "figure-md": async (use) => {
    const blocks = use.body.split(/\n\s*\n/);
    const options = { name: use.argument, ...use.options };
    return figure(await use.scope.blocks(blocks[0] ?? ""), { ...use, options, body: blocks.slice(1).join("\n\n") });
  },
  table: async (use) => titledTable(await use.scope.blocks(use.body), use),
  "list-table": listTable,
  "csv-table": csvTable,
  raw: ({ scope, argument, body }) => rawNodes(body, argument, scope),
  only: ({ scope, argument, body }) =>
    argument.includes(scope.view.options.target) === argument.startsWith("not ") ? [] : scope.blocks(body),
  // The page has a table of contents of its own, and index entries show nothing where they stand.
  "contents index": () => [],
  toctree: ({ scope, body }) => [toctreeNode(body, scope)],
  tableofcontents: ({ scope }) => [contentsNode(scope)],
  "nb-exec-table": ({ scope }) => [executionTable(scope)],
  bibliography: ({ scope, options }) => {
    const cited = /docname in docnames/.test(options.filter ?? "") ? "on its page" : "anywhere";
    return [workListNode("all" in options ? "or not" : cited, scope)];
  },
  footbibliography: ({ scope }) => [workListNode("on its page", scope)],
  embed: ({ scope, argument, options }) => {
    const parts = (["input", "output"] as const).filter((part) => !isOn(options[`remove-${part}`]));
    return embeddedNodes(argument, parts, scope);
  },
  "glue glue: glue:any": (use) => glued(use, { as: "any", layout: "display" }),
  "glue:md": (use) => glued(use, { as: "md", layout: "display" }),
  "glue:math": (use) => glued(use, { as: "math", layout: "display", label: use.options.label ?? use.options.name }),
  "glue:figure": async (use) => figure(laidOut(await glued(use, { as: "any", layout: "display" }), use), use),
  eval: evaluated,
  "eval:figure": async (use) => figure(laidOut(await evaluated(use), use), use),
});

const handlerOf = (name: string): Handler | undefined =>
  (toneOf(name) ?? name.startsWith("prf:")) ? box : HANDLERS.get(name);

export const isDirective = (name: string): boolean => handlerOf(name) !== undefined;

/** A fenced block: a directive, or else code. */
export async function fenceNodes(info: string, content: string, scope: Scope): Promise<Node[]> {
  const directive = directiveOf(info, content);
  if (!directive) {
    const raw = /^\{=(\w+)\}$/.exec(info.trim())?.[1];
    if (raw) return rawNodes(content, raw, scope);
    const language = /\w[\w#+.-]*/.exec(info)?.[0] ?? "";
    if (language === "mermaid") return diagram(content, scope);
    return [
      language === "math"
        ? formulaNode(content, "display", scope)
        : { kind: "code", text: content.trimEnd(), language },
    ];
  }
  const { name, options } = directive;
  if (!options) scope.warn(SAY.badOptions(name));
  const handler = handlerOf(name);
  if (handler) return handler({ ...directive, options: options ?? {}, scope });
  const code: Node = { kind: "code", text: content.trimEnd(), language: name };
  // R Markdown and Quarto name a language in braces.
  if (isKnownLanguage(name)) return [code];
  scope.warn(SAY.unknownDirective(name));
  const named = anchor({ ...directive, options: options ?? {}, scope });
  return [...named, { kind: "box", tone: "plain", title: [text(info.trim())], children: [code] }];
}

/** Without a script to draw it, its source is shown. */
function diagram(source: string, scope: Scope): Node[] {
  if (scope.isLive) return [{ kind: "chart", library: "mermaid", source: JSON.stringify(source) }];
  scope.warnOfTrust(SAY.leftOut("a Mermaid diagram"));
  return [
    standIn("Left out: a Mermaid diagram", "display"),
    { kind: "code", text: source.trimEnd(), language: "mermaid" },
  ];
}

/** Sphinx aligns the lines of a `math` directive, and starts a new one at a blank line. */
function asLines(tex: string): string {
  const lines = tex.split(/\n\s*\n/);
  const hasLines = lines.length > 1 || readTex(tex).includes("&");
  return hasLines && !tex.startsWith("\\begin") ? enclosed("aligned", lines.join("\\\\")) : tex;
}

/** A term stands at the margin, and what it means below it, indented or behind a colon. */
async function glossary({ body, scope }: Use): Promise<Node[]> {
  const nodes: Node[] = [];
  for (const entry of body.split(/\n(?=[^\s:])/)) {
    const [term = "", ...lines] = entry.trim().split("\n");
    const id = scope.view.targets.add(`term-${term}`, { title: term });
    const meaning = lines.map((line) => line.replace(/^:?\s{0,4}/, "")).join("\n");
    nodes.push(element("p", [element("strong", await scope.inline(term))], { id }));
    if (meaning !== "") nodes.push(element("blockquote", await scope.blocks(meaning)));
  }
  return nodes;
}

const isOn = (flag: string | undefined): boolean => flag !== undefined && flag.toLowerCase() !== "false";

function anchor({ options, scope }: Use, title?: string): Node[] {
  const name = options.name ?? options.label;
  return name ? [element("span", [], { id: scope.view.targets.add(name, { title }) })] : [];
}

async function box(use: Use): Promise<Node[]> {
  const { name, argument, options, body, scope } = use;
  const classes = (options.class ?? "").split(" ");
  const folds = ["dropdown", "toggle", "tab-item"].includes(name) || classes.includes("dropdown");
  const state = isOn(options.open) || name === "tab-item" ? "open" : "closed";
  let made: Box;
  if (/^version|^deprecated$/.test(name)) {
    made = admonition(name, await scope.blocks(body));
    made.title.push(text(` ${argument}`));
  } else if (toneOf(name)) {
    made = admonition(name, await scope.blocks(`${argument}\n${body}`));
  } else {
    const tone = classes.map(toneOf).find(Boolean) ?? (name === "admonition" ? "note" : "plain");
    const title = await scope.inline(boxTitle(name, argument) || (folds ? "Details" : ""));
    made = { kind: "box", tone, title, children: await scope.blocks(body) };
  }
  for (const key of IMAGES_OF_A_CARD) if (options[key]) scope.warn(SAY.leftOut(`a card's :${key}:`));
  const linked = options.link ? withLink(made, options.link, use) : made;
  return [...anchor(use, plainText(made.title)), folds ? { ...linked, state } : linked];
}

const IMAGES_OF_A_CARD = ["img-top", "img-bottom", "img-background"];

/** A card's title is its link. Without one, the link reads as what it leads to. */
function withLink(card: Box, target: string, { options, scope }: Use): Box {
  const type = options["link-type"];
  if (type === "doc")
    return { ...card, title: [pageLink(target, card.title.length > 0 ? card.title : undefined, scope)] };
  return { ...card, title: [linkNode(type === "ref" ? `#${target}` : target, card.title, scope)] };
}

/** A theorem or an exercise says what it is. */
function boxTitle(name: string, argument: string): string {
  const kind = /^(?:prf:(\w+)|(exercise|solution))$/.exec(name)?.slice(1).join("");
  if (!kind) return argument;
  return kind.charAt(0).toUpperCase() + kind.slice(1) + (argument && ` (${argument})`);
}

async function listing(source: string | undefined, language: string, use: Use): Promise<Node[]> {
  if (source === undefined) return [standIn(`Not included: ${use.argument}`, "display")];
  const { options, scope } = use;
  const first = options["lineno-start"] ?? options["number-lines"] ?? (isOn(options.linenos) ? "1" : undefined);
  const numberedFrom = first === undefined ? undefined : parseInt(first) || 1;
  const emphasised = options["emphasize-lines"] ? lineSelection(options["emphasize-lines"]) : undefined;
  const code: Node = { kind: "code", text: source.trimEnd(), language, numberedFrom, emphasised };
  if (!options.caption) return [...anchor(use), code];
  const caption = await scope.inline(options.caption);
  return [...anchor(use, plainText(caption)), { kind: "figure", children: [code], caption, captionAt: "top" }];
}

async function included(
  { argument, options, scope }: Use,
  name = argument,
): Promise<{ text: string; folder: string } | undefined> {
  const found = scope.mayInsert() ? await scope.read(name) : undefined;
  if (!found) return undefined;
  let lines = new TextDecoder().decode(found.bytes).split(/\r?\n/);
  const isChosen = options.lines ? lineSelection(options.lines) : () => true;
  lines = lines.filter((_, i) => isChosen(i + 1));
  const find = (marker: string | undefined): number => (marker ? lines.findIndex((line) => line.includes(marker)) : -1);
  lines = lines.slice(Math.max(find(options["start-after"]) + 1, find(options["start-at"])));
  const before = find(options["end-before"]);
  lines = lines.slice(0, before >= 0 ? before : find(options["end-at"]) + 1 || undefined);
  return { text: lines.join("\n"), folder: path.dirname(found.file) };
}

async function image(use: Use): Promise<Node[]> {
  const { name, argument, options, scope } = use;
  if (argument.startsWith("#")) return laidOut(await embeddedNodes(argument, ["output"], scope), use);
  const picture = await pictureAt(argument, scope);
  const shown: Node = { kind: "image", source: picture ?? argument, ...imageLayout(options, picture) };
  const line = element("p", [options.target ? linkNode(options.target, [shown], scope) : shown]);
  return name === "image" ? [...anchor(use), line] : [line];
}

/** Applies a directive's image options to the images among outputs. */
function laidOut(nodes: readonly Node[], use: Use): Node[] {
  return nodes.map((node) => {
    if (node.kind === "element") return { ...node, children: laidOut(node.children, use) };
    if (node.kind !== "image" || typeof node.source === "string") return node;
    const { alt = node.alt, classes = node.classes, ...size } = imageLayout(use.options, node.source);
    return { ...node, alt, classes, ...((size.width ?? size.height) ? size : {}) };
  });
}

async function figure(children: Node[], { options, body, scope }: Use): Promise<Node[]> {
  const blocks = await scope.blocks(body);
  const [first, ...legend] = blocks;
  const isParagraph = first?.kind === "element" && first.tag === "p";
  const title = isParagraph ? first.children : [];
  const numbered = scope.view.targets.addCaptioned("Figure", options.name ?? options.label, plainText(title));
  const caption = isParagraph ? [...title, ...legend] : blocks;
  const align = alignment(options.align) ?? "center";
  return [{ kind: "figure", children, caption, captionAt: "bottom", align, ...numbered }];
}

async function titledTable(children: Node[], { argument, options, scope }: Use): Promise<Node[]> {
  const caption = await scope.inline(argument);
  const numbered = scope.view.targets.addCaptioned("Table", options.name ?? options.label, plainText(caption));
  return [{ kind: "figure", children, caption, captionAt: "top", ...numbered }];
}

async function listTable(use: Use): Promise<Node[]> {
  const within = (nodes: readonly Node[], tag: Tag): Node[][] =>
    nodes.flatMap((node) => (node.kind === "element" && node.tag === tag ? [node.children] : []));
  const items = (nodes: readonly Node[]): Node[][] => within(within(nodes, "ul").flat(), "li");
  const blocks = await use.scope.blocks(use.body);
  const rows = items(blocks).map(items);
  const isTable = rows.length > 0 && rows.every((row) => row.length > 0);
  return titledTable(isTable ? [tableOf(rows, Number(use.options["header-rows"]) || 0)] : blocks, use);
}

async function csvTable(use: Use): Promise<Node[]> {
  const { options, body, scope } = use;
  const source = options.file ? ((await included(use, options.file))?.text ?? "") : body;
  const header = options.header ? `${options.header}\n` : "";
  const rows: Node[][][] = [];
  // Docutils allows a space between a comma and the quote that opens a field.
  const csv = (header + source).replaceAll(', "', ',"');
  for (const row of csvRows(csv, options.delim === "tab" ? "\t" : options.delim)) {
    const cells: Node[][] = [];
    for (const cell of row) cells.push(await scope.inline(cell.trim()));
    rows.push(cells);
  }
  return titledTable([tableOf(rows, (Number(options["header-rows"]) || 0) + (header ? 1 : 0))], use);
}

function glued({ argument, options, scope }: Use, paste: Paste): Promise<Node[]> {
  return gluedNodes(options.doc ? `${options.doc}::${argument}` : argument, paste, scope);
}

function evaluated({ argument, scope }: Use): Promise<Node[]> {
  return evaluatedNodes(argument, { as: "any", layout: "display" }, scope);
}
