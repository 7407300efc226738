import type * as Xss from "xss";
import imported from "xss";
import { entitiesDecoded } from "../markdown/syntax.ts";

// The package is CommonJS, and Node cannot see the names that it exports.
export const xss = imported as unknown as typeof Xss;

export type Piece =
  | { readonly kind: "text"; readonly html: string }
  | { readonly kind: "close"; readonly name: string; readonly html: string }
  | Opening
  /** An element whose content is not HTML, such as a script. Without an end tag it takes all that follows. */
  | { readonly kind: "opaque"; readonly name: string; readonly content: string; readonly isClosed: boolean };

export interface Opening {
  readonly kind: "open";
  readonly name: string;
  readonly html: string;
}

const OPAQUE = /<!--|<(script|style|textarea|title|template|noembed|noframes|xmp|select)(?=[\s/>])/gi;

/** Cuts HTML into tags and text. Comments and declarations are left out. */
export function piecesOf(html: string): Piece[] {
  const pieces: Piece[] = [];
  const opaque = new RegExp(OPAQUE);
  for (let at = 0; at < html.length;) {
    opaque.lastIndex = at;
    const match = opaque.exec(html);
    addOrdinary(html.slice(at, match?.index), pieces);
    if (!match) break;
    const name = match[1]?.toLowerCase();
    const start = name ? html.indexOf(">", match.index) + 1 || html.length : match.index + 2;
    at = start;
    if (name && html[start - 2] === "/") continue;
    const closer = name ? new RegExp(`</${name}\\s{0,99}>`, "gi") : /-->/g;
    closer.lastIndex = start;
    const end = closer.exec(html);
    if (name) pieces.push({ kind: "opaque", name, content: html.slice(start, end?.index), isClosed: end !== null });
    at = end ? closer.lastIndex : html.length;
  }
  return pieces;
}

function addOrdinary(html: string, pieces: Piece[]): void {
  const addText = (text: string): string => {
    if (text !== "") pieces.push({ kind: "text", html: text });
    return "";
  };
  const addTag = (_from: number, _to: number, name: string, text: string, isClosing: boolean): string => {
    if (/^<[!?]/.test(text)) return "";
    if (!/^<\/?[a-z]/i.test(text) || !text.endsWith(">")) return addText(text);
    pieces.push({ kind: isClosing ? "close" : "open", name, html: text });
    return "";
  };
  xss.parseTag(html, addTag, addText);
}

export const ATTRIBUTE = /([^\s"'<>/=]+)(?:\s{0,99}=\s{0,99}(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g;

/** The attributes of a tag, with their entities decoded. */
export function attributesOf({ name, html }: Opening): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [, key = "", double, single, bare] of html.slice(name.length + 1).matchAll(ATTRIBUTE)) {
    const value = entitiesDecoded(double ?? single ?? bare ?? "");
    if (!attributes.has(key.toLowerCase())) attributes.set(key.toLowerCase(), value);
  }
  return attributes;
}

/** HTML lets a cell, a row or an item be ended by the next one. Gives its place among the `open` elements, or -1. */
export function endedBy(name: string, open: readonly string[]): number {
  const peers = [["td", "th"], ["tr"], ["li"], ["dd", "dt"], ["p"]].find((names) => names.includes(name));
  if (!peers) return -1;
  const depth = open.findLastIndex((each) => peers.includes(each) || /^(table|[uod]l)$/.test(each));
  return peers.includes(open[depth] ?? "") ? depth : -1;
}
