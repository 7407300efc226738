// LaTeX gets the words, styles, lists, tables, links and images of HTML.
import { VOID } from "../html/allowed.ts";
import { attributesOf, endedBy, type Opening, type Piece, piecesOf } from "../html/pieces.ts";
import { entitiesDecoded } from "../markdown/syntax.ts";
import { element, type Markup, type Node, type Tag, text } from "../nodes.ts";
import { imageLayout } from "../pictures.ts";
import { byName, words } from "../words.ts";

const SAME = byName<Tag>({
  "b strong dt": "strong",
  summary: "p",
  "i em cite var dfn": "em",
  "s del strike": "s",
  "u ins": "u",
  "code tt kbd samp": "kbd",
  "div center section article header footer aside details figure figcaption caption dl dd pre address": "section",
  tfoot: "tbody",
  ...Object.fromEntries(
    words("h1 h2 h3 h4 h5 h6 p blockquote ul ol li hr br table thead tbody tr th td sub sup").map((tag) => [
      tag,
      tag as Tag,
    ]),
  ),
});
const DEEPEST = 30;
const WIDEST_SPAN = 100;

/** Siblings with the HTML among them turned into nodes. One piece of HTML may open what a later one closes. */
export function withHtmlRead(nodes: readonly Node[]): readonly Node[] {
  if (!nodes.some(({ kind }) => kind === "html")) return nodes;
  const top: Node[] = [];
  const open: { name: string; children: Node[] }[] = [];
  const add = (node: Node): void => {
    // The words of a drawing would make no sense without it.
    if (!open.some(({ name }) => name === "svg")) (open.at(-1)?.children ?? top).push(node);
  };
  const closeFrom = (depth: number): void => void (depth >= 0 && open.splice(depth));
  const names = (): string[] => open.map(({ name }) => name);
  const take = (piece: Piece, markup: Markup): void => {
    if (piece.kind === "close") closeFrom(names().lastIndexOf(piece.name));
    else if (piece.kind === "text") wordsOf(piece.html, names().includes("pre")).forEach(add);
    else if (piece.kind === "open") {
      closeFrom(endedBy(piece.name, names()));
      const node = nodeFor(piece, markup);
      add(node);
      const isEmpty = VOID.has(piece.name) || piece.html.endsWith("/>");
      if ("children" in node && !isEmpty && open.length < DEEPEST)
        open.push({ name: piece.name, children: node.children });
    }
  };
  for (const node of nodes) {
    if (node.kind !== "html") add(node);
    else for (const piece of piecesOf(node.html)) take(piece, node);
  }
  return top;
}

function wordsOf(html: string, keepsLines: boolean): Node[] {
  const lines = keepsLines ? entitiesDecoded(html).split("\n") : [entitiesDecoded(html)];
  return lines.flatMap((line, i) => (i === 0 ? [text(line)] : [element("br", []), text(line)]));
}

function nodeFor(piece: Opening, { picture, address }: Markup): Node {
  const attributes = attributesOf(piece);
  const span = (key: string): number => Math.max(1, Math.min(parseInt(attributes.get(key) ?? "") || 1, WIDEST_SPAN));
  if (piece.name === "a")
    return { kind: "link", href: address(attributes.get("href") ?? "") || undefined, children: [] };
  if (piece.name !== "img") {
    return element(SAME.get(piece.name) ?? "span", [], { columns: span("colspan"), rows: span("rowspan") });
  }
  const source = attributes.get("src") ?? "";
  const layout = imageLayout(Object.fromEntries(attributes), undefined);
  return { kind: "image", ...layout, align: undefined, source: picture(source.trim()) ?? source };
}
