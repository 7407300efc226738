import { entitiesDecoded } from "../markdown/syntax.ts";
import type { Markup } from "../nodes.ts";
import { ALLOWED, STRUCTURAL, SVG_TAGS, VOID } from "./allowed.ts";
import { escaped, openingTag } from "./escape.ts";
import { absent, pictureAddress } from "./images.ts";
import { attributesOf, endedBy, type Opening, type Piece, piecesOf, xss } from "./pieces.ts";
import { harmlessDeclarations, mayFetch } from "./styles.ts";

const DEEPEST = 200;
const EMBEDS = new Set(["iframe", "embed", "object"]);

// Every tag is first written anew, with its values judged and escaped. The filter then has the last word on names.
const filter = new xss.FilterXSS({
  whiteList: ALLOWED,
  stripIgnoreTag: true,
  css: false,
  safeAttrValue: (_tag, _name, value) => value,
});

/** Makes a run of sibling fragments harmless. Whatever they open is closed by `end`, and they close nothing else. */
export class Sanitiser {
  readonly #idPrefix: string;
  readonly #onSheet: (css: string) => void;
  readonly #open: string[] = [];
  #hiddenBy: string | undefined;

  constructor(idPrefix: string, onSheet: (css: string) => void) {
    this.#idPrefix = idPrefix;
    this.#onSheet = onSheet;
  }

  /** Whether an earlier fragment opened a script, say, so that what stands between the fragments is its content. */
  get isHiding(): boolean {
    return this.#hiddenBy !== undefined;
  }

  clean(markup: Markup): string {
    return filter.process(
      piecesOf(markup.html)
        .map((piece) => this.#piece(piece, markup))
        .join(""),
    );
  }

  end(depth = 0): string {
    return this.#open.splice(depth).reduce((html, name) => `</${name}>${html}`, "");
  }

  #piece(piece: Piece, markup: Markup): string {
    if (this.isHiding) {
      if (piece.kind === "close" && piece.name === this.#hiddenBy) this.#hiddenBy = undefined;
      return "";
    }
    if (piece.kind === "text") return piece.html.replaceAll("<", "&lt;");
    if (piece.kind === "opaque") {
      if (!piece.isClosed) this.#hiddenBy = piece.name;
      else if (piece.name === "style") this.#onSheet(piece.content);
      return "";
    }
    const name = STRUCTURAL.has(piece.name) ? "div" : piece.name;
    if (piece.kind === "open") return this.#opening(name, piece, markup);
    const depth = this.#open.lastIndexOf(name);
    return depth < 0 ? "" : this.end(depth);
  }

  #opening(name: string, piece: Opening, markup: Markup): string {
    const given = attributesOf(piece);
    const source = given.get("src") ?? given.get("data") ?? "";
    const place = this.#open.includes("a") ? "in-link" : "free";
    if (EMBEDS.has(name)) return absent("embedded page", source, place);
    const allowed = Object.hasOwn(ALLOWED, name) ? ALLOWED[name] : undefined;
    if (!allowed || (name === "input" && !/^(checkbox|radio)$/i.test(given.get("type") ?? ""))) return "";
    given.set("href", given.get("href") ?? given.get("xlink:href") ?? "");
    const kept = [...given].filter(([key]) => allowed.includes(key));
    const attributes = Object.fromEntries(kept.map(([key, value]) => [key, this.#value(name, key, value, markup)]));
    if (allowed.includes("src") && attributes.src === undefined && (source !== "" || name === "img")) {
      return absent(given.get("alt") || (name === "img" ? "image" : "media"), source, place);
    }
    const html = openingTag(name, attributes);
    if (VOID.has(name)) return html;
    const isEmpty = piece.html.endsWith("/>") && (Object.hasOwn(SVG_TAGS, name) || this.#open.includes("math"));
    if (isEmpty) return `${html}</${name}>`;
    const ended = endedBy(name, this.#open);
    const closed = ended < 0 ? "" : this.end(ended);
    if (this.#open.length >= DEEPEST) return closed;
    this.#open.push(name);
    return closed + html;
  }

  #value(name: string, key: string, value: string, markup: Markup): string | undefined {
    if (key === "style") return harmlessDeclarations(value);
    if (key === "class") return value.replace(/(^|\s)nb-\S*/g, "");
    if (key === "id" || key === "for" || key === "name") return this.#idPrefix + value;
    if (key === "title" || key === "alt") return value;
    if (key !== "src" && key !== "href")
      return mayFetch(value) ? undefined : value.replace("url(#", `$&${this.#idPrefix}`);
    if (value === "") return undefined;
    if (name === "img" || name === "image") {
      const picture = markup.picture(value.trim());
      return picture && pictureAddress(picture);
    }
    if (key === "src") return /^data:(audio|video)\//i.test(value) ? value : undefined;
    if (name === "a") return markup.address(value);
    return value.startsWith("#") ? `#${this.#idPrefix}${value.slice(1)}` : undefined;
  }
}

/** Whether HTML relies on a script or a frame for all that it shows. */
export function isEmptyWithoutScripts(html: string): boolean {
  if (!/<(script|iframe)/i.test(html)) return false;
  return !piecesOf(html).some((piece) => {
    if (piece.kind === "text") return piece.html.trim() !== "";
    if (piece.kind !== "open") return false;
    if (piece.name === "iframe") return /^https?:/i.test(attributesOf(piece).get("src") ?? "");
    return ["img", "path", "rect", "circle", "audio", "video"].includes(piece.name);
  });
}

/** The links of trusted HTML lead where those of prose do. One within the page is left to the notebook's scripts. */
export function withLinksResolved(html: string, { address }: Markup): string {
  return html.replace(
    /(<a\s[^<>]{0,999}?\bhref=)(["'])(?!#)([^"'<>]*)\2/gi,
    (whole, start: string, _, written: string) => {
      const href = entitiesDecoded(written);
      const found = address(href) ?? href;
      return found === href ? whole : `${start}"${escaped(found)}"`;
    },
  );
}

/** Trusted HTML is not sanitised, so the images that it names are put in the page here. */
export function withImagesEmbedded({ html, picture }: Markup): string {
  return html.replace(
    /(<img\s[^<>]{0,999}?\bsrc=)(["'])(?!data:)([^"'<>]*)\2/gi,
    (whole, start: string, _, src: string) => {
      const found = picture(entitiesDecoded(src).trim());
      return found ? `${start}"${escaped(pictureAddress(found))}"` : whole;
    },
  );
}
