import type { ChartLibrary } from "../../config/render-settings.ts";
import type { Box, Element, Figure, Link, Maths, Node } from "../nodes.ts";
import { WIDGET_VIEW } from "../stored.ts";
import { codeHtml, terminalHtml } from "./coloured.ts";
import { escaped, scriptSafe, tag } from "./escape.ts";
import { absent, imageHtml } from "./images.ts";
import { scaleOnPaper } from "./printed-formulae.ts";
import { Sanitiser, withImagesEmbedded, withLinksResolved } from "./sanitiser.ts";
import { confinedSheet } from "./styles.ts";

const SETS_COLOURS = /(color|background|fill|stroke)\s{0,9}[:=]/i;

/** What the content of a section asks of it. */
interface Section {
  readonly sheets: string[];
  setsColours: boolean;
}

/** Spells nodes as HTML, and notes what the page around them must provide. */
export class HtmlWriter {
  readonly trust: boolean;
  /** The notebooks' own style sheets, confined. */
  readonly sheets: string[] = [];
  readonly formulae: string[] = [];
  readonly chartLibraries = new Set<ChartLibrary>();
  hasWidgets = false;
  #idPrefix = "";
  #scopes = 0;
  #section: Section = { sheets: [], setsColours: false };

  constructor(trust: boolean) {
    this.trust = trust;
  }

  /** `idPrefix` is that of the view that made the nodes. */
  write(nodes: readonly Node[], idPrefix = ""): string {
    this.#idPrefix = idPrefix;
    return this.#all(nodes);
  }

  #all(nodes: readonly Node[]): string {
    let sanitiser: Sanitiser | undefined;
    let html = "";
    for (const node of nodes) {
      if (node.kind === "html") this.#section.setsColours ||= SETS_COLOURS.test(node.html);
      if (node.kind === "html" && !this.trust) {
        sanitiser ??= new Sanitiser(this.#idPrefix, (css) => this.#section.sheets.push(css));
        html += sanitiser.clean(node);
      } else if (!sanitiser?.isHiding) html += this.#one(node);
    }
    return html + (sanitiser?.end() ?? "");
  }

  #one(node: Node): string {
    switch (node.kind) {
      case "text":
        return escaped(node.text);
      case "literal":
        return `<code>${escaped(node.text)}</code>`;
      case "element":
        return node.tag === "section" ? this.#sectionHtml(node) : this.#element(node);
      case "link":
        return this.#link(node);
      case "code":
        return codeHtml(node);
      case "terminal":
        return terminalHtml(node);
      case "maths":
        return this.#maths(node);
      case "image":
        return imageHtml(node, this.trust);
      case "html":
        return withLinksResolved(withImagesEmbedded(node), node);
      case "box":
        return this.#box(node);
      case "figure":
        return this.#figure(node);
      case "fold": {
        const labels = `<span class="nb-show">${escaped(node.show)}</span><span class="nb-hide">${escaped(node.hide)}</span>`;
        return `<details class="nb-fold"><summary>${labels}</summary>${this.#all(node.children)}</details>`;
      }
      case "input":
      case "outputs": {
        const classes = `nb-${node.kind}${node.scrolls ? " nb-scrolls" : ""}`;
        return tag("section", { class: classes, "data-count": node.count }, this.#all(node.children));
      }
      case "script": {
        // As in Jupyter, the code finds its place on the page in `element`.
        const code = scriptSafe(JSON.stringify(node.code));
        return `<div><script>new Function("element", ${code})(document.currentScript.parentElement)</script></div>`;
      }
      case "widget":
        this.hasWidgets = true;
        return `<div><script type="${WIDGET_VIEW}">${scriptSafe(node.view)}</script></div>`;
      case "chart": {
        this.chartLibraries.add(node.library);
        const source = tag("script", { type: "application/json" }, scriptSafe(node.source));
        const parts = `${source}<div></div><span class="nb-absent">Chart not drawn</span>`;
        return tag("div", { class: "nb-chart nb-paper", "data-library": node.library }, parts);
      }
      case "latex":
        return "";
    }
  }

  /** A section is as far as the style sheets in it reach. */
  #sectionHtml({ children, id, classes }: Element): string {
    const outer = this.#section;
    const own: Section = (this.#section = { sheets: [], setsColours: false });
    const html = this.#all(children);
    this.#section = outer;
    const scope = own.sheets.length > 0 ? ++this.#scopes : undefined;
    for (const css of own.sheets) this.sheets.push(confinedSheet(css, `[data-scope="${scope}"]`, this.#idPrefix));
    // Colours that were chosen for a white page need one, in the dark theme too.
    const allClasses = [classes, own.setsColours && "nb-paper"].filter(Boolean).join(" ") || undefined;
    return `${tag("section", { id, class: allClasses, "data-scope": scope }, html)}\n`;
  }

  #element({ tag: name, children, id, classes, title, align, start }: Element): string {
    if (name === "br" || name === "hr") return `<${name}>`;
    const attributes = { id, class: classes, title, start, style: align && `text-align:${align}` };
    const html = tag(name, attributes, this.#all(children));
    return name === "table" ? `<section class="nb-table">${html}</section>` : html;
  }

  #link({ href, title, children, download }: Link): string {
    const [only] = children;
    // A badge: the stand-in for its image must not be a link of its own.
    const isAbsent = children.length === 1 && only?.kind === "image" && typeof only.source === "string" && !this.trust;
    const html = isAbsent ? absent(only.alt || "image", only.source, "in-link") : this.#all(children);
    return href === undefined ? html : tag("a", { href, title, download }, html);
  }

  #maths({ typeset, tex, layout, ids, number }: Maths): string {
    const html = typeset && "html" in typeset ? typeset.html : undefined;
    if (html !== undefined) this.formulae.push(html);
    this.#section.setsColours ||= SETS_COLOURS.test(html ?? "");
    const anchors = ids.map((id) => tag("span", { id }, "")).join("");
    const formula = html ?? `<code class="nb-missing">${escaped(tex)}</code>`;
    if (layout === "inline") return anchors + formula;
    const label = number === undefined ? "" : `<span class="nb-equation-number">(${escaped(number)})</span>`;
    const scale = scaleOnPaper(tex);
    const style = scale === undefined ? undefined : `--nb-paper-scale:${scale}`;
    return anchors + tag("span", { class: "nb-equation", style }, formula + label);
  }

  #box({ tone, title, children, state }: Box): string {
    const attributes = { class: `nb-box nb-${tone}`, open: state === "open" ? "" : undefined };
    const heading = title.length > 0 ? tag(state ? "summary" : "header", {}, this.#all(title)) : "";
    return tag(state ? "details" : "aside", attributes, heading + this.#all(children));
  }

  #figure({ children, caption, captionAt, id, label, align }: Figure): string {
    const words = [label && `<b>${label}${caption.length > 0 ? "." : ""}</b>`, this.#all(caption)].filter(Boolean);
    const parts = [this.#all(children), words.length > 0 ? `<figcaption>${words.join(" ")}</figcaption>` : ""];
    const attributes = { id, class: `nb-figure${align ? ` nb-figure-${align}` : ""}` };
    return tag("figure", attributes, (captionAt === "top" ? parts.reverse() : parts).join(""));
  }
}
