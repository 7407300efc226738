import { JUPYTER_LAYOUT, printJson } from "../../notebook/json-printer.ts";
import { field, type Json, type JsonObject, objectField } from "../../notebook/json.ts";
import { terminalText } from "../ansi.ts";
import { chartInHtml, chartOf, MERMAID } from "../charts.ts";
import { isKnownLanguage } from "../highlight.ts";
import { isEmptyWithoutScripts } from "../html/sanitiser.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { element, type Maths, type Node, standIn, type Target, type Terminal, text } from "../nodes.ts";
import { imageLayout, isShownIn, storedPicture, SVG } from "../pictures.ts";
import { copied, type Renderer } from "../plugins.ts";
import { type Bundle, isPlaceholder, joined, WIDGET_VIEW } from "../stored.ts";
import type { Scope } from "../view/notebook-view.ts";
import { formulaNode, soleFormula } from "./formula.ts";
import { latexOutputNodes } from "./latex-output.ts";
import { markupNodes } from "./markup.ts";
import { csvRows, tableOf } from "./tables.ts";
import { savedWidget } from "./widgets.ts";

const JAVASCRIPT = "application/javascript";
const PLAIN = "text/plain";
const MEDIA = /^(image\/|audio\/|video\/|application\/pdf)/;
const WITH_SCRIPTS = [WIDGET_VIEW, JAVASCRIPT, "text/html"];

const PRIORITY: Readonly<Record<Target, readonly string[]>> = {
  html: [
    ...[...WITH_SCRIPTS, SVG, "image/png", "image/jpeg", "image/gif"],
    ...["text/markdown", "text/latex", "application/json", "text/csv", PLAIN],
  ],
  latex: ["application/pdf", "image/png", "image/jpeg", "text/latex", "text/markdown", PLAIN, "text/html"],
};
/** Between a widget and a script. */
const CHART_RANK = 15;
/** Just ahead of plain text in LaTeX. */
const RANK_OF_HTML_FOR_A_PLACEHOLDER = 55;

interface Offer {
  readonly mime: string;
  readonly value: Json;
  readonly metadata: JsonObject;
  readonly scope: Scope;
  readonly layout: Maths["layout"];
}

/** Shows the first type in the order of priority that can be shown, and names what is lost by that. */
export async function bundleNodes({ data, metadata }: Bundle, scope: Scope, layout: Offer["layout"]): Promise<Node[]> {
  const plugins = pluginsOf(scope);
  const failed = new Set<string>();
  for (;;) {
    const mime = typesInOrder(data, plugins, scope).find((each) => !failed.has(each));
    if (mime === undefined) break;
    const offer = { mime, value: field(data, mime) ?? null, metadata, scope, layout };
    const plugin = plugins.get(mime);
    const nodes = await (plugin ? pluginNodes(plugin, offer) : builtInNodes(offer));
    if (nodes) {
      const lost = mime === PLAIN && !plugin ? lostBesidePlainText(data, failed, scope) : [];
      return lost.length > 0 ? [notShown(data, lost, scope, layout), ...nodes] : nodes;
    }
    // A type that its plugin gave up returns to the rank that it has without one.
    if (!plugins.delete(mime)) failed.add(mime);
  }
  const types = Object.keys(data);
  if (types.length === 0) return [];
  const source = joined(data["text/latex"]) ?? joined(data[MERMAID]);
  const asText: Node[] =
    source === undefined || layout === "inline" ? [] : [{ kind: "code", text: source, language: "" }];
  return [notShown(data, types, scope, layout), ...asText];
}

function pluginsOf({ view: { options } }: Scope): Map<string, Renderer> {
  const fitting = options.renderers.filter((each) => "mime" in each).filter((each) => options.target in each);
  return new Map(fitting.map((each) => [each.mime, each]));
}

function typesInOrder(data: JsonObject, plugins: ReadonlyMap<string, Renderer>, { view, settings }: Scope): string[] {
  const { target } = view.options;
  const charts = Object.keys(data).filter((mime) => chartOf(mime));
  const ranks = new Map(charts.map((mime) => [mime, CHART_RANK]));
  if (target === "latex") {
    ranks.set(WIDGET_VIEW, 0).set(JAVASCRIPT, 0);
    if (isPlaceholder(data)) ranks.set("text/html", RANK_OF_HTML_FOR_A_PLACEHOLDER);
  }
  for (const [mime, { rank = 0 }] of plugins) ranks.set(mime, rank);
  return settings.priority(target, PRIORITY[target], ranks).filter((mime) => field(data, mime) !== undefined);
}

export const prefersWidget = ({ data }: Bundle, scope: Scope): boolean =>
  !pluginsOf(scope).has(WIDGET_VIEW) && typesInOrder(data, pluginsOf(scope), scope)[0] === WIDGET_VIEW;

/** A type that the document cannot have is no loss beside a text that says the same, which no text does of a picture. */
function lostBesidePlainText(data: JsonObject, failed: ReadonlySet<string>, { view }: Scope): string[] {
  const isUnknown = (mime: string): boolean => !PRIORITY[view.options.target].includes(mime) && !chartOf(mime);
  const isLost = (mime: string): boolean => isUnknown(mime) && (MEDIA.test(mime) || isPlaceholder(data));
  return Object.keys(data).filter((mime) => failed.has(mime) || isLost(mime));
}

function nameOf(mime: string, data: JsonObject): string {
  if (mime === WIDGET_VIEW) return "widget";
  const name = mime === "text/html" ? chartInHtml(joined(data[mime]) ?? "") : chartOf(mime)?.name;
  return name ?? mime;
}

/** Warns of these types of an output, and gives a stand-in. */
export function notShown(data: JsonObject, types: readonly string[], scope: Scope, layout: Offer["layout"]): Node {
  const names = [...new Set(types.map((mime) => nameOf(mime, data)))];
  const needsScript = types.some((mime) => chartOf(mime) ?? WITH_SCRIPTS.includes(mime));
  if (needsScript) scope.warnOfTrust(SAY.nothingToShow(names));
  else scope.warn(SAY.nothingToShow(names));
  return standIn(`Output not shown: ${names.join(", ")}`, layout);
}

async function pluginNodes(plugin: Renderer, offer: Offer): Promise<Node[] | undefined> {
  const { mime, value, metadata, scope } = offer;
  const { target, trust = false } = scope.view.options;
  try {
    const data = copied(/[/+]json$/.test(mime) ? value : (joined(value) ?? value));
    const made = await plugin[target]?.({ data, metadata, trust });
    if (typeof made !== "string") return undefined;
    return target === "html" ? await htmlNodes(made, offer) : [{ kind: "latex", source: made }];
  } catch (error) {
    scope.warn(SAY.pluginFailed(mime, error));
    return undefined;
  }
}

async function builtInNodes(offer: Offer): Promise<Node[] | undefined> {
  const { mime, value, scope, layout } = offer;
  if (mime === WIDGET_VIEW) {
    const hasState = savedWidget(value, scope.view.notebook.metadata) !== undefined;
    return scope.isLive && hasState ? [{ kind: "widget", view: JSON.stringify(value) }] : undefined;
  }
  const chart = chartOf(mime);
  if (chart) {
    const source = JSON.stringify(joined(value) ?? value);
    return scope.isLive ? [{ kind: "chart", library: chart.library, source }] : undefined;
  }
  if (mime.startsWith("image/") || mime === "application/pdf") return imageNodes(offer);
  if (/[/+]json$/.test(mime)) {
    if (layout === "inline") return [{ kind: "literal", text: JSON.stringify(value) }];
    return [{ kind: "code", text: printJson(value, { ...JUPYTER_LAYOUT, indent: "  " }), language: "json" }];
  }
  const source = joined(value);
  if (source === undefined) return undefined;
  switch (mime) {
    case JAVASCRIPT:
      return scope.isLive ? [{ kind: "script", code: source }] : undefined;
    case "text/html":
      return htmlNodes(source, offer);
    case "text/markdown":
      if (layout === "inline") return scope.inline(source);
      return [element("section", await scope.blocks(source), { classes: "nb-prose" })];
    case "text/latex":
      return latexNodes(source, offer);
    case "text/csv":
      return layout === "inline" ? undefined : [tableOf(csvRows(source).map((row) => row.map((cell) => [text(cell)])))];
    default:
      if (!mime.startsWith("text/")) return undefined;
      if (layout === "inline") return [text(unquoted(terminalText(source)))];
      return source.trim() === "" ? [] : [printedNode(source, "result", scope)];
  }
}

/** MyST-NB colours printed text with a lexer. Its own reads ANSI codes, and any other drops them. */
export function printedNode(printed: string, origin: Terminal["origin"], { settings }: Scope): Node {
  const key = origin === "error" ? "error_lexer" : "text_lexer";
  const lexer = settings.text(key, `render_${key}`) ?? "myst-ansi";
  if (lexer === "myst-ansi" || lexer === "ipythontb") return { kind: "terminal", text: printed, origin };
  const plain = terminalText(printed);
  const isLanguage = lexer !== "none" && lexer !== "text" && isKnownLanguage(lexer);
  return isLanguage ? { kind: "code", text: plain, language: lexer } : { kind: "terminal", text: plain, origin };
}

async function htmlNodes(html: string, { scope, layout }: Offer): Promise<Node[] | undefined> {
  if (!scope.isLive && isEmptyWithoutScripts(html)) return undefined;
  const nodes = await markupNodes(html, scope, "data");
  return [layout === "inline" ? element("span", nodes) : element("section", nodes, { classes: "nb-html" })];
}

function imageNodes({ mime, value, metadata, scope, layout }: Offer): Node[] | undefined {
  const source = storedPicture(value);
  if (!source || !isShownIn(scope.view.options.target, source)) return undefined;
  const chosen = scope.settings.table("image", "render_image_options");
  const stored = "width" in chosen || "height" in chosen ? {} : { ...metadata, ...objectField(metadata, mime) };
  const image: Node = { kind: "image", source, ...imageLayout({ alt: "Output", ...stored, ...chosen }, source) };
  return [layout === "inline" ? image : element("p", [image], { classes: "nb-picture" })];
}

function latexNodes(source: string, { scope, layout }: Offer): Node[] | undefined {
  const { options, typesetter } = scope.view;
  const tex = soleFormula(source);
  const isDelimited = tex !== undefined && tex !== source.trim();
  // Without delimiters, as from R, only a sign of maths that no text has makes it a formula.
  const isBare = tex !== undefined && !isDelimited && /(?<!\\)[\^_]/.test(tex) && !/\\(item|begin\{tab)/.test(tex);
  if (tex !== undefined && (isDelimited || isBare) && typesetter.accepts(tex)) return [formulaNode(tex, layout, scope)];
  const nodes = latexOutputNodes(source, scope);
  if (nodes) return layout === "inline" ? nodes.flatMap((node) => ("children" in node ? node.children : node)) : nodes;
  if (tex !== undefined && typesetter.accepts(tex)) return [formulaNode(tex, layout, scope)];
  return options.target === "latex" && options.trust ? [{ kind: "latex", source }] : undefined;
}

/** A string's text, from the way a kernel prints the string. */
export function unquoted(printed: string): string {
  const quote = printed.charAt(0);
  if (printed.length < 2 || !`'"`.includes(quote) || !printed.endsWith(quote)) return printed;
  return printed.slice(1, -1).replace(/\\([\\'"nt])/g, (_, next: string) => ("nt".includes(next) ? " " : next));
}
