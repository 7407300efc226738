// HTML from a notebook as nodes: its formulae typeset, its images at hand, and what will be left out named.
import { attributesOf, type Piece, piecesOf } from "../html/pieces.ts";
import { type Delimited, delimitedIn } from "../markdown/maths-syntax.ts";
import { entitiesDecoded } from "../markdown/syntax.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { element, type Node, type Picture, standIn } from "../nodes.ts";
import { textOfHtml } from "../text/html-text.ts";
import type { Scope } from "../view/notebook-view.ts";
import { pictureAt } from "../view/images.ts";
import { resolved } from "../view/links.ts";
import { jupyterId } from "../view/targets.ts";
import { formulaNode } from "./formula.ts";

const TAG = /<!--[^]*?(?:-->|$)|<\/?([a-z][\w:-]*)(?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*)?\/?>/gi;
/** MathJax does not look inside these. */
const VERBATIM = /^(script|style|noscript|textarea|select|title|template|pre|code|svg|math)$/;

/** In `data`, such as a table of prices, what is no valid formula is taken for the text that it is. */
export async function markupNodes(html: string, scope: Scope, origin: "prose" | "data"): Promise<Node[]> {
  const pieces = piecesOf(html);
  const pictures = new Map<string, Picture | undefined>();
  for (const source of imageSources(pieces)) pictures.set(source, await pictureAt(source, scope));
  const addresses = linksAndAnchors(pieces, scope);
  const markup = (part: string): Node => ({
    kind: "html",
    html: part,
    picture: (source) => pictures.get(source),
    address: (href) => addresses.get(href),
  });
  const nodes = [
    ...(origin === "prose" ? headingAnchors(html, scope) : []),
    ...(scope.isLive ? [] : leftOutNodes(pieces, scope)),
  ];
  let at = 0;
  for (const { start, end, tex, layout } of formulaeIn(html)) {
    if (origin === "data" && !scope.view.typesetter.accepts(entitiesDecoded(tex))) continue;
    nodes.push(markup(html.slice(at, start)), formulaNode(entitiesDecoded(tex), layout, scope));
    at = end;
  }
  return [...nodes, markup(html.slice(at))];
}

/** Notes the ids that links can lead to. The map gives the address for each `href`, once all pages are drawn. */
function linksAndAnchors(pieces: readonly Piece[], scope: Scope): Map<string, string | undefined> {
  const { view } = scope;
  const addresses = new Map<string, string | undefined>();
  for (const piece of pieces) {
    if (piece.kind !== "open" || !/(id|name|href)\s*=/i.test(piece.html)) continue;
    const attributes = attributesOf(piece);
    const isLink = piece.name === "a";
    for (const id of [attributes.get("id"), isLink && attributes.get("name")]) if (id) view.targets.addAnchor(id);
    const href = isLink ? (attributes.get("href") ?? attributes.get("xlink:href")) : undefined;
    if (href) view.later(() => addresses.set(href, resolved(href, scope)?.href));
  }
  return addresses;
}

/** Jupyter gives an id to a heading that is written as HTML, too. */
function headingAnchors(html: string, { view }: Scope): Node[] {
  const titles = [...html.matchAll(/<h([1-6])\b[^<>]*>(.{1,500}?)<\/h\1>/gis)].map(([, , inner = ""]) =>
    textOfHtml(inner),
  );
  return titles
    .filter(Boolean)
    .map(jupyterId)
    .map((id) => {
      view.targets.addAnchor(id);
      return element("span", [], { id: (view.options.idPrefix ?? "") + id });
    });
}

function imageSources(pieces: readonly Piece[]): Set<string> {
  const sources = pieces.flatMap((piece) => {
    if (piece.kind !== "open" || (piece.name !== "img" && piece.name !== "image")) return [];
    const attributes = attributesOf(piece);
    return (attributes.get("src") ?? attributes.get("href") ?? attributes.get("xlink:href") ?? "").trim();
  });
  return new Set(sources);
}

function formulaeIn(html: string): Delimited[] {
  if (!/\$|\\[([be]/.test(html)) return [];
  const found: Delimited[] = [];
  const tags = new RegExp(TAG);
  for (let at = 0; at < html.length;) {
    tags.lastIndex = at;
    const tag = tags.exec(html);
    for (const { start, end, ...formula } of delimitedIn(html.slice(at, tag?.index))) {
      found.push({ ...formula, start: at + start, end: at + end });
    }
    if (!tag) break;
    at = tags.lastIndex;
    const name = tag[1]?.toLowerCase() ?? "";
    const opens = !/^<\/|\/>$/.test(tag[0]);
    if (!opens || !(VERBATIM.test(name) || /(tex2jax|mathjax)_ignore/.test(tag[0]))) continue;
    const closer = new RegExp(`</${name}\\s{0,99}>`, "gi");
    closer.lastIndex = at;
    at = closer.exec(html) ? closer.lastIndex : html.length;
  }
  return found;
}

/** Warns of all that a page without scripts, or paper, cannot show. */
function leftOutNodes(pieces: readonly Piece[], scope: Scope): Node[] {
  const isPage = scope.view.options.target === "html";
  // A table is whole without the buttons that sort or export it.
  const hasTable = pieces.some((piece) => piece.kind === "open" && piece.name === "td");
  const kinds = new Set(pieces.flatMap((piece) => leftOutKind(piece, isPage) ?? []));
  if (hasTable) for (const kind of ["a script", "a control"]) kinds.delete(kind);
  return [...kinds].flatMap((kind) => {
    scope.warnOfTrust(SAY.leftOut(kind));
    // The sanitiser puts a link in the place of these.
    const isLinked = isPage && (kind === "an embedded page" || kind === "a recording");
    return isLinked ? [] : standIn(`Left out: ${kind}`, "inline");
  });
}

function leftOutKind(piece: Piece, isPage: boolean): string | undefined {
  if (piece.kind === "opaque" && piece.name === "script") return "a script";
  if (piece.kind === "opaque") return /^(select|textarea)$/.test(piece.name) ? "a control" : undefined;
  if (piece.kind !== "open") return undefined;
  const { name } = piece;
  if (name === "iframe" || name === "embed" || name === "object") return "an embedded page";
  if (name === "canvas") return "a control";
  if (name === "input")
    return /^(checkbox|radio|hidden)$/i.test(attributesOf(piece).get("type") ?? "") ? undefined : "a control";
  if (name === "svg") return isPage ? undefined : "a drawing";
  if (!/^(audio|video|source)$/.test(name)) return undefined;
  const source = attributesOf(piece).get("src");
  return isPage && (source === undefined || /^data:(audio|video)\//i.test(source)) ? undefined : "a recording";
}
